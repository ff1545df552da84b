/* The periodogram, |sum_t x_t exp(-i t f_j)|^2 / n, at index j. */
#ifndef CORE_MATH_PERIODOGRAM_H
#define CORE_MATH_PERIODOGRAM_H

#include "core/math/chirp.h"

enum { PERIODOGRAM_LEAST_SIZE = 2 * FOURIER_LEAST_SIZE };

/* Both return an array to release with free(), or NULL if memory is short. */

/* At the Fourier frequencies f_j = 2 pi j / n, for j <= n / 2. */
double *periodogram(const double *x, size_t n);

/* At f_j = 2 pi j / size for j <= size / 2, where size is the first power of two from n and the
 * least size up. This is several times quicker. */
double *periodogram_padded(const double *x, size_t n, size_t *size);

/* For several series of one length, at j <= highest, which is below n. False if memory is short.
 * Release it with chirp_free in either case. */
bool periodograms_init(Chirp *plan, size_t n, size_t highest);
void periodograms_compute(Chirp *plan, const double *x, double *power);

#endif
