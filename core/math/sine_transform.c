/* The odd coefficients see only the symmetric part of the values, and the even ones the
 * antisymmetric part. Each part is half a series, and takes one Fourier transform of period n. */
#include "core/math/sine_transform.h"

#include <math.h>

#include "core/math/vector.h"

static size_t half_of(size_t longest) {
    return (longest + 1) / 2 + 1;
}

bool sine_transform_init(Chirp *transform, size_t longest) {

    return chirp_init(transform, half_of(longest), half_of(longest));
}

size_t sine_transform_memory(size_t longest) {
    return chirp_memory(half_of(longest), half_of(longest));
}

/* With t from 1, the odd part is turned by exp(-pi i t / n). */
VECTORIZED static void fold(size_t n, const double *x, bool odd, Chirp *chirp) {
    double *real = chirp->fourier.values.real;
    double *imaginary = chirp->fourier.values.imaginary;
    const double scale = -sqrt(2 / (double)n);
    const size_t count = n / 2 + 1;
    if (odd) {
        fourier_wave(M_PI / (double)n, count, chirp->fourier.values);
    } else {
        vector_fill(real, count, 1);
        vector_fill(imaginary, count, 0);
    }
    vector_fill(real + count, chirp->inputs - count, 0);
    vector_fill(imaginary + count, chirp->inputs - count, 0);
    real[0] = 0;
    for (size_t t = 1; t < count; t++) {
        const double part = scale * (x[t - 1] + (odd ? 1 : -1) * x[n - t - 1]);
        real[t] *= part;
        imaginary[t] *= part;
    }
    if (n % 2 == 0) {
        real[n / 2] /= 2;
        imaginary[n / 2] /= 2;
    }
}

void sine_transform(Chirp *transform, size_t n, const double *x, double *const out[2]) {
    chirp_set_period(transform, n);
    for (int parity = 0; parity < 2; parity++) {
        fold(n, x, parity, transform);
        chirp_transform(transform);
        vector_copy(transform->fourier.values.imaginary, n / 2 + 1, out[parity]);
    }
}
