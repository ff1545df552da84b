/* The function g of the values that is modelled: g(y) follows the ARFIMA model. */
#ifndef CORE_MODEL_TRANSFORM_H
#define CORE_MODEL_TRANSFORM_H

#include <stdbool.h>

typedef enum {
    ARF_NO_TRANSFORM,
    ARF_LOG,
    ARF_SQRT,
    ARF_LOG1P,
    ARF_BOX_COX,
    ARF_TRANSFORM_COUNT
} ArfTransformKind;

typedef struct {
    ArfTransformKind kind;
    double
        lambda; /* Of Box and Cox, whose transform at 0 is the logarithm. 0 for any other kind. */
} ArfTransform;

typedef struct {
    const char *name; /* The option's word. */
    const char *noun; /* As in "ARFIMA(0,d,0) of the logarithm". */
    double (*forward)(double y, double lambda);
    double (*inverse)(double x,
                      double lambda); /* Past the range of g, the nearer end of its domain. */
    double (*log_slope)(double y, double lambda); /* log g'(y) */
    double edge;   /* The domain lies above this, and includes it if g is finite there. */
    bool jacobian; /* It is part of the reported likelihood. */
} ArfTransformTraits;

extern const ArfTransformTraits ARF_TRANSFORMS[ARF_TRANSFORM_COUNT];

double transform_forward(ArfTransform transform, double y);
double transform_inverse(ArfTransform transform, double x);

/* One value's term in the logarithm of the Jacobian. At the edge of the domain a root's slope is
 * infinite, so there it is the mean slope over the `resolution` to which the values are rounded. */
double transform_log_slope(ArfTransform transform, double y, double resolution);

/* True for a missing value too. */
bool transform_admits(ArfTransform transform, double y);

#endif
