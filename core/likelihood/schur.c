/* The recursion keeps the covariances of the future with the forward and with the backward
 * prediction error, and for each column the predictions of its future. With T for a shift by one
 * lag, e for a column's error, v for its variance and r = backward[0] / v, a step is
 *
 *     predictions = T predictions + forward e / v,
 *     forward, backward = forward - r T backward, T backward - r forward,     v = v (1 - r^2).
 *
 * Polynomials and sinusoids need no predictions. A shift in time maps each such family to itself by
 * a small matrix G, so their forward and backward errors obey the lattice recursion
 *
 *     F, B = G F - r B, B - r G F.
 *
 * The columns are, in order: gaps, last first | polynomials | sinusoids | other mean | series.
 * Their errors go into one triangular factor, a chunk at a time. */
#include "core/likelihood/schur.h"

#include <stdlib.h>

#include "core/likelihood/schur/state.h"

static size_t capacity_for(size_t gaps, size_t columns) {
    return size_min(gaps, SCHUR_MAX_GAPS) + MAX_POLYNOMIALS + columns + 1;
}

static size_t stride_for(const Process *largest) {
    return covariance_longest_window(largest) + QUADRATURE_MAX_RATES + 1;
}

size_t schur_memory(const Process *largest, size_t gaps, size_t columns) {
    const size_t size = capacity_for(gaps, columns);
    return sizeof(Schur) +
           sizeof(Lanes) * ((size + 2) * stride_for(largest) + size * (size + CHUNK + 2));
}

Schur *schur_new(const Process *largest, size_t gaps, size_t columns) {
    return aligned_alloc(sizeof(Lanes), schur_memory(largest, gaps, columns));
}

static Blocking blocking_for(const Covariances *covariances) {
    const size_t window = covariances->window;
    Blocking blocking = {BLOCK, window - 1, 0};
    for (int i = 0; i < covariances->p; i++) {
        const size_t place = window - (size_t)covariances->lags[i];
        if (2 * place > window) {
            blocking.tail = place - 1;
            blocking.short_lags = i + 1;
        } else {
            blocking.head = size_max(blocking.head, place + BLOCK);
        }
    }
    return blocking.tail >= blocking.head + SHORTEST_MIDDLE ? blocking : (Blocking){0};
}

double schur_likelihoods(Schur *schur, const Design *design, const Covariances *covariances,
                         size_t count, size_t width, const ArfControl *control, Likelihood *results,
                         LaneErrors *errors) {
    Pass pass;
    pass.schur = schur;
    pass.design = design;
    pass.covariances = covariances;
    pass.control = control;
    pass.first_polynomial = design->gap_count;
    pass.first_sinusoid = pass.first_polynomial + (size_t)design->polynomials;
    pass.first_dense = pass.first_sinusoid + design->sinusoid_count;
    pass.size = pass.first_sinusoid + design->column_count;
    pass.blocking = blocking_for(covariances);
    pass.results = results;
    pass.errors = errors;
    pass.condition = 1;
    /* Some processors work on half of a long vector at a time. */
    const size_t used = width == 8 && count <= 4 ? 4 : width;
    if (errors && used < LANE_COUNT) {
        vector_fill((double *)errors->values, design->rows * LANE_COUNT, 0);
    }
    for (pass.first_lane = 0; pass.first_lane < count; pass.first_lane += width) {
        pass.count = size_min(width, count - pass.first_lane);
        FOR_WIDTH(schur_pass, used)(&pass);
    }
    return pass.condition;
}
