/* What kalman.c shares with its steps, which are compiled once for each vector level. */
#ifndef CORE_LIKELIHOOD_KALMAN_STATE_H
#define CORE_LIKELIHOOD_KALMAN_STATE_H

#include "core/likelihood/kalman.h"

/* Each part of a vector is a multiple of this long, which suits every level. */
enum { PADDING = 8 };

typedef struct {
    void (*whiten)(Kalman *kalman, size_t count, double *columns, size_t stride, double *variances);
    void (*colour)(Kalman *kalman, size_t count, double *errors);
} KalmanSteps;

extern const KalmanSteps KALMAN_STEPS_2, KALMAN_STEPS_4, KALMAN_STEPS_8;

struct Kalman {
    const KalmanSteps *steps;
    KalmanLimits limits;
    KalmanInput input;
    bool coarse;
    size_t capacity; /* Of the root's columns. */
    /* A vector is the window, the amplitudes, the polynomial, and then the entries of an epoch. */
    size_t window, first_sum, first_entry, stride;
    int p;
    int lags[PROCESS_MAX_TERMS];
    double ar[PROCESS_MAX_TERMS];
    _Alignas(64) double decay[QUADRATURE_MAX_RATES + PADDING];
    double variance;
    size_t row, next_gap, rank, rank_limit, entries, epoch_gaps;
    size_t reduced_at; /* The row of the last reduction. */
    double *forward, *backward, *weights, *gain, *product, *norms, *precisions, *first_row, *means,
        *root;
    _Alignas(64) double room[];
};

static inline size_t whole_lanes(size_t count) {
    return (count + PADDING - 1) / PADDING * PADDING;
}

/* Starts an epoch with the first `kept` variables. */
void kalman_keep_variables(Kalman *kalman, size_t kept);

#endif
