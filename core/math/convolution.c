#include "core/math/convolution.h"

#include <stdlib.h>

#include "core/math/vector.h"

bool convolution_init(Convolution *convolution, size_t count) {
    const size_t size = fourier_size(2 * count);
    *convolution = (Convolution){.count = count, .gain = vector_new(2 * size)};
    return fourier_init(&convolution->fourier, size) && convolution->gain;
}

void convolution_free(Convolution *convolution) {
    fourier_free(&convolution->fourier);
    free(convolution->gain);
}

static void transform(Convolution *convolution, const double *x) {
    Fourier *fourier = &convolution->fourier;
    vector_copy(x, convolution->count, fourier->values.real);
    vector_fill(fourier->values.real + convolution->count, fourier->size - convolution->count, 0);
    vector_fill(fourier->values.imaginary, fourier->size, 0);
    fourier_transform(fourier);
}

void convolution_set(Convolution *convolution, const double *weights) {
    const size_t size = convolution->fourier.size;
    transform(convolution, weights);
    vector_copy(convolution->fourier.values.real, size, convolution->gain);
    vector_copy(convolution->fourier.values.imaginary, size, convolution->gain + size);
    vector_scale(1 / (double)size, 2 * size, convolution->gain);
}

/* The conjugate of the product, whose forward transform is the product's inverse one. */
VECTORIZED static void multiply(size_t size, const double *restrict gain, double *restrict real,
                                double *restrict imaginary) {
    for (size_t j = 0; j < size; j++) {
        const double a = real[j];
        real[j] = a * gain[j] - imaginary[j] * gain[size + j];
        imaginary[j] = -(a * gain[size + j] + imaginary[j] * gain[j]);
    }
}

void convolution_apply(Convolution *convolution, double *x) {
    Fourier *fourier = &convolution->fourier;
    transform(convolution, x);
    multiply(fourier->size, convolution->gain, fourier->values.real, fourier->values.imaginary);
    fourier_transform(fourier);
    vector_copy(fourier->values.real, convolution->count, x);
}
