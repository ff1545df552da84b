/* Fractional noise, ARFIMA(0, delta, 0) with delta < 0.5, whose innovations have a closed form
 * (Hosking 1981). With t from 0, the standardised one-step error of x is
 *
 *     after[t] * sum_j w_j * before[t - j] * x[t - j],
 *
 * where w holds the weights of (1 - B)^delta, before[t] = s_t, after[t] = 1 / (s_t sqrt(v_t)), v_t
 * is the variance of the error, and s_t = s_(t-1) (t - delta) / t from s_0 = 1. */
#ifndef CORE_LIKELIHOOD_NOISE_H
#define CORE_LIKELIHOOD_NOISE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double delta;
    size_t count; /* How much of the tables is filled in. */
    double variance;
    double product; /* Of 1 / sqrt(v_t), over the tables. */
    double *before, *after;
    double *covariances; /* By lag; NULL unless asked for. */
} Noise;

bool noise_init(Noise *noise, size_t capacity, bool with_covariances);
void noise_free(Noise *noise);

/* Fills in the first `count` entries, unless they are there already. */
void noise_set(Noise *noise, double delta, size_t count);

/* Of the covariance matrix of `count` values: sum_t log v_t. */
double noise_log_determinant(const Noise *noise, size_t count);

/* The standardised errors of a column of ones, from t = first. They need no convolution. */
void noise_whiten_constant(const Noise *noise, size_t first, size_t count, double *out);

#endif
