/* The function g of the values that is modelled: g(y) follows the ARFIMA model. */
#ifndef CORE_MODEL_TRANSFORM_H
#define CORE_MODEL_TRANSFORM_H

#include <stdbool.h>

typedef enum { ARF_NO_TRANSFORM, ARF_LOG, ARF_TRANSFORM_COUNT } ArfTransformKind;

typedef struct {
    ArfTransformKind kind;
} ArfTransform;

typedef struct {
    const char *name; /* The option's word. */
    const char *noun; /* As in "ARFIMA(0,d,0) of the logarithm". */
    double (*forward)(double y);
    double (*inverse)(double x);
    double (*log_slope)(double y); /* log g'(y) */
    double domain_edge;            /* The values lie above it. */
} ArfTransformTraits;

extern const ArfTransformTraits ARF_TRANSFORMS[ARF_TRANSFORM_COUNT];

double transform_forward(ArfTransform transform, double y);
double transform_inverse(ArfTransform transform, double x);

/* One value's term in the logarithm of the Jacobian. */
double transform_log_slope(ArfTransform transform, double y);

/* True for a missing value too. */
bool transform_admits(ArfTransform transform, double y);

#endif
