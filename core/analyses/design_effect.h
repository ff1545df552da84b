/* How much correlation between pooled series raises the variance of their common d. */
#ifndef CORE_ANALYSES_DESIGN_EFFECT_H
#define CORE_ANALYSES_DESIGN_EFFECT_H

#include "core/call/call.h"

/* One series' errors, with a mean square of 1, and 0 where there is none. */
typedef struct {
    double *values;
    size_t n;
    size_t start;    /* The place of its first row among the rows of all the series. */
    size_t observed; /* The rows that have an error. */
} PooledErrors;

/* From errors of any scale that are NaN where there is none. It takes them over. */
PooledErrors pooled_errors(double *values, size_t n, size_t start);

/* At least 1. For k series of n rows whose errors have the correlations R, it is
 * (sum R_ij^2 - k (k - 1) / n) / k. */
double design_effect(const PooledErrors *series, size_t count, const ArfControl *control);

#endif
