/* The reparametrisation in which the free parameters are searched: a box, inside which every model
 * is stationary and invertible. */
#ifndef CORE_ESTIMATE_REPARAM_H
#define CORE_ESTIMATE_REPARAM_H

#include "core/math/matrix.h"
#include "core/model/settings.h"

/* A polynomial with no fixed coefficient is searched by its partial autocorrelations. One with some
 * fixed is searched by its other coefficients, and then not all of the box is admissible. */
typedef struct {
    int order;
    int first, count; /* Its coordinates. */
    bool by_partials;
    double stretch;
    double anchor[ARF_MAX_ORDER]; /* An admissible polynomial, signed as polynomial.h has it. */
} BlockMap;

typedef struct {
    ArfModel fixed;  /* NaN where free. */
    bool d_free;     /* Then d is coordinate 0. */
    bool d_held;     /* But a search leaves it where it starts. */
    bool with_prior; /* What is maximised includes the prior of core/estimate/prior.h. */
    int dimension;
    int slots[ARF_MAX_PARAMETERS]; /* The parameter behind each coordinate. */
    double lower[ARF_MAX_PARAMETERS], upper[ARF_MAX_PARAMETERS];
    BlockMap blocks[ARF_BLOCK_COUNT];
} Reparam;

/* For series of n values. Returns ARF_BLOCK_COUNT, or the block that its fixed values leave with no
 * admissible value. */
ArfBlockId reparam_init(Reparam *reparam, const ArfModel *fixed, double d_lower, double d_upper,
                        size_t n);

static inline bool reparam_moves_d(const Reparam *reparam) {
    return reparam->d_free && !reparam->d_held;
}

/* False if the point is not admissible. */
bool reparam_model(const Reparam *reparam, const double *x, ArfModel *model);

/* The same, with the derivative of each parameter, by number, along each coordinate. */
bool reparam_linearize(const Reparam *reparam, const double *x, ArfModel *model, Matrix *jacobian);

/* An admissible point at or near a model, whose orders may be lower than those of the box. */
void reparam_point(const Reparam *reparam, const ArfModel *model, double *x);

bool reparam_at_bound(const Reparam *reparam, const double *x, int coordinate);

/* Whether the search has driven a root of this block to the unit circle. */
bool reparam_on_circle(const Reparam *reparam, const double *x, ArfBlockId block);

#endif
