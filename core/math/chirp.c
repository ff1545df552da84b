/* Bluestein's identity: since 2 j t = j^2 + t^2 - (j - t)^2, the transform is a convolution with
 * the chirp exp(pi i t^2 / period). */
#include "core/math/chirp.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/vector.h"

bool chirp_init(Chirp *chirp, size_t inputs, size_t outputs) {
    const size_t size = fourier_size(inputs + outputs - 1);

    *chirp = (Chirp){.inputs = inputs, .outputs = outputs};
    double *block = fourier_init(&chirp->fourier, size) ? vector_new(2 * size) : NULL;
    if (block) {
        chirp->kernel = (ComplexArray){block, block + size};
    }
    return block != NULL;
}

void chirp_free(Chirp *chirp) {
    fourier_free(&chirp->fourier);
    free(chirp->kernel.real); /* The imaginary parts follow it. */
    *chirp = (Chirp){0};
}

size_t chirp_memory(size_t inputs, size_t outputs) {
    return sizeof(double) * 7 * fourier_size(inputs + outputs - 1);
}

/* Writes the chirp to the transform's spare room, which is cheaper than to keep it. The angles are
 * reduced in whole numbers, which doubles hold exactly. */
VECTORIZED static void set_wave(Chirp *chirp, size_t count) {
    const ComplexArray wave = chirp->fourier.spare;
    const double period = (double)chirp->period;
    const double inverse = 1 / period;
    for (int t = 0; t < (int)count; t++) {
        const double square = (double)t * t;
        wave.real[t] = (square - 2 * period * (int)(square * inverse / 2 + 0.5)) * inverse;
    }
    vector_circle(count, wave.real, wave.imaginary);
}

void chirp_set_period(Chirp *chirp, size_t period) {
    const size_t size = chirp->fourier.size;
    const ComplexArray *z = &chirp->fourier.values;
    if (period == chirp->period) {
        return;
    }
    chirp->period = period;
    set_wave(chirp, size_max(chirp->inputs, chirp->outputs));
    for (int part = 0; part < 2; part++) {
        const double *wave = part ? chirp->fourier.spare.imaginary : chirp->fourier.spare.real;
        double *values = part ? z->imaginary : z->real;
        vector_copy(wave, chirp->outputs, values);
        vector_fill(values + chirp->outputs, size - chirp->outputs, 0);
        for (size_t t = 1; t < chirp->inputs; t++) {
            values[size - t] = wave[t];
        }
    }
    fourier_transform(&chirp->fourier);
    vector_copy(z->real, size, chirp->kernel.real);
    vector_copy(z->imaginary, size, chirp->kernel.imaginary);
}

/* z, or with a sign of -1 its conjugate, is scaled and multiplied by the conjugate of w. */
static inline void turn(ComplexArray z, double sign, ComplexArray w, double scale, size_t count) {
    double *restrict real = z.real;
    double *restrict imaginary = z.imaginary;
    for (size_t t = 0; t < count; t++) {
        const double a = scale * real[t];
        const double b = sign * scale * imaginary[t];
        real[t] = a * w.real[t] + b * w.imaginary[t];
        imaginary[t] = b * w.real[t] - a * w.imaginary[t];
    }
}

/* The inverse transform is the conjugate of the transform of the conjugate. */
VECTORIZED void chirp_transform(Chirp *chirp) {
    const size_t size = chirp->fourier.size;
    const ComplexArray *z = &chirp->fourier.values;
    set_wave(chirp, chirp->inputs);
    turn(*z, 1, chirp->fourier.spare, 1, chirp->inputs);
    vector_fill(z->real + chirp->inputs, size - chirp->inputs, 0);
    vector_fill(z->imaginary + chirp->inputs, size - chirp->inputs, 0);
    fourier_transform(&chirp->fourier);
    turn(*z, -1, chirp->kernel, 1, size);
    fourier_transform(&chirp->fourier);
    set_wave(chirp, chirp->outputs);
    turn(*z, -1, chirp->fourier.spare, 1 / (double)size, chirp->outputs);
}
