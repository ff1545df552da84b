/* The arithmetic of schur.c, for vectors of WIDTH numbers. */
#ifndef CORE_LIKELIHOOD_SCHUR_PASS_H
#define CORE_LIKELIHOOD_SCHUR_PASS_H

#include <math.h>
#include <string.h>

#include "core/likelihood/schur/factor.h"
#include "core/likelihood/schur/state.h"

/* Points each column that has predictions at its values in a chunk. */
static void set_inputs(Pass *pass, size_t first, size_t count) {
    const Design *design = pass->design;
    const Differencing differencing = design_differencing(design);
    const size_t gaps = design->gap_count;
    while (pass->first_active > 0 &&
           differencing_first_row(differencing, design->gaps[gaps - pass->first_active]) <
               first + count) {
        pass->first_active--;
    }
    for (size_t j = pass->first_active; j < gaps; j++) {
        const size_t gap = design->gaps[gaps - 1 - j];
        double *input = pass->schur->inputs[j];
        pass->inputs[j] = input;
        vector_fill(input, CHUNK, 0);
        for (size_t t = 0; t < count && (design->k < 0 || first + t <= gap); t++) {
            input[t] = differencing_indicator(differencing, gap, first + t);
        }
    }
    for (size_t j = pass->first_dense; j + 1 < pass->size; j++) {
        pass->inputs[j] = design_column(design, j - pass->first_sinusoid) + first;
    }
    pass->series = design_series(design) + first;
}

/* `pivots` holds one lane's, and `log_variances` is its sum over the rows. */
static Likelihood finish_lane(const Pass *pass, const double *pivots, double log_variances) {
    const Design *design = pass->design;
    const size_t integrated = design->gap_count + design_integrated(design);
    double product = 1;
    double log_determinant = log_variances + 2 * design->log_jacobian;
    for (size_t j = 0; j < integrated; j++) {
        product *= pivots[j];
        if (j + 1 == integrated || !(product > SMALL_PRODUCT && product < 1 / SMALL_PRODUCT)) {
            log_determinant += 2 * log(product);
            product = 1;
        }
    }
    log_determinant += design->restricted ? 2 * design->sinusoid_log_scale : 0;
    const double root = pivots[pass->size - 1];
    return likelihood_from_squares(root * root, (double)(design->rows - integrated),
                                   log_determinant);
}

typedef uint64_t Bits __attribute__((vector_size(WIDTH * sizeof(double))));

/* A sequence is its window, its amplitudes, and then the sum of those. */
typedef struct {
    Vector variance, first_variance, growth;
    Vector product, logarithm; /* Of the scales so far, which is exp(logarithm) times product. */
    Vector mean[CHUNK];        /* To be subtracted from the series. */
    Vector ar[PROCESS_MAX_TERMS];
    Vector scales[CHUNK]; /* The variances of a chunk's errors, and then one over their roots. */
    size_t length;
    Vector *forward, *backward;
    Vector *predictions; /* A sequence for each column. */
    Vector *lattice;     /* The forward and the backward error of each column. */
    Vector *errors;      /* A chunk of each column. */
    Vector *factor;      /* By rows. */
} State;

typedef struct {
    Vector gain, partial;
    Vector next, next_backward; /* The values that its shift brings into the window. */
} Step;

/* What the AR terms from `first` to before `last` bring into the window at a shift. */
TARGET INLINED Vector recur(const Covariances *covariances, const State *state, int first, int last,
                            const Vector *x, Vector sum) {
    for (int i = first; i < last; i++) {
        sum += state->ar[i] * x[covariances->window - (size_t)covariances->lags[i]];
    }
    return sum;
}

TARGET INLINED Vector incoming(const Covariances *covariances, const State *state,
                               const Vector *x) {
    return recur(covariances, state, 0, covariances->p, x, x[state->length - 1]);
}

/* For `count` columns in a row, which then share their loads and do not wait for their sums. */
TARGET INLINED void predict(const Covariances *covariances, const State *state, const Vector *gains,
                            size_t count, Vector *x) {
    const size_t window = covariances->window;
    const size_t length = state->length;
    const Vector *forward = state->forward;
    const double *decay = covariances->decay;
    Vector next[TOGETHER];
    Vector sums[TOGETHER] = {{0}};
#pragma GCC unroll 4
    for (size_t j = 0; j < count; j++) {
        next[j] = x[j * length + length - 1];
    }
    for (int i = 0; i < covariances->p; i++) {
        const Vector ar = state->ar[i];
        const size_t place = window - (size_t)covariances->lags[i];
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++) {
            next[j] += ar * x[j * length + place];
        }
    }
    for (size_t i = 0; i + 1 < window; i++) {
        const Vector f = forward[i];
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++) {
            x[j * length + i] = x[j * length + i + 1] + gains[j] * f;
        }
    }
    for (size_t i = window; i + 1 < length; i++) {
        const Vector f = forward[i];
        const double fall = decay[i - window];
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++) {
            const Vector value = x[j * length + i] * fall + gains[j] * f;
            x[j * length + i] = value;
            sums[j] += value;
        }
    }
#pragma GCC unroll 4
    for (size_t j = 0; j < count; j++) {
        x[j * length + window - 1] = next[j] + gains[j] * forward[window - 1];
        x[j * length + length - 1] = sums[j];
    }
}

TARGET INLINED void step_columns(const Pass *pass, State *state, size_t t, Vector precision,
                                 size_t first, size_t count) {
    Vector *x = state->predictions + first * state->length;
    Vector gains[TOGETHER];
#pragma GCC unroll 4
    for (size_t j = 0; j < count; j++) {
        const Vector error = pass->inputs[first + j][t] - x[j * state->length];
        state->errors[(first + j) * CHUNK + t] = error;
        gains[j] = error * precision;
    }
    predict(pass->covariances, state, gains, count, x);
}

/* The same for the series, in one loop with the step of the forward and backward sequences. This is
 * the part from one place in the window to before another. */
TARGET INLINED void rotate(const State *state, Vector gain, Vector partial, size_t from, size_t to,
                           Vector *x) {
    Vector *forward = state->forward;
    Vector *backward = state->backward;
#pragma GCC unroll 4
    for (size_t i = from; i < to; i++) {
        const Vector f = forward[i];
        const Vector b = backward[i + 1];
        x[i] = x[i + 1] + gain * f;
        forward[i] = f - partial * b;
        backward[i] = b - partial * f;
    }
}

/* And this is all from one place on. */
TARGET INLINED void advance(const Covariances *covariances, const State *state, const Step *step,
                            size_t from, Vector *x) {
    const size_t window = covariances->window;
    const size_t end = state->length - 1;
    Vector *forward = state->forward;
    Vector *backward = state->backward;
    const double *decay = covariances->decay;
    const Vector gain = step->gain;
    const Vector partial = step->partial;
    const Vector next = step->next;
    const Vector next_backward = step->next_backward;
    rotate(state, gain, partial, from, window - 1, x);
    const Vector last = forward[window - 1];
    x[window - 1] = next + gain * last;
    forward[window - 1] = last - partial * next_backward;
    backward[window - 1] = next_backward - partial * last;
    Vector sum = {0};
    Vector backward_sum = {0};
#pragma GCC unroll 4
    for (size_t i = window; i < end; i++) {
        const double fall = decay[i - window];
        const Vector f = forward[i];
        const Vector b = backward[i] * fall;
        const Vector value = x[i] * fall + gain * f;
        const Vector new_backward = b - partial * f;
        x[i] = value;
        forward[i] = f - partial * b;
        backward[i] = new_backward;
        sum += value;
        backward_sum += new_backward;
    }
    x[end] = sum;
    backward[end] = backward_sum;
}

/* Takes the values that start within the blocking's middle through all of its steps at once. A long
 * window does not fit the cache, and this reads it only once for each block. */
TARGET INLINED void rotate_block(const State *state, const Blocking *blocking, const Step *steps,
                                 Vector *x) {
    Vector *forward = state->forward;
    Vector *backward = state->backward;
    Vector f[BLOCK];
    for (size_t k = 1; k < BLOCK; k++) {
        f[k] = forward[blocking->head - k];
    }
    for (size_t j = blocking->head + 1; j <= blocking->tail; j++) {
        Vector value = x[j];
        Vector b = backward[j];
        Vector done = forward[j - 1];
#pragma GCC unroll 8
        for (size_t k = 0; k < BLOCK; k++) {
            const Vector own = k == 0 ? done : f[k];
            f[k] = done;
            value += steps[k].gain * own;
            done = own - steps[k].partial * b;
            b -= steps[k].partial * own;
        }
        x[j - BLOCK] = value;
        backward[j - BLOCK] = b;
        forward[j - BLOCK] = done;
    }
    for (size_t k = 1; k < BLOCK; k++) {
        forward[blocking->tail - k] = f[k];
    }
}

TARGET INLINED void reflect(Vector shifted, Vector partial, Vector *pair) {
    pair[0] = shifted - partial * pair[1];
    pair[1] -= partial * shifted;
}

/* The polynomials are C(t, i), which a shift turns into C(t, i) + C(t, i - 1). */
TARGET INLINED void step_lattice(const Pass *pass, const State *state, Vector partial, size_t t) {
    Vector lower = {0};
    for (size_t j = pass->first_polynomial; j < pass->first_sinusoid; j++) {
        const Vector own = state->errors[j * CHUNK + t] = state->lattice[2 * j];
        reflect(own + lower, partial, state->lattice + 2 * j);
        lower = own;
    }
    const Sinusoid *sinusoid = pass->design->sinusoids;
    for (size_t j = pass->first_sinusoid; j < pass->first_dense; j += sinusoid++->columns) {
        const Vector cosine = state->errors[j * CHUNK + t] = state->lattice[2 * j];
        Vector sine = {0};
        if (sinusoid->columns == 2) {
            sine = state->errors[(j + 1) * CHUNK + t] = state->lattice[2 * j + 2];
            reflect(sine * sinusoid->cosine + cosine * sinusoid->sine, partial,
                    state->lattice + 2 * j + 2);
        }
        reflect(cosine * sinusoid->cosine - sine * sinusoid->sine, partial, state->lattice + 2 * j);
    }
}

/* All of a row but the step of the series' own sequences. */
TARGET INLINED Step take_row(const Pass *pass, State *state, size_t t, Vector *variance,
                             Vector *growth) {
    const size_t last = pass->size - 1;
    const size_t ranges[2][2] = {{pass->first_active, pass->first_polynomial},
                                 {pass->first_dense, last}};
    const Vector precision = 1 / *variance;
    const Vector partial = state->backward[0] * precision;
    state->scales[t] = *variance;
    *variance -= partial * state->backward[0];
    *growth += *growth * (Vector)((Bits)partial << 1U >> 1U);
    for (int range = 0; range < 2; range++) {
        size_t j = ranges[range][0];
        for (; j + TOGETHER <= ranges[range][1]; j += TOGETHER) {
            step_columns(pass, state, t, precision, j, TOGETHER);
        }
        for (; j < ranges[range][1]; j++) {
            step_columns(pass, state, t, precision, j, 1);
        }
    }
    const Vector error = state->errors[last * CHUNK + t] =
        pass->series[t] - state->mean[t] - state->predictions[last * state->length];
    step_lattice(pass, state, partial, t);
    return (Step){.gain = error * precision, .partial = partial};
}

/* The head of the window decides the steps, so it goes first, and the tail goes last. */
TARGET static void whiten_block(const Pass *pass, State *state, size_t t) {
    const Covariances *covariances = pass->covariances;
    const Blocking *blocking = &pass->blocking;
    Vector *x = state->predictions + (pass->size - 1) * state->length;
    const size_t end = state->length - 1;
    Step steps[BLOCK];
    for (size_t k = 0; k < BLOCK; k++) {
        Step *step = &steps[k];
        *step = take_row(pass, state, t + k, &state->variance, &state->growth);
        step->next = recur(covariances, state, blocking->short_lags, covariances->p, x, step->next);
        step->next_backward = recur(covariances, state, blocking->short_lags, covariances->p,
                                    state->backward, step->next_backward);
        rotate(state, step->gain, step->partial, 0, blocking->head - k, x);
    }
    rotate_block(state, blocking, steps, x);
    for (size_t k = 0; k < BLOCK; k++) {
        Step *step = &steps[k];
        step->next = recur(covariances, state, 0, blocking->short_lags, x, step->next + x[end]);
        step->next_backward = recur(covariances, state, 0, blocking->short_lags, state->backward,
                                    step->next_backward + state->backward[end]);
        advance(covariances, state, step, blocking->tail - k, x);
    }
}

TARGET static void whiten(const Pass *pass, State *state, size_t count) {
    const Covariances *covariances = pass->covariances;
    const bool alone =
        pass->first_active == pass->first_polynomial && pass->first_dense + 1 == pass->size;
    size_t t = 0;
    for (; alone && pass->blocking.tail > 0 && t + BLOCK <= count; t += BLOCK) {
        whiten_block(pass, state, t);
    }
    Vector *x = state->predictions + (pass->size - 1) * state->length;
    Vector variance = state->variance;
    Vector growth = state->growth;
    for (; t < count; t++) {
        Step step = take_row(pass, state, t, &variance, &growth);
        step.next = incoming(covariances, state, x);
        step.next_backward = incoming(covariances, state, state->backward);
        advance(covariances, state, &step, 0, x);
    }
    state->variance = variance;
    state->growth = growth;
}

TARGET static void invert_scales(const Pass *pass, State *state, size_t count) {
    double *scales = (double *)state->scales;
    for (size_t i = 0; i < count * WIDTH; i++) {
        scales[i] = 1 / sqrt(scales[i]);
    }
    Vector product = (Vector){0} + 1;
    for (size_t t = 0; t < count; t++) {
        product *= state->scales[t];
    }
    state->product *= product;
    for (size_t l = 0; l < pass->count; l++) {
        if (state->product[l] < SMALL_PRODUCT) {
            state->logarithm[l] += log(state->product[l]);
            state->product[l] = 1;
        }
    }
}

TARGET static void standardize(const Pass *pass, State *state, size_t count) {
    for (size_t j = pass->first_active; j < pass->size; j++) {
        Vector *errors = state->errors + j * CHUNK;
        for (size_t t = 0; t < count; t++) {
            errors[t] *= state->scales[t];
        }
        for (size_t t = count; t < CHUNK; t++) {
            errors[t] = (Vector){0};
        }
    }
}

TARGET static void start(Pass *pass, State *state) {
    pass->first_active = pass->design->gap_count;
    const Covariances *covariances = pass->covariances;
    const size_t part = pass->first_lane / WIDTH;
    const size_t size = pass->size;
    const size_t length = state->length = covariances->window + covariances->rates + 1;
    state->forward = (Vector *)pass->schur->room;
    state->backward = state->forward + length;
    state->predictions = state->backward + length;
    state->lattice = state->predictions + size * length;
    state->factor = state->lattice + 2 * size;
    state->errors = state->factor + size * size;
    memset(state->predictions, 0, (size_t)(state->errors - state->predictions) * sizeof(Vector));
    Vector sum = {0};
    for (size_t i = 0; i + 1 < length; i++) {
        state->forward[i] = state->backward[i] = ((const Vector *)&covariances->sequence[i])[part];
        sum += state->forward[i] * (double)(i >= covariances->window);
    }
    state->backward[length - 1] = sum;
    for (int i = 0; i < covariances->p; i++) {
        state->ar[i] = ((const Vector *)&covariances->ar[i])[part];
    }
    state->variance = state->first_variance = ((const Vector *)&covariances->variance)[part];
    state->growth = state->product = (Vector){0} + 1;
    state->logarithm = (Vector){0};
    memset(state->mean, 0, sizeof state->mean);
    /* At t = 0 the constant and the cosines are 1, and the other columns are 0. */
    const Sinusoid *sinusoid = pass->design->sinusoids;
    for (size_t j = pass->first_polynomial; j < pass->first_dense;) {
        state->lattice[2 * j] = state->lattice[2 * j + 1] = state->growth;
        j = j < pass->first_sinusoid ? pass->first_sinusoid : j + sinusoid++->columns;
    }
}

/* Whether there is a chunk from this row on. A stop leaves the results undefined. */
TARGET static bool goes_on(const Pass *pass, State *state, size_t first) {
    if (first / CHUNK % CHUNKS_PER_POLL == CHUNKS_PER_POLL - 1 && arf_should_stop(pass->control)) {
        state->logarithm += NAN;
        return false;
    }
    return first < pass->design->rows;
}

TARGET static void finish(Pass *pass, const State *state) {
    /* Cybenko's bound, the product of (1 + |r|) / (1 - |r|). */
    const Vector condition =
        state->growth * state->growth * state->first_variance / state->variance;
    double pivots[MAX_COLUMNS] = {0};
    for (size_t l = 0; l < pass->count; l++) {
        for (size_t j = 0; j < pass->size; j++) {
            pivots[j] = state->factor[j * pass->size + j][l];
        }
        pass->results[pass->first_lane + l] =
            finish_lane(pass, pivots, -2 * (state->logarithm[l] + log(state->product[l])));
        pass->condition = condition[l] > 0 ? fmax(pass->condition, condition[l]) : INFINITY;
    }
}

/* False if `by_products` has lost too many digits. */
TARGET static bool factorize(Pass *pass, State *state, bool by_products) {
    start(pass, state);
    for (size_t first = 0; goes_on(pass, state, first); first += CHUNK) {
        const size_t count = size_min(CHUNK, pass->design->rows - first);
        set_inputs(pass, first, count);
        whiten(pass, state, count);
        invert_scales(pass, state, count);
        standardize(pass, state, count);
        if (by_products) {
            factor_add_products(pass, state->errors, state->factor);
        } else {
            factor_reflect(pass, state->errors, state->factor);
        }
    }
    return !by_products || factor_from_products(pass, state->factor);
}

TARGET static void run(Pass *pass, State *state) {
    if (pass->size < FEWEST_FOR_PRODUCTS || !factorize(pass, state, true)) {
        factorize(pass, state, false);
    }
    finish(pass, state);
}

#endif
