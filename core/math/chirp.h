/* The first few frequencies of a Fourier transform of any length. */
#ifndef CORE_MATH_CHIRP_H
#define CORE_MATH_CHIRP_H

#include "core/math/fourier.h"

typedef struct {
    size_t inputs, outputs, period;
    Fourier fourier;
    ComplexArray kernel;
} Chirp;

/* With room for so many inputs and outputs. False if memory is short. Free it in either case. */
bool chirp_init(Chirp *chirp, size_t inputs, size_t outputs);
void chirp_free(Chirp *chirp);

/* In bytes. */
size_t chirp_memory(size_t inputs, size_t outputs);

void chirp_set_period(Chirp *chirp, size_t period);

/* The first values x of chirp->fourier become sum_t x[t] exp(-2 pi i j t / period), at index j. */
void chirp_transform(Chirp *chirp);

#endif
