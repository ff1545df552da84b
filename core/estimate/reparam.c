/* A partial autocorrelation is r = stretch * tanh(x), with a stretch of 1 + 3 / n. The likelihood
 * varies with log(1 - |r|) until 1 - |r| is near 1 / n, and linearly from there to the unit circle.
 * So does x, which keeps the likelihood near a quadratic and the circle at a finite distance. For a
 * seasonal block, n counts the seasons. A variance ratio is exp(x) - 1, which reaches 0. */
#include "core/estimate/reparam.h"

#include <math.h>

#include "core/math/elementary.h"
#include "core/math/polynomial.h"
#include "core/math/vector.h"

/* The efforts to find an admissible polynomial with given coefficients, and to move towards it. */
enum { SWEEPS = 300, HALVINGS = 30 };
/* The partials of that search start this far inside the circle, and the margin shrinks at this
 * rate.
 */
static const double FIRST_MARGIN = 0.2;
static const double MARGIN_DECAY = 0.03;

/* An AR root must stay off the circle, and an MA root need not. */
static const double LIMITS[] = {[ARF_AUTOREGRESSIVE] = 1 - 1e-6, [ARF_MOVING_AVERAGE] = 1};
/* Where some coefficients are fixed, the circle is no face of the box, and is never quite reached.
 */
static const double NEAR_CIRCLE = 1 - 1e-4;

static bool is_admissible(ArfBlockId block, int order, const double *a) {
    double partials[ARF_MAX_ORDER];
    return ARF_BLOCKS[block].kind == ARF_AUTOREGRESSIVE ? polynomial_to_partials(order, a, partials)
                                                        : polynomial_is_invertible(order, a);
}

static void impose(int order, const double *fixed, double *a) {
    for (int i = 0; i < order; i++) {
        a[i] = isnan(fixed[i]) ? a[i] : fixed[i];
    }
}

/* Moves one partial autocorrelation halfway to where the coefficients best match the fixed ones.
 * They are linear in it. */
static void approach(int order, const double *fixed, int k, double limit, double *partials) {
    double here[ARF_MAX_ORDER];
    double there[ARF_MAX_ORDER];
    polynomial_from_partials(order, partials, here);
    partials[k] += 1;
    polynomial_from_partials(order, partials, there);
    partials[k] -= 1;
    double pull = 0;
    double weight = 1e-12;
    for (int i = 0; i < order; i++) {
        if (!isnan(fixed[i])) {
            pull += (fixed[i] - here[i]) * (there[i] - here[i]);
            weight += (there[i] - here[i]) * (there[i] - here[i]);
        }
    }
    partials[k] = clamp(partials[k] + pull / weight / 2, -limit, limit);
}

/* Zeros need not do for the free coefficients: ar1 = 1.6 is stationary only with ar2 < -0.6. */
static bool find_anchor(ArfBlockId block, const double *fixed, BlockMap *map) {
    const int order = map->order;
    double partials[ARF_MAX_ORDER] = {0};
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        polynomial_from_partials(order, partials, map->anchor);
        impose(order, fixed, map->anchor);
        if (is_admissible(block, order, map->anchor)) {
            return true;
        }
        for (int k = 0; map->count > 0 && k < order; k++) {
            /* At all zeros, only the fixed coefficients' own partials have any pull. */
            partials[k] += sweep == 0 ? 0.01 : 0;
            approach(order, fixed, k, 1 - FIRST_MARGIN * exp(-MARGIN_DECAY * sweep), partials);
        }
    }
    return false;
}

static void add_coordinate(Reparam *reparam, int slot, double lower, double upper) {
    reparam->slots[reparam->dimension] = slot;
    reparam->lower[reparam->dimension] = lower;
    reparam->upper[reparam->dimension++] = upper;
}

static bool add_polynomial(Reparam *reparam, ArfBlockId block, size_t n) {
    BlockMap *map = &reparam->blocks[block];
    map->order = reparam->fixed.orders[block];
    if (map->order == 0) {
        return true;
    }
    map->stretch = 1 + 3.0 * (ARF_BLOCKS[block].seasonal ? reparam->fixed.period : 1) / (double)n;
    map->first = reparam->dimension;
    double fixed[ARF_MAX_ORDER];
    model_polynomial(&reparam->fixed, block, map->order, fixed);
    for (int i = 0; i < map->order; i++) {
        map->count += isnan(fixed[i]) != 0;
    }
    map->by_partials = map->count == map->order;
    for (int i = 0; i < map->order; i++) {
        if (isnan(fixed[i])) {
            const double reach = map->by_partials
                                     ? atanh(LIMITS[ARF_BLOCKS[block].kind] / map->stretch)
                                     : binomial(map->order, i + 1);
            add_coordinate(reparam, ARF_BLOCKS[block].first + i, -reach, reach);
        }
    }
    return map->by_partials || find_anchor(block, fixed, map);
}

static bool add_ratio(Reparam *reparam, ArfBlockId block) {
    const int slot = ARF_BLOCKS[block].first;
    BlockMap *map = &reparam->blocks[block];
    *map = (BlockMap){.order = reparam->fixed.orders[block], .first = reparam->dimension};
    if (map->order > 0 && isnan(reparam->fixed.values[slot])) {
        map->count = 1;
        add_coordinate(reparam, slot, 0, log1p(ARF_MAX_NOISE));
    }
    return map->order == 0 || !(reparam->fixed.values[slot] < 0);
}

static bool is_polynomial(ArfBlockId block) {
    return ARF_BLOCKS[block].coordinates == ARF_BY_PARTIALS;
}

ArfBlockId reparam_init(Reparam *reparam, const ArfModel *fixed, double d_lower, double d_upper,
                        size_t n) {
    *reparam = (Reparam){.fixed = *fixed, .d_free = isnan(fixed->d)};
    if (reparam->d_free) {
        add_coordinate(reparam, ARF_FIRST_D, d_lower, d_upper);
    }
    ArfBlockId block = ARF_AR;
    while (block < ARF_BLOCK_COUNT &&
           (is_polynomial(block) ? add_polynomial(reparam, block, n) : add_ratio(reparam, block))) {
        block++;
    }
    return block;
}

bool reparam_at_bound(const Reparam *reparam, const double *x, int coordinate) {
    return x[coordinate] <= reparam->lower[coordinate] ||
           x[coordinate] >= reparam->upper[coordinate];
}

static void block_partials(const Reparam *reparam, const double *x, ArfBlockId block,
                           double *partials) {
    const BlockMap *map = &reparam->blocks[block];
    for (int i = 0; i < map->order; i++) {
        const int at = map->first + i;
        partials[i] = reparam_at_bound(reparam, x, at)
                          ? copysign(LIMITS[ARF_BLOCKS[block].kind], x[at])
                          : map->stretch * (1 - 2 / (elementary_exp(2 * x[at]) + 1));
    }
}

/* Writes the partial autocorrelations too, if the block is searched by them. */
static bool block_polynomial(const Reparam *reparam, const double *x, ArfBlockId block,
                             double *partials, double *a) {
    const BlockMap *map = &reparam->blocks[block];
    if (map->by_partials) {
        block_partials(reparam, x, block, partials);
        polynomial_from_partials(map->order, partials, a);
        return true;
    }
    model_polynomial(&reparam->fixed, block, map->order, a);
    for (int i = 0, at = map->first; i < map->order; i++) {
        a[i] = isnan(a[i]) ? x[at++] : a[i];
    }
    return map->count == 0 || is_admissible(block, map->order, a);
}

static bool set_model(const Reparam *reparam, const double *x, double (*partials)[ARF_MAX_ORDER],
                      ArfModel *model) {
    *model = reparam->fixed;
    if (reparam->d_free) {
        model->d = x[0];
    }
    bool admissible = true;
    for (ArfBlockId block = ARF_AR; block < ARF_BLOCK_COUNT; block++) {
        const BlockMap *map = &reparam->blocks[block];
        double a[ARF_MAX_ORDER];
        if (map->count > 0 && is_polynomial(block)) {
            admissible = block_polynomial(reparam, x, block, partials[block], a) && admissible;
            model_set_polynomial(model, block, a);
        } else if (map->count > 0) {
            model->values[ARF_BLOCKS[block].first] = expm1(x[map->first]);
        }
    }
    return admissible;
}

bool reparam_model(const Reparam *reparam, const double *x, ArfModel *model) {
    double partials[ARF_BLOCK_COUNT][ARF_MAX_ORDER];
    return set_model(reparam, x, partials, model);
}

/* The coefficients are linear in each partial autocorrelation. `rows` starts at the block's first.
 */
static void linearize_partials(const BlockMap *map, const ArfModel *model, ArfBlockId block,
                               double *partials, double (*rows)[MATRIX_CAPACITY]) {
    const double sign = ARF_BLOCKS[block].kind == ARF_MOVING_AVERAGE ? -1 : 1;
    const double *values = model->values + ARF_BLOCKS[block].first;
    for (int k = 0; k < map->order; k++) {
        const double partial = partials[k];
        double moved[ARF_MAX_ORDER];
        partials[k] += 1;
        polynomial_from_partials(map->order, partials, moved);
        partials[k] = partial;
        const double slope = map->stretch - partial * partial / map->stretch;
        for (int i = 0; i < map->order; i++) {
            rows[i][map->first + k] = (sign * moved[i] - values[i]) * slope;
        }
    }
}

bool reparam_linearize(const Reparam *reparam, const double *x, ArfModel *model, Matrix *jacobian) {
    double partials[ARF_BLOCK_COUNT][ARF_MAX_ORDER];
    const bool admissible = set_model(reparam, x, partials, model);
    int number = 0;
    for (ArfBlockId block = ARF_D; block < ARF_BLOCK_COUNT; block++) {
        const BlockMap *map = &reparam->blocks[block];
        const int first = ARF_BLOCKS[block].first;
        const int size = arf_block_size(model, block);
        const bool ratio = ARF_BLOCKS[block].coordinates == ARF_BY_LOG1P;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < reparam->dimension; j++) {
                jacobian->at[number + i][j] =
                    reparam->slots[j] != first + i ? 0 : (ratio ? 1 + model->values[first] : 1);
            }
        }
        if (map->by_partials) {
            linearize_partials(map, model, block, partials[block], jacobian->at + number);
        }
        number += size;
    }
    return admissible;
}

static void polynomial_point(const Reparam *reparam, const ArfModel *model, ArfBlockId block,
                             double *x) {
    const BlockMap *map = &reparam->blocks[block];
    double a[ARF_MAX_ORDER];
    model_polynomial(model, block, map->order, a);
    if (map->by_partials) {
        polynomial_to_partials(map->order, a, x + map->first);
        for (int at = map->first; at < map->first + map->order; at++) {
            x[at] = clamp(atanh(x[at] / map->stretch), reparam->lower[at], reparam->upper[at]);
        }
        return;
    }
    double fixed[ARF_MAX_ORDER];
    model_polynomial(&reparam->fixed, block, map->order, fixed);
    impose(map->order, fixed, a);
    for (int halving = 1; halving <= HALVINGS && !is_admissible(block, map->order, a); halving++) {
        for (int i = 0; i < map->order; i++) {
            a[i] = halving < HALVINGS ? (a[i] + map->anchor[i]) / 2 : map->anchor[i];
        }
    }
    for (int i = 0, at = map->first; i < map->order; i++) {
        if (isnan(fixed[i])) {
            x[at++] = a[i];
        }
    }
}

void reparam_point(const Reparam *reparam, const ArfModel *model, double *x) {
    if (reparam->d_free) {
        x[0] = clamp(model->d, reparam->lower[0], reparam->upper[0]);
    }
    for (ArfBlockId block = ARF_AR; block < ARF_BLOCK_COUNT; block++) {
        const BlockMap *map = &reparam->blocks[block];
        if (map->count > 0 && is_polynomial(block)) {
            polynomial_point(reparam, model, block, x);
        } else if (map->count > 0) {
            const double ratio =
                model->orders[block] > 0 ? model->values[ARF_BLOCKS[block].first] : 0;
            x[map->first] = log1p(clamp(ratio, 0, ARF_MAX_NOISE));
        }
    }
}

bool reparam_on_circle(const Reparam *reparam, const double *x, ArfBlockId block) {
    const BlockMap *map = &reparam->blocks[block];
    double partials[ARF_MAX_ORDER] = {0};
    if (map->by_partials) {
        block_partials(reparam, x, block, partials);
    } else if (map->count > 0) {
        double a[ARF_MAX_ORDER];
        block_polynomial(reparam, x, block, partials, a);
        polynomial_to_partials(map->order, a, partials);
    }
    /* Rounding can stop a local search just short of the AR bound, so twice the bound's gap counts
     * too. */
    const double least = map->by_partials ? 2 * LIMITS[ARF_BLOCKS[block].kind] - 1 : NEAR_CIRCLE;
    for (int i = 0; i < map->order; i++) {
        if (fabs(partials[i]) >= least) {
            return true;
        }
    }
    return false;
}
