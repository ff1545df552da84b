/* The coordinates in which the free parameters are searched: a box, inside which every model is
 * stationary and invertible. */
#ifndef CORE_ESTIMATE_SPACE_H
#define CORE_ESTIMATE_SPACE_H

#include "core/model.h"

typedef enum { SIDE_AR, SIDE_MA, SIDE_COUNT } SideName;

/* A polynomial with no fixed coefficient is searched by its partial autocorrelations. One with some
 * fixed is searched by its other coefficients, and then not all of the box is admissible. */
typedef struct {
    int order;
    int first, count; /* Its coordinates. */
    bool by_partials;
    double anchor[ARF_MAX_ORDER]; /* An admissible polynomial, signed as polynomial.h has it. */
} Side;

typedef struct {
    ArfModel fixed; /* NaN where free. */
    bool d_free;    /* Then d is coordinate 0. */
    int dimension;
    int numbers[ARF_MAX_PARAMETERS]; /* The parameter behind each coordinate. */
    double lower[ARF_MAX_PARAMETERS], upper[ARF_MAX_PARAMETERS];
    double stretch;
    Side sides[SIDE_COUNT];
} Space;

/* For series of n values. Returns SIDE_COUNT, or the side that its fixed values leave with no
 * admissible polynomial. */
SideName space_init(Space *space, const ArfModel *fixed, double d_lower, double d_upper, size_t n);

/* False if the point is not admissible. */
bool space_model(const Space *space, const double *x, ArfModel *model);

/* An admissible point at or near a model, whose orders may be lower than the space's. */
void space_point(const Space *space, const ArfModel *model, double *x);

bool space_is_pinned(const Space *space, const double *x, int coordinate);

/* Whether the search has driven a root of this side to the unit circle. */
bool space_on_circle(const Space *space, const double *x, SideName side);

#endif
