#include "core/math/periodogram.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/vector.h"

/* A real series is transformed as a complex one of half its length, with the even values as real
 * parts and the odd ones as imaginary parts. This parts the two again. */
VECTORIZED static void unpack_power(Fourier *fourier, double scale, double *restrict power) {
    const size_t half = fourier->size;
    const ComplexArray z = fourier->values;
    const ComplexArray turn = fourier->spare;
    fourier_wave(M_PI / (double)half, half, turn);
    power[0] = scale * (z.real[0] + z.imaginary[0]) * (z.real[0] + z.imaginary[0]);
    power[half] = scale * (z.real[0] - z.imaginary[0]) * (z.real[0] - z.imaginary[0]);
    for (size_t j = 1; j < half; j++) {
        const double odd_real = z.imaginary[j] + z.imaginary[half - j];
        const double odd_imaginary = z.real[half - j] - z.real[j];
        const double real = z.real[j] + z.real[half - j] + turn.real[j] * odd_real -
                            turn.imaginary[j] * odd_imaginary;
        const double imaginary = z.imaginary[j] - z.imaginary[half - j] +
                                 turn.real[j] * odd_imaginary + turn.imaginary[j] * odd_real;
        power[j] = scale / 4 * (real * real + imaginary * imaginary);
    }
}

double *periodogram_padded(const double *x, size_t n, size_t *size) {
    *size = fourier_size(size_max(n, PERIODOGRAM_LEAST_SIZE));
    const size_t half = *size / 2;
    Fourier fourier;
    double *power = fourier_init(&fourier, half) ? vector_new(half + 1) : NULL;
    if (power) {
        const ComplexArray z = fourier.values;
        vector_fill(z.real + n / 2, half - n / 2, 0);
        vector_fill(z.imaginary + n / 2, half - n / 2, 0);
        for (size_t t = 0; t < n / 2; t++) {
            z.real[t] = x[2 * t];
            z.imaginary[t] = x[2 * t + 1];
        }
        if (n % 2) {
            z.real[n / 2] = x[n - 1];
        }
        fourier_transform(&fourier);
        unpack_power(&fourier, 1 / (double)n, power);
    }
    fourier_free(&fourier);
    return power;
}

bool periodograms_init(Chirp *plan, size_t n, size_t highest) {
    const bool ready = chirp_init(plan, n, highest + 1);
    if (ready) {
        chirp_set_period(plan, n);
    }
    return ready;
}

VECTORIZED void periodograms_compute(Chirp *plan, const double *x, double *power) {
    const ComplexArray *z = &plan->fourier.values;
    vector_copy(x, plan->inputs, z->real);
    vector_fill(z->imaginary, plan->inputs, 0);
    chirp_transform(plan);
    const double scale = 1 / (double)plan->inputs;
    for (size_t j = 0; j < plan->outputs; j++) {
        power[j] = scale * (z->real[j] * z->real[j] + z->imaginary[j] * z->imaginary[j]);
    }
}

double *periodogram(const double *x, size_t n) {
    Chirp plan;
    double *power = periodograms_init(&plan, n, n / 2) ? vector_new(n / 2 + 1) : NULL;
    if (power) {
        periodograms_compute(&plan, x, power);
    }
    chirp_free(&plan);
    return power;
}
