#include "core/estimate/starts.h"

#include <math.h>

#include "core/math/polynomial.h"
#include "core/math/vector.h"

typedef double Partials[ARF_BLOCK_COUNT][ARF_MAX_ORDER];

/* The first partial autocorrelations of an AR and an MA block with one lag step. Equal ones cancel.
 */
static const double JOINT_STARTS[][2] = {{0.5, 0.9},   {0.9, 0.5},   {0.95, 0.85},
                                         {0.8, 0.7},   {-0.8, -0.7}, {-0.9, -0.97},
                                         {-0.6, 0.95}, {0.95, -0.6}, {-0.97, -0.9}};

enum {
    JOINT_COUNT = sizeof JOINT_STARTS / sizeof *JOINT_STARTS,
    ANGLES = 12,               /* Of complex pairs, 15 degrees apart. */
    QUASI_RANDOM_PER_TERM = 6, /* Starts for each free term of a polynomial above order 1. */
};

/* A first partial autocorrelation above this shows a root near 1. */
static const double NEAR_UNIT_ROOT = 0.8;

static void set_polynomials(const Reparam *reparam, Partials partials, ArfModel *start) {
    for (ArfBlockId block = ARF_AR; block < ARF_BLOCK_COUNT; block++) {
        double a[ARF_MAX_ORDER];
        start->orders[block] = reparam->fixed.orders[block];
        /* Of order 1, as a variance ratio is, this leaves the value as it stands. */
        polynomial_from_partials(start->orders[block], partials[block], a);
        model_set_polynomial(start, block, a);
    }
}

/* Each `take` passes over *index starts, and returns false if it has no more than that. This one
 * has the origin, and then each block's own starts with the other blocks at zero. */
static bool take_single(const Reparam *reparam, int *index, Partials partials) {
    if ((*index)-- == 0) {
        return true;
    }
    for (ArfBlockId block = ARF_AR; block < ARF_BLOCK_COUNT; block++) {
        const double *starts = ARF_BLOCKS[block].starts;
        for (int i = 0; reparam->blocks[block].count > 0 && i < ARF_MAX_STARTS; i++) {
            if (starts[i] != 0 && (*index)-- == 0) {
                partials[block][0] = starts[i];
                return true;
            }
        }
    }
    return false;
}

static bool can_cancel(const Reparam *reparam, ArfBlockId ar, ArfBlockId ma) {
    return ARF_BLOCKS[ar].kind == ARF_AUTOREGRESSIVE && ARF_BLOCKS[ma].kind == ARF_MOVING_AVERAGE &&
           ARF_BLOCKS[ar].seasonal == ARF_BLOCKS[ma].seasonal && reparam->blocks[ar].count > 0 &&
           reparam->blocks[ma].count > 0;
}

static bool take_joint(const Reparam *reparam, int *index, Partials partials) {
    for (ArfBlockId ar = ARF_AR; ar < ARF_BLOCK_COUNT; ar++) {
        for (ArfBlockId ma = ARF_AR; ma < ARF_BLOCK_COUNT; ma++) {
            if (!can_cancel(reparam, ar, ma)) {
                continue;
            }
            if (*index < JOINT_COUNT) {
                partials[ar][0] = JOINT_STARTS[*index][0];
                partials[ma][0] = JOINT_STARTS[*index][1];
                return true;
            }
            *index -= JOINT_COUNT;
        }
    }
    return false;
}

/* Complex pairs near the circle that nearly cancel. */
static bool take_complex(const Reparam *reparam, int *index, Partials partials) {
    if (reparam->blocks[ARF_AR].count < 2 || reparam->blocks[ARF_MA].count < 2) {
        return false;
    }
    if (*index >= ANGLES) {
        *index -= ANGLES;
        return false;
    }
    partials[ARF_AR][0] = partials[ARF_MA][0] = cos(M_PI * (*index + 0.5) / ANGLES);
    partials[ARF_AR][1] = -0.8;
    partials[ARF_MA][1] = -0.85;
    return true;
}

/* Kronecker's sequence, for the higher lags. Past the second, real series have small partials. */
static bool take_quasi_random(const Reparam *reparam, int index, Partials partials) {
    static const double PRIMES[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53};
    int terms = 0;
    for (ArfBlockId block = ARF_AR; block < ARF_BLOCK_COUNT; block++) {
        const int order = reparam->blocks[block].order;
        terms += order > 1 ? reparam->blocks[block].count : 0;
        for (int i = 0; i < order && ARF_BLOCKS[block].coordinates == ARF_BY_PARTIALS; i++) {
            const int lag = ARF_BLOCKS[block].seasonal ? ARF_MAX_ORDER - 1 - i : i;
            const int prime = 2 * lag + (ARF_BLOCKS[block].kind == ARF_MOVING_AVERAGE);
            const double share = fmod((index + 1) * sqrt(PRIMES[prime]), 1);
            partials[block][i] = (2 * share - 1) * (i < 2 ? 0.95 : 0.6);
        }
    }
    return index < QUASI_RANDOM_PER_TERM * terms;
}

bool starts_scan(const Reparam *reparam, int index, bool thorough, ArfModel *start) {
    Partials partials = {{0}};
    const bool found =
        take_single(reparam, &index, partials) || take_joint(reparam, &index, partials) ||
        (thorough &&
         (take_complex(reparam, &index, partials) || take_quasi_random(reparam, index, partials)));
    set_polynomials(reparam, partials, start);
    return found;
}

/* The way back: a root near 1 goes into d. */
static bool absorb_root(const Reparam *reparam, ArfBlockId block, ArfModel *alias) {
    const int order = alias->orders[block];
    double a[ARF_MAX_ORDER];
    double partials[ARF_MAX_ORDER + 1] = {0};
    model_polynomial(alias, block, order, a);
    polynomial_to_partials(order, a, partials);
    if (reparam->blocks[block].count == 0 || partials[0] < NEAR_UNIT_ROOT) {
        return false;
    }
    alias->d += block == ARF_AR ? 1 : -1;
    polynomial_negate(order, partials + 1, partials);
    polynomial_from_partials(order, partials, a);
    model_set_polynomial(alias, block, a);
    return true;
}

/* `count` real roots, each |distance| / n from the circle, on the side of that distance's sign. */
typedef struct {
    int count;
    double distance;
} Roots;

static bool add_roots(const Reparam *reparam, ArfBlockId block, Roots roots, size_t n,
                      ArfModel *alias) {
    if (roots.count == 0 || roots.count > reparam->blocks[block].count) {
        return roots.count == 0;
    }
    const int order = reparam->blocks[block].order;
    double a[ARF_MAX_ORDER];
    double partials[ARF_MAX_ORDER];
    model_polynomial(alias, block, order, a);
    /* The highest partial autocorrelations make room. */
    polynomial_to_partials(order, a, partials);
    vector_fill(partials + order - roots.count, (size_t)roots.count, 0);
    polynomial_from_partials(order, partials, a);
    const double root = copysign(exp(-fabs(roots.distance) / (double)n), roots.distance);
    for (int added = 0; added < roots.count; added++) {
        polynomial_multiply(1, &root, 0, (size_t)order, a);
        a[0] += root;
    }
    model_set_polynomial(alias, block, a);
    return true;
}

bool starts_alias(const Reparam *reparam, const ArfModel *model, int index, size_t n,
                  ArfModel *alias) {
    static const struct {
        Roots ar, ma;
        double shift; /* In d. */
        bool seasonal;
    } ROUTES[] = {/* Roots near 1 that stand for differences. */
                  {.ma = {1, 3}, .shift = 1},
                  {.ar = {1, 3}, .shift = -1},
                  {.ma = {2, 3}, .shift = 2},
                  {.ar = {2, 3}, .shift = -2},
                  /* Pairs that make a narrow dip, or a narrow peak, at frequency 0 or pi. */
                  {.ar = {1, 15}, .ma = {1, 1}},
                  {.ar = {1, -8}, .ma = {1, -1}},
                  {.ar = {1, 1}, .ma = {1, 10}},
                  {.ar = {1, -1}, .ma = {1, -5}},
                  /* A zero of the spectrum at either end. */
                  {.ma = {1, -1}},
                  {.ma = {1, 1}},
                  /* A season that is nearly fixed, with and without a seasonal difference. */
                  {.ma = {1, 1}, .seasonal = true},
                  {.ar = {1, 0.2}, .ma = {1, 3}, .seasonal = true},
                  {.ar = {1, 8}, .ma = {1, 1}, .seasonal = true},
                  {.ar = {1, -5}, .ma = {1, -1}, .seasonal = true},
                  {.ar = {1, -0.5}, .ma = {1, -4}, .seasonal = true}};
    enum { ROUTE_COUNT = sizeof ROUTES / sizeof *ROUTES };
    _Static_assert(ROUTE_COUNT + 3 == ALIAS_COUNT, "each alias has a way");
    *alias = *model;
    if (index == ALIAS_COUNT - 1) {
        alias->orders[ARF_AR] = alias->orders[ARF_MA] = alias->orders[ARF_NOISE] = 0;
        return true;
    }
    if (index >= ROUTE_COUNT) {
        return absorb_root(reparam, index == ROUTE_COUNT ? ARF_AR : ARF_MA, alias);
    }
    const bool seasonal = ROUTES[index].seasonal;
    const size_t steps = seasonal && model->period > 0 ? n / (size_t)model->period : n;
    alias->d += ROUTES[index].shift;
    return add_roots(reparam, seasonal ? ARF_SAR : ARF_AR, ROUTES[index].ar, steps, alias) &&
           add_roots(reparam, seasonal ? ARF_SMA : ARF_MA, ROUTES[index].ma, steps, alias);
}
