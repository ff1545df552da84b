/* The one-step errors of one_step/errors.h, for a process in each lane. If the mean has terms, a
 * first pass finds their coefficients. The next whitens the series less that mean, and takes the
 * gaps and the integrated polynomials out of it row by row. */
#ifndef CORE_LIKELIHOOD_SCHUR_ERRORS_H
#define CORE_LIKELIHOOD_SCHUR_ERRORS_H

#include "core/likelihood/schur/pass.h"

/* Unknowns enter at a size near 1. Less than this is what rounding leaves of two that cancel. */
static const double NEGLIGIBLE_SQUARE = 1e-22;

/* The columns before this one are the unknowns. */
static size_t first_of_mean(const Pass *pass) {
    return pass->first_polynomial + (size_t)(pass->design->m - pass->design->k);
}

TARGET static void solve_for_mean(const Pass *pass, const State *state, Vector *coefficients) {
    const size_t last = pass->size - 1;
    for (size_t j = last; j-- > first_of_mean(pass);) {
        const Vector *row = state->factor + j * pass->size;
        Vector sum = row[last];
        for (size_t i = j + 1; i < last; i++) {
            sum -= row[i] * coefficients[i];
        }
        coefficients[j] = sum / row[j];
    }
}

/* The terms that would need predictions of their own are taken out before the series is whitened.
 */
TARGET static void set_dense_mean(const Pass *pass, const Vector *coefficients, size_t first,
                                  size_t count, State *state) {
    const Design *design = pass->design;
    memset(state->mean, 0, sizeof state->mean);
    for (size_t j = design->sinusoid_count; j + 1 < design->column_count; j++) {
        const double *column = design_column(design, j) + first;
        const Vector coefficient = coefficients[pass->first_sinusoid + j];
        for (size_t t = 0; t < count; t++) {
            state->mean[t] += coefficient * column[t];
        }
    }
}

/* The others are taken out after. */
TARGET static void subtract_lattice_mean(const Pass *pass, const Vector *coefficients, size_t count,
                                         State *state) {
    Vector *series = state->errors + (pass->size - 1) * CHUNK;
    for (size_t j = first_of_mean(pass); j < pass->first_dense; j++) {
        const Vector coefficient = coefficients[j];
        for (size_t t = 0; t < count; t++) {
            series[t] -= coefficient * state->errors[j * CHUNK + t];
        }
    }
}

/* Gentleman's rotations for one unknown. `weights` are the rows' squared weights, which are 0 for a
 * row that has been used up. The factor's diagonal holds those of its own rows. */
TARGET static void absorb(const Pass *pass, State *state, size_t j, size_t count, Vector *weights) {
    Vector *leads = state->errors + j * CHUNK;
    Vector *row = state->factor + j * pass->size;
    Vector cosines[CHUNK];
    Vector sines[CHUNK];
    Vector kept = row[j];
    size_t from = 0;
    while (kept[0] == 0 && from < count &&
           weights[from][0] * leads[from][0] * leads[from][0] <= NEGLIGIBLE_SQUARE) {
        from++;
    }
    for (size_t t = from; t < count; t++) {
        const Vector weighted = weights[t] * leads[t];
        const Vector total = kept + weighted * leads[t];
        const Vector inverse = 1 / total;
        cosines[t] = kept * inverse;
        sines[t] = weighted * inverse;
        weights[t] *= cosines[t];
        kept = total;
    }
    row[j] = kept;
    const size_t unknowns = first_of_mean(pass);
    for (size_t next = j + 1; next <= unknowns; next++) {
        const size_t i = next < unknowns ? next : pass->size - 1;
        Vector *values = state->errors + i * CHUNK;
        Vector upper = row[i];
        for (size_t t = from; t < count; t++) {
            const Vector value = values[t];
            values[t] = value - leads[t] * upper;
            upper = cosines[t] * upper + sines[t] * value;
        }
        row[i] = upper;
    }
}

/* Appends a chunk's errors, and adds their squares to the factor's last pivot. The rows start with
 * the precisions of their errors as weights, and end with those given the unknowns. */
TARGET static void emit(const Pass *pass, State *state, size_t count) {
    Vector weights[CHUNK];
    for (size_t t = 0; t < count; t++) {
        weights[t] = state->scales[t] * state->scales[t];
    }
    for (size_t j = pass->first_active; j < first_of_mean(pass); j++) {
        absorb(pass, state, j, count, weights);
    }
    double *roots = (double *)weights;
    for (size_t i = 0; i < count * WIDTH; i++) {
        roots[i] = sqrt(roots[i]);
    }
    const Vector *series = state->errors + (pass->size - 1) * CHUNK;
    LaneErrors *errors = pass->errors;
    Vector squares = {0};
    for (size_t t = 0; t < count; t++) {
        if (weights[t][0] > 0) {
            const Vector error = weights[t] * series[t];
            ((Vector *)&errors->values[errors->count++])[pass->first_lane / WIDTH] = error;
            squares += error * error;
        }
    }
    state->factor[pass->size * pass->size - 1] += squares;
}

TARGET static void run_for_errors(Pass *pass) {
    State state;
    Vector coefficients[MAX_COLUMNS];
    const bool has_mean = first_of_mean(pass) + 1 < pass->size;
    Pass bare = *pass;
    bare.size = pass->first_dense + 1;
    if (has_mean) {
        run(pass, &state);
        solve_for_mean(pass, &state, coefficients);
    }
    start(&bare, &state);
    pass->errors->count = 0;
    for (size_t first = 0; goes_on(&bare, &state, first); first += CHUNK) {
        const size_t count = size_min(CHUNK, pass->design->rows - first);
        set_inputs(&bare, first, count);
        set_dense_mean(&bare, coefficients, first, count, &state);
        whiten(&bare, &state, count);
        subtract_lattice_mean(&bare, coefficients, count, &state);
        invert_scales(&bare, &state, count);
        emit(&bare, &state, count);
    }
    if (!has_mean) {
        for (size_t j = 0; j < pass->size; j++) {
            Vector *pivot = &state.factor[j * pass->size + j];
            for (int l = 0; l < WIDTH; l++) {
                (*pivot)[l] = sqrt((*pivot)[l]);
            }
        }
        finish(pass, &state);
    }
}

TARGET static void run_as_asked(Pass *pass) {
    State state;
    if (pass->errors) {
        run_for_errors(pass);
    } else {
        run(pass, &state);
    }
}

#endif
