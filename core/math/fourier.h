/* The fast Fourier transform, for sizes that are powers of two. */
#ifndef CORE_MATH_FOURIER_H
#define CORE_MATH_FOURIER_H

#include <stdbool.h>
#include <stddef.h>

enum { FOURIER_LEAST_SIZE = 16 };

typedef struct {
    double *real, *imaginary;
} ComplexArray;

typedef struct {
    size_t size;
    ComplexArray values; /* The input, and then the output. A transform may move them. */
    ComplexArray spare;
    ComplexArray roots; /* exp(-2 pi i j / size), for j < size / 4. */
    double *block;
} Fourier;

/* The first size from `least` up. */
size_t fourier_size(size_t least);

/* False if memory is short. Free it in either case. */
bool fourier_init(Fourier *fourier, size_t size);
void fourier_free(Fourier *fourier);

/* values[j] becomes sum_t values[t] exp(-2 pi i j t / size). */
void fourier_transform(Fourier *fourier);

/* Writes exp(-i frequency t) for t < count, with few calls of the sine. */
void fourier_wave(double frequency, size_t count, ComplexArray wave);

#endif
