/* The weights of (1 - B)^delta are a Laplace transform,
 *
 *     w_j = -sin(pi delta) / pi * integral_0^inf exp(-j r) (e^r - 1)^delta dr,
 *
 * and the trapezoid rule in u, with r = exp(u - exp(-u)) / n, turns that into a sum of 48 (n = 500)
 * to 80 (n = 10^6) exponentials that is good to 1e-14.
 *
 * The input is cut into blocks of 32, the rows of a matrix. A block's output is
 *
 *     block * within + previous block * across + (sums * gains) * emit,
 *
 * where the first two hold the exact weights, and `sums` holds all older input, once for each
 * exponential. Each block adds block * absorb to the sums, which then decay. So all the work is in
 * three matrix products and a short scan. */
#include "core/likelihood/filter.h"

#include <math.h>
#include <stdalign.h>
#include <stdlib.h>

#include "core/math/elementary.h"
#include "core/math/polynomial.h"
#include "core/math/product.h"
#include "core/math/vector.h"

enum { BLOCK = FILTER_BLOCK, BLOCKS = FILTER_CHUNK / FILTER_BLOCK, LANES = 8 };

static const double STEP = 0.25;
static const double FIRST_NODE = -5.1;
/* exp(-36) is below the rounding error. */
static const double SPENT = 36;
/* Sums are cut to zero here, well before they reach the slow denormal numbers. */
static const double VANISHED = 1e-100;
/* A spent impulse, of size 1 at first, no longer shows in a sum of squares. */
static const double FAINT = 1e-22;

struct Filter {
    alignas(64) double input[BLOCK + FILTER_CHUNK]; /* The previous block comes first. */
    double output[FILTER_CHUNK];
    double near[2 * BLOCK * BLOCK]; /* across, and then within. */
    double absorb[BLOCK * FILTER_MAX_RATES], emit[FILTER_MAX_RATES * BLOCK];
    double scan[BLOCKS * FILTER_MAX_RATES];
    double decay[FILTER_MAX_RATES];
    Exponentials sum;
    size_t longest;
    double delta;
};

void exponentials_init(Exponentials *sum, size_t longest, double fastest) {
    const double span = (double)size_max(longest, BLOCK);
    const size_t needed = (size_t)ceil((log(fastest * span) - FIRST_NODE) / STEP) + 1;
    sum->count = size_min((needed + LANES - 1) / LANES * LANES, FILTER_MAX_RATES);
    for (size_t k = 0; k < sum->count; k++) {
        const double u = FIRST_NODE + STEP * (double)k;
        const double squeeze = exp(-u);
        const double rate = exp(u - squeeze) / span;
        sum->rates[k] = rate;
        sum->widths[k] = k < needed ? STEP * rate * (1 + squeeze) : 0;
        sum->log_growth[k] = k < needed ? log(expm1(rate)) : 0;
    }
}

VECTORIZED void exponentials_set(Exponentials *sum, double delta) {
    const double factor = -sin(M_PI * delta) / M_PI;
    for (size_t k = 0; k < sum->count; k++) {
        sum->gains[k] = factor * sum->widths[k] * elementary_exp(delta * sum->log_growth[k]);
    }
}

Filter *filter_new(size_t n) {
    Filter *filter = aligned_alloc(alignof(Filter), sizeof *filter);
    if (filter) {
        filter->longest = n;
        filter->delta = NAN;
    }
    return filter;
}

/* This waits for the first use, since many workspaces have none. */
INLINED void set_rates(Filter *filter) {
    exponentials_init(&filter->sum, filter->longest, SPENT / BLOCK);
    const size_t rates = filter->sum.count;
    double step[FILTER_MAX_RATES];
    double power[FILTER_MAX_RATES];
    for (size_t k = 0; k < rates; k++) {
        step[k] = exp(-filter->sum.rates[k]);
        filter->decay[k] = exp(-BLOCK * filter->sum.rates[k]);
        power[k] = 1;
    }
    for (size_t t = 0; t < BLOCK; t++) {
        for (size_t k = 0; k < rates; k++) {
            filter->absorb[(BLOCK - 1 - t) * rates + k] = power[k];
            power[k] *= step[k];
            filter->emit[k * BLOCK + t] = power[k] * filter->decay[k];
        }
    }
}

VECTORIZED void filter_set(Filter *filter, double delta) {
    if (delta == filter->delta) {
        return;
    }
    if (isnan(filter->delta)) {
        set_rates(filter);
    }
    filter->delta = delta;
    exponentials_set(&filter->sum, delta);
    double padded[3 * BLOCK] = {0};
    double *weights = padded + BLOCK;
    for (int j = 1; j < 2 * BLOCK; j++) {
        weights[j] = (j - 1 - delta) / j;
    }
    weights[0] = 1;
    for (int j = 1; j < 2 * BLOCK; j++) {
        weights[j] *= weights[j - 1];
    }
    for (int s = 0; s < 2 * BLOCK; s++) {
        for (int t = 0; t < BLOCK; t++) {
            filter->near[s * BLOCK + t] = weights[BLOCK + t - s];
        }
    }
}

double *filter_input(Filter *filter) {
    return filter->input + BLOCK;
}

/* Replaces each of the first `absorbed` rows of the scan, which hold what a block adds to the sums,
 * and each row after them, by the weighted sums from before that block. */
VECTORIZED static void scan(Filter *filter, size_t absorbed, size_t blocks, size_t rates,
                            double *restrict sums) {
    const double *restrict gains = filter->sum.gains;
    const double *restrict decay = filter->decay;
    for (size_t b = 0; b < blocks; b++) {
        double *restrict row = filter->scan + b * filter->sum.count;
        if (b < absorbed) {
            for (size_t k = 0; k < rates; k++) {
                const double added = row[k];
                row[k] = sums[k] * gains[k];
                sums[k] = sums[k] * decay[k] + added;
            }
        } else {
            for (size_t k = 0; k < rates; k++) {
                row[k] = sums[k] * gains[k];
                sums[k] = fabs(sums[k]) > VANISHED ? sums[k] * decay[k] : 0;
            }
        }
    }
}

size_t filter_rate_count(const Filter *filter) {
    return filter->sum.count;
}

/* Without input, the fast exponentials die out one after another. Zeroes those that have, and
 * returns how many are left. */
static size_t living_rates(size_t rates, FilterState *state) {
    while (rates > 1 && fabs(state->sums[rates - 1]) < FAINT) {
        state->sums[--rates] = 0;
    }
    return rates;
}

void filter_run(Filter *filter, size_t live, size_t count, double *out, FilterState *state) {
    double *input = filter_input(filter);
    const size_t blocks = (count + BLOCK - 1) / BLOCK;
    if (filter->delta == 0) {
        vector_copy(input, live, out);
        vector_fill(out + live, count - live, 0);
        return;
    }
    const bool quiet = live == 0 && vector_dot(state->previous, state->previous, BLOCK) == 0;
    /* The output blocks that input reaches directly. */
    const size_t near = quiet ? 0 : size_min((live + BLOCK - 1) / BLOCK + 1, blocks);
    const size_t all = filter->sum.count;
    const size_t rates = quiet ? living_rates(all, state) : all;
    if (!quiet) {
        vector_fill(input + live, near * BLOCK - live, 0);
        vector_copy(state->previous, BLOCK, filter->input);
        vector_copy(filter->input + near * BLOCK, BLOCK, state->previous);
    }
    const size_t vector = vector_width();
    product_compute(
        &(Product){filter->input, filter->absorb, near, BLOCK, all, BLOCK, false, filter->scan},
        vector);
    scan(filter, near, blocks, rates, state->sums);
    product_compute(&(Product){filter->scan, filter->emit, blocks, rates, BLOCK, all, false, out},
                    vector);
    product_compute(
        &(Product){filter->input, filter->near, near, 2 * (size_t)BLOCK, BLOCK, BLOCK, true, out},
        vector);
}

void filter_column(Filter *filter, size_t n, double *x) {
    FilterState state = {0};
    for (size_t first = 0; first < n; first += FILTER_CHUNK) {
        const size_t count = size_min(FILTER_CHUNK, n - first);
        vector_copy(x + first, count, filter_input(filter));
        filter_run(filter, count, count, filter->output, &state);
        vector_copy(filter->output, count, x + first);
    }
}

void filter_difference(Filter *filter, double d, size_t n, double *x) {
    const int k = (int)floor(d + 0.5);
    filter_set(filter, d - k);
    polynomial_difference(k, n, x);
    filter_column(filter, n, x);
}
