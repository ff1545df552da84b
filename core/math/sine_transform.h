/* The orthogonal sine transform of n - 1 values: sqrt(2 / n) sum_t x[t] sin(pi j (t + 1) / n), for
 * j from 1 to n - 1. */
#ifndef CORE_MATH_SINE_TRANSFORM_H
#define CORE_MATH_SINE_TRANSFORM_H

#include "core/math/chirp.h"

/* For up to `longest` values. False if memory is short. Release it with chirp_free in either
 * case. */
bool sine_transform_init(Chirp *transform, size_t longest);

size_t sine_transform_memory(size_t longest);

/* Coefficient j goes to out[j % 2][j / 2]. Each of the two needs room for n / 2 + 1. */
void sine_transform(Chirp *transform, size_t n, const double *x, double *const out[2]);

#endif
