#ifndef CORE_POSTESTIMATION_DRAW_H
#define CORE_POSTESTIMATION_DRAW_H

#include <stdint.h>

#include "core/call/call.h"
#include "core/model/error_model.h"
#include "core/model/process.h"

typedef struct {
    uint64_t seed;
    uint64_t first, count; /* The streams, one for each series. */
    double shape;
    /* For the wild bootstrap: n errors, which get random signs. A NaN is drawn as usual. */
    const double *errors;
    /* Unless this is NULL, errors follow it without its centre, and start from a variance of 1. */
    const ArfErrorModel *model;
} Streams;

/* Exact draws of n values each, with zero mean and unit innovation variance, and no burn-in. From
 * d = 0.5 up, the running sums start at zero. */
ArfStatus draw_series(const Process *process, size_t n, Streams streams, const ArfControl *control,
                      double *values, ArfError *error);

#endif
