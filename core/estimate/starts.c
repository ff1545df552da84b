#include "core/estimate/starts.h"

#include <math.h>

#include "core/math/polynomial.h"
#include "core/math/vector.h"

/* The first partial autocorrelation of the AR and of the MA polynomial. Equal ones cancel. */
static const double GRID[][SIDE_COUNT] = {
    {0, 0},        {0.8, 0},     {0.98, 0},    {-0.7, 0},     {0, 0.8},   {0, 0.98},
    {0, -0.7},     {0.5, 0.9},   {0.9, 0.5},   {0.95, 0.85},  {0.8, 0.7}, {-0.8, -0.7},
    {-0.9, -0.97}, {-0.6, 0.95}, {0.95, -0.6}, {-0.97, -0.9},
};

enum { GRID_SIZE = sizeof GRID / sizeof *GRID, SPREAD_PER_TERM = 6, ANGLES = 12 };

static void set_polynomials(const Space *space, double partials[SIDE_COUNT][ARF_MAX_ORDER],
                            ArfModel *start) {
    start->p = space->fixed.p;
    start->q = space->fixed.q;
    polynomial_from_partials(start->p, partials[SIDE_AR], start->ar);
    polynomial_from_partials(start->q, partials[SIDE_MA], start->ma);
    polynomial_negate(start->q, start->ma, start->ma);
}

/* Takes the grid's rows in turn, but for those that set a side which has nothing free. */
static bool take_grid(const Space *space, int *index, double partials[SIDE_COUNT][ARF_MAX_ORDER]) {
    for (int row = 0; row < GRID_SIZE; row++) {
        const bool usable = (GRID[row][SIDE_AR] == 0 || space->sides[SIDE_AR].count > 0) &&
                            (GRID[row][SIDE_MA] == 0 || space->sides[SIDE_MA].count > 0);
        if (usable && (*index)-- == 0) {
            partials[SIDE_AR][0] = GRID[row][SIDE_AR];
            partials[SIDE_MA][0] = GRID[row][SIDE_MA];
            return true;
        }
    }
    return false;
}

/* Complex pairs that nearly cancel, at angles round the circle. */
static bool take_pair(const Space *space, int *index, double partials[SIDE_COUNT][ARF_MAX_ORDER]) {
    if (space->sides[SIDE_AR].count < 2 || space->sides[SIDE_MA].count < 2) {
        return false;
    }
    if (*index >= ANGLES) {
        *index -= ANGLES;
        return false;
    }
    partials[SIDE_AR][0] = partials[SIDE_MA][0] = cos(M_PI * (*index + 0.5) / ANGLES);
    partials[SIDE_AR][1] = -0.8;
    partials[SIDE_MA][1] = -0.85;
    return true;
}

/* Kronecker's sequence, for the higher lags. */
static bool take_spread(const Space *space, int index, double partials[SIDE_COUNT][ARF_MAX_ORDER]) {
    static const double PRIMES[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53};
    int terms = 0;
    for (int side = 0; side < SIDE_COUNT; side++) {
        const int order = space->sides[side].order;
        terms += order > 1 ? space->sides[side].count : 0;
        for (int i = 0; i < order; i++) {
            const double share = fmod((index + 1) * sqrt(PRIMES[2 * i + side]), 1);
            partials[side][i] = (2 * share - 1) * (i < 2 ? 0.95 : 0.6);
        }
    }
    return index < SPREAD_PER_TERM * terms;
}

bool starts_scan(const Space *space, int index, bool thorough, ArfModel *start) {
    double partials[SIDE_COUNT][ARF_MAX_ORDER] = {{0}};
    const bool found =
        take_grid(space, &index, partials) ||
        (thorough && (take_pair(space, &index, partials) || take_spread(space, index, partials)));
    set_polynomials(space, partials, start);
    return found;
}

/* The way back: a root near 1 goes into d. Such a root shows as a first partial near 1. */
static bool absorb_root(const Space *space, SideName side, ArfModel *alias) {
    double partials[SIDE_COUNT][ARF_MAX_ORDER] = {{0}};
    polynomial_negate(alias->q, alias->ma, alias->ma);
    polynomial_to_partials(alias->p, alias->ar, partials[SIDE_AR]);
    polynomial_to_partials(alias->q, alias->ma, partials[SIDE_MA]);
    if (space->sides[side].count == 0 || partials[side][0] < 0.8) {
        return false;
    }
    alias->d += side == SIDE_AR ? 1 : -1;
    polynomial_negate(ARF_MAX_ORDER - 1, partials[side] + 1, partials[side]);
    partials[side][ARF_MAX_ORDER - 1] = 0;
    set_polynomials(space, partials, alias);
    return true;
}

/* Adds `count` roots, each `distance` / n from the circle, on the side of that distance's sign. */
static bool add_roots(const Space *space, SideName side, int count, double distance, size_t n,
                      ArfModel *alias) {
    if (count > space->sides[side].count) {
        return false;
    }
    polynomial_negate(alias->q, alias->ma, alias->ma);
    double *a = side == SIDE_AR ? alias->ar : alias->ma;
    const int order = space->sides[side].order;
    double partials[ARF_MAX_ORDER];
    if (count > 0) {
        /* The highest partial autocorrelations make room. */
        polynomial_to_partials(order, a, partials);
        vector_fill(partials + order - count, (size_t)count, 0);
        polynomial_from_partials(order, partials, a);
    }
    const double root = copysign(exp(-fabs(distance) / (double)n), distance);
    for (int added = 0; added < count; added++) {
        polynomial_multiply(1, &root, 0, (size_t)order, a);
        a[0] += root;
    }
    polynomial_negate(alias->q, alias->ma, alias->ma);
    return true;
}

bool starts_alias(const Space *space, const ArfModel *model, int index, size_t n, ArfModel *alias) {
    static const struct {
        int counts[SIDE_COUNT];
        double distances[SIDE_COUNT];
        double shift; /* In d. */
    } ROUTES[] = {{{0, 1}, {0, 3}, 1},  {{1, 0}, {3, 0}, -1},  {{0, 2}, {0, 3}, 2},
                  {{2, 0}, {3, 0}, -2}, {{1, 1}, {15, 1}, 0},  {{1, 1}, {-8, -1}, 0},
                  {{1, 1}, {1, 10}, 0}, {{1, 1}, {-1, -5}, 0}, {{0, 1}, {0, -1}, 0},
                  {{0, 1}, {0, 1}, 0}};
    enum { ROUTE_COUNT = sizeof ROUTES / sizeof *ROUTES };
    _Static_assert(ROUTE_COUNT + SIDE_COUNT + 1 == ALIAS_COUNT, "each alias has a way");
    *alias = *model;
    if (index == ALIAS_COUNT - 1) {
        alias->p = alias->q = 0;
        return true;
    }
    if (index >= ROUTE_COUNT) {
        return absorb_root(space, (SideName)(index - ROUTE_COUNT), alias);
    }
    alias->d += ROUTES[index].shift;
    bool fits = true;
    for (SideName side = SIDE_AR; side < SIDE_COUNT; side++) {
        fits = fits && add_roots(space, side, ROUTES[index].counts[side],
                                 ROUTES[index].distances[side], n, alias);
    }
    return fits;
}
