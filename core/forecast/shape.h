/* The law of a forecast's error over its standard deviation, under an error model. It comes from
 * simulated paths with a fixed seed, so a reply can be repeated. */
#ifndef CORE_FORECAST_SHAPE_H
#define CORE_FORECAST_SHAPE_H

#include "core/call/call.h"
#include "core/forecast/future_errors.h"

enum { SHAPE_NODES = 81, SHAPE_MAX_STEPS = 32 };

/* Its quantiles at the probabilities of evenly spaced normal deviates, at a few steps ahead. They
 * change slowly from step to step, and are interpolated between those. */
typedef struct {
    size_t count;
    size_t steps[SHAPE_MAX_STEPS]; /* From 0. */
    double quantiles[SHAPE_MAX_STEPS][SHAPE_NODES];
    double law[SHAPE_NODES]; /* Of one standardised error. */
} ErrorShape;

/* For so many steps of a response. */
ArfStatus shape_simulate(const FutureErrors *future, const double *response, size_t steps,
                         const ArfControl *control, ErrorShape *shape);

/* The quantile at step h that has the probability of the normal deviate z, and its inverse. */
double shape_quantile(const ErrorShape *shape, size_t h, double z);
double shape_deviate(const ErrorShape *shape, size_t h, double quantile);

/* The same for one standardised error. */
double shape_shock(const ErrorShape *shape, double z);

size_t shape_memory(void);

#endif
