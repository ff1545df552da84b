/* FFTW would take any length, but it aborts the process when an allocation fails. A radix-2
 * transform allocates nothing, and Bluestein's identity extends it to any length. */
#include "core/math/periodogram.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/special.h"
#include "core/math/vector.h"

static size_t power_of_two(size_t least) {
    size_t size = PERIODOGRAM_LEAST_SIZE;
    while (size < least) {
        size *= 2;
    }
    return size;
}

double *periodogram_padded(const double *x, size_t n, size_t *size) {
    const size_t length = power_of_two(n);
    double *power = vector_new(length);
    if (!power) {
        return NULL;
    }
    vector_copy(x, n, power);
    vector_fill(power + n, length - n, 0);
    fourier_real(length, power);
    for (size_t j = 0; j <= length / 2; j++) {
        const double imaginary = j > 0 && j < length / 2 ? power[length - j] : 0;
        power[j] = (power[j] * power[j] + imaginary * imaginary) / (double)n;
    }
    *size = length;
    return power;
}

/* Since 2 j t = j^2 + t^2 - (j - t)^2, the transform is a convolution with a chirp. */
static void convolve_with_chirp(const double *x, size_t n, size_t size, double *a, double *chirp) {
    vector_fill(a, 2 * size, 0);
    vector_fill(chirp, 2 * size, 0);
    for (size_t t = 0; t < n; t++) {
        const double angle = M_PI * (double)((uint64_t)t * t % (2 * n)) / (double)n;
        const double real = cos(angle);
        const double imaginary = sin(angle);
        a[2 * t] = x[t] * real;
        a[2 * t + 1] = -x[t] * imaginary;
        const size_t behind = (size - t) % size;
        const size_t ahead = t <= n / 2 ? t : behind;
        chirp[2 * ahead] = chirp[2 * behind] = real;
        chirp[2 * ahead + 1] = chirp[2 * behind + 1] = imaginary;
    }
    fourier_complex(size, false, a);
    fourier_complex(size, false, chirp);
    for (size_t j = 0; j < 2 * size; j += 2) {
        const double real = a[j] * chirp[j] - a[j + 1] * chirp[j + 1];
        a[j + 1] = a[j] * chirp[j + 1] + a[j + 1] * chirp[j];
        a[j] = real;
    }
    fourier_complex(size, true, a);
}

double *periodogram(const double *x, size_t n) {
    const size_t size = power_of_two(n + n / 2 + 1);
    double *work = vector_new(4 * size);
    double *power = work ? vector_new(n / 2 + 1) : NULL;
    if (power) {
        convolve_with_chirp(x, n, size, work, work + 2 * size);
        for (size_t j = 0; j <= n / 2; j++) {
            power[j] = (work[2 * j] * work[2 * j] + work[2 * j + 1] * work[2 * j + 1]) / (double)n;
        }
    }
    free(work);
    return power;
}
