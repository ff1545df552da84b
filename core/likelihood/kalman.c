#include "core/likelihood/kalman.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/kalman/state.h"

/* The root gains at least this many columns between two reductions of its rank. */
enum { LEAST_GROWTH = 8 };

enum { WORK_VECTORS = 7 };

static size_t state_length(const Process *largest) {
    return covariance_longest_window(largest) + whole_lanes(QUADRATURE_MAX_RATES) + PADDING;
}

static size_t grown(size_t rank) {
    return rank + size_max(rank / 2, LEAST_GROWTH);
}

static size_t capacity_for(const Process *largest, KalmanLimits limits) {
    return size_min(limits.gaps, grown(state_length(largest)));
}

size_t kalman_memory(const Process *largest, KalmanLimits limits) {
    const size_t capacity = capacity_for(largest, limits);
    const size_t stride = state_length(largest) + (limits.record ? whole_lanes(capacity) : 0);
    return sizeof(Kalman) + sizeof(double) * (stride * (WORK_VECTORS + limits.columns + capacity) +
                                              whole_lanes(capacity));
}

void kalman_set_width(Kalman *kalman, size_t width) {
    kalman->steps = FOR_WIDTH(&KALMAN_STEPS, width);
}

Kalman *kalman_new(const Process *largest, KalmanLimits limits) {
    Kalman *kalman = aligned_alloc(sizeof(Lanes), kalman_memory(largest, limits));
    if (kalman) {
        kalman->limits = limits;
        kalman_set_width(kalman, vector_width());
        kalman->capacity = capacity_for(largest, limits);
    }
    return kalman;
}

size_t kalman_early_gaps(Differencing differencing, const size_t *gaps, size_t count) {
    size_t early = 0;
    while (early < count && (long)gaps[early] < differencing_offset(differencing)) {
        early++;
    }
    return early;
}

/* The operator's weights from lag 1 on. After running sums they end in a polynomial, which is held
 * as its value and its forward differences, and the window holds the rest. */
static void set_weights(Kalman *kalman) {
    const Differencing differencing = kalman->input.differencing;
    const size_t degree = differencing_degree(differencing);
    const int sums = differencing.k < 0 ? -differencing.k : 0;
    double *polynomial = kalman->weights + kalman->first_sum;
    for (int i = 0; i < sums; i++) {
        polynomial[i] = differencing_weight(
            (Differencing){differencing.seasonal_lag, differencing.k + i}, (long)degree + 1 + i);
    }
    for (size_t lag = degree; lag > 0; lag--) {
        for (int i = sums - 2; i >= 0; i--) {
            polynomial[i] -= polynomial[i + 1];
        }
        kalman->weights[lag - 1] = differencing_weight(differencing, (long)lag) - polynomial[0];
    }
}

void kalman_start(Kalman *kalman, const Covariances *covariances, KalmanInput input) {
    const size_t window = kalman->window = covariances->window;
    kalman->input = input;
    kalman->coarse = covariances->coarse;
    kalman->first_sum = window + whole_lanes(covariances->rates);
    kalman->first_entry = kalman->first_sum + (input.differencing.k < 0 ? PADDING : 0);
    const size_t stride = kalman->stride =
        kalman->first_entry + (kalman->limits.record ? whole_lanes(kalman->capacity) : 0);
    double **vectors[WORK_VECTORS + 1] = {&kalman->forward,    &kalman->backward, &kalman->weights,
                                          &kalman->gain,       &kalman->product,  &kalman->norms,
                                          &kalman->precisions, &kalman->means};
    for (size_t i = 0; i <= WORK_VECTORS; i++) {
        *vectors[i] = kalman->room + i * stride;
    }
    kalman->root = kalman->means + input.columns * stride;
    kalman->first_row = kalman->root + kalman->capacity * stride;
    vector_fill(kalman->forward, (WORK_VECTORS + input.columns) * stride, 0);
    for (size_t i = 0; i < window + covariances->rates; i++) {
        kalman->forward[i] = kalman->backward[i] = covariances->sequence[i][0];
    }
    vector_fill(kalman->decay, kalman->first_sum - window, 0);
    vector_copy(covariances->decay, covariances->rates, kalman->decay);
    kalman->p = covariances->p;
    for (int i = 0; i < kalman->p; i++) {
        kalman->lags[i] = covariances->lags[i];
        kalman->ar[i] = covariances->ar[i][0];
    }
    kalman->variance = covariances->variance[0];
    kalman->row = kalman->next_gap = kalman->rank = kalman->entries = kalman->epoch_gaps = 0;
    kalman->reduced_at = 0;
    kalman->rank_limit = size_min(grown(0), kalman->capacity);
    set_weights(kalman);
}

void kalman_keep_variables(Kalman *kalman, size_t kept) {
    const size_t first = kalman->first_entry;
    const bool recording =
        kalman->limits.record && kalman->row <= kalman->input.past && kalman->entries > 0;
    if (recording) {
        const KalmanEpoch epoch = {
            kalman->entries, kalman->epoch_gaps,    kalman->rank,        kept,
            kalman->stride,  kalman->means + first, kalman->root + first};
        kalman->limits.record(kalman->limits.context, &epoch);
        for (size_t j = 0; j < kalman->input.columns + kept; j++) {
            vector_fill(kalman->means + j * kalman->stride + first, kalman->stride - first, 0);
        }
        for (size_t j = 0; j < kept; j++) {
            kalman->root[j * kalman->stride + first + j] = 1;
        }
    }
    kalman->entries = recording ? kept : 0;
    kalman->epoch_gaps = 0;
    kalman->rank = kept;
    kalman->reduced_at = kalman->row;
    kalman->rank_limit = size_min(grown(kept), kalman->capacity);
}

void kalman_close_epoch(Kalman *kalman) {
    kalman_keep_variables(kalman, kalman->rank);
    kalman->entries = 0;
}

void kalman_whiten(Kalman *kalman, size_t count, double *columns, size_t stride,
                   double *variances) {
    kalman->steps->whiten(kalman, count, columns, stride, variances);
}

void kalman_colour(Kalman *kalman, size_t count, double *errors) {
    kalman->steps->colour(kalman, count, errors);
}
