/* A partial autocorrelation is r = stretch * tanh(x), with a stretch of 1 + 3 / n. The likelihood
 * varies with log(1 - |r|) until 1 - |r| is near 1 / n, and linearly from there to the unit circle.
 * So does x, which keeps the likelihood near a quadratic and the circle at a finite distance. */
#include "core/estimate/space.h"

#include <math.h>

#include "core/math/polynomial.h"
#include "core/math/vector.h"

enum { SWEEPS = 300, HALVINGS = 30 };

/* An AR root must stay off the circle, and an MA root need not. */
static const double LIMITS[SIDE_COUNT] = {1 - 1e-6, 1};
static const double NEAR_CIRCLE = 1 - 1e-4;

static void read_side(const ArfModel *model, SideName name, int order, double *a) {
    const int given = name == SIDE_AR ? model->p : model->q;
    for (int i = 0; i < order; i++) {
        a[i] = i >= given ? 0 : (name == SIDE_AR ? model->ar[i] : -model->ma[i]);
    }
}

static bool is_admissible(SideName name, int order, const double *a) {
    double partials[ARF_MAX_ORDER];
    return name == SIDE_AR ? polynomial_to_partials(order, a, partials)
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
static bool find_anchor(SideName name, const double *fixed, Side *side) {
    const int order = side->order;
    double partials[ARF_MAX_ORDER] = {0};
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        polynomial_from_partials(order, partials, side->anchor);
        impose(order, fixed, side->anchor);
        if (is_admissible(name, order, side->anchor)) {
            return true;
        }
        for (int k = 0; side->count > 0 && k < order; k++) {
            /* At all zeros, only the fixed coefficients' own partials have any pull. */
            partials[k] += sweep == 0 ? 0.01 : 0;
            approach(order, fixed, k, 1 - 0.2 * exp(-0.03 * sweep), partials);
        }
    }
    return false;
}

static void add_coordinate(Space *space, int number, double lower, double upper) {
    space->numbers[space->dimension] = number;
    space->lower[space->dimension] = lower;
    space->upper[space->dimension++] = upper;
}

static bool add_side(Space *space, SideName name) {
    Side *side = &space->sides[name];
    side->order = name == SIDE_AR ? space->fixed.p : space->fixed.q;
    side->first = space->dimension;
    double fixed[ARF_MAX_ORDER];
    read_side(&space->fixed, name, side->order, fixed);
    for (int i = 0; i < side->order; i++) {
        side->count += isnan(fixed[i]) != 0;
    }
    side->by_partials = side->count == side->order;
    for (int i = 0; i < side->order; i++) {
        if (isnan(fixed[i])) {
            const double reach = side->by_partials ? atanh(LIMITS[name] / space->stretch)
                                                   : binomial(side->order, i + 1);
            add_coordinate(space, 1 + i + (name == SIDE_MA ? space->fixed.p : 0), -reach, reach);
        }
    }
    return find_anchor(name, fixed, side);
}

SideName space_init(Space *space, const ArfModel *fixed, double d_lower, double d_upper, size_t n) {
    *space = (Space){.fixed = *fixed, .d_free = isnan(fixed->d), .stretch = 1 + 3 / (double)n};
    if (space->d_free) {
        add_coordinate(space, 0, d_lower, d_upper);
    }
    if (!add_side(space, SIDE_AR)) {
        return SIDE_AR;
    }
    return add_side(space, SIDE_MA) ? SIDE_COUNT : SIDE_MA;
}

bool space_is_pinned(const Space *space, const double *x, int coordinate) {
    return x[coordinate] <= space->lower[coordinate] || x[coordinate] >= space->upper[coordinate];
}

static void side_partials(const Space *space, const double *x, SideName name, double *partials) {
    const Side *side = &space->sides[name];
    for (int i = 0; i < side->order; i++) {
        const int at = side->first + i;
        partials[i] = space_is_pinned(space, x, at) ? copysign(LIMITS[name], x[at])
                                                    : space->stretch * tanh(x[at]);
    }
}

static bool side_polynomial(const Space *space, const double *x, SideName name, double *a) {
    const Side *side = &space->sides[name];
    if (side->by_partials) {
        double partials[ARF_MAX_ORDER];
        side_partials(space, x, name, partials);
        polynomial_from_partials(side->order, partials, a);
        return true;
    }
    read_side(&space->fixed, name, side->order, a);
    for (int i = 0, at = side->first; i < side->order; i++) {
        a[i] = isnan(a[i]) ? x[at++] : a[i];
    }
    return side->count == 0 || is_admissible(name, side->order, a);
}

bool space_model(const Space *space, const double *x, ArfModel *model) {
    *model = space->fixed;
    if (space->d_free) {
        model->d = x[0];
    }
    const bool stationary = side_polynomial(space, x, SIDE_AR, model->ar);
    const bool invertible = side_polynomial(space, x, SIDE_MA, model->ma);
    polynomial_negate(model->q, model->ma, model->ma);
    return stationary && invertible;
}

static void side_point(const Space *space, const ArfModel *model, SideName name, double *x) {
    const Side *side = &space->sides[name];
    double a[ARF_MAX_ORDER];
    read_side(model, name, side->order, a);
    if (side->by_partials) {
        polynomial_to_partials(side->order, a, x + side->first);
        for (int at = side->first; at < side->first + side->order; at++) {
            x[at] = clamp(atanh(x[at] / space->stretch), space->lower[at], space->upper[at]);
        }
        return;
    }
    double fixed[ARF_MAX_ORDER];
    read_side(&space->fixed, name, side->order, fixed);
    impose(side->order, fixed, a);
    for (int halving = 1; halving <= HALVINGS && !is_admissible(name, side->order, a); halving++) {
        for (int i = 0; i < side->order; i++) {
            a[i] = halving < HALVINGS ? (a[i] + side->anchor[i]) / 2 : side->anchor[i];
        }
    }
    for (int i = 0, at = side->first; i < side->order; i++) {
        if (isnan(fixed[i])) {
            x[at++] = a[i];
        }
    }
}

void space_point(const Space *space, const ArfModel *model, double *x) {
    if (space->d_free) {
        x[0] = clamp(model->d, space->lower[0], space->upper[0]);
    }
    side_point(space, model, SIDE_AR, x);
    side_point(space, model, SIDE_MA, x);
}

bool space_on_circle(const Space *space, const double *x, SideName name) {
    const Side *side = &space->sides[name];
    double partials[ARF_MAX_ORDER] = {0};
    if (side->by_partials) {
        side_partials(space, x, name, partials);
    } else if (side->count > 0) {
        double a[ARF_MAX_ORDER];
        side_polynomial(space, x, name, a);
        polynomial_to_partials(side->order, a, partials);
    }
    /* Rounding can stop a climb just short of the AR wall, so twice the wall's gap counts too. */
    const double least = side->by_partials ? 2 * LIMITS[name] - 1 : NEAR_CIRCLE;
    for (int i = 0; i < side->order; i++) {
        if (fabs(partials[i]) >= least) {
            return true;
        }
    }
    return false;
}
