/* The statistical thresholds of forecasts. */
#ifndef CORE_FORECAST_THRESHOLDS_H
#define CORE_FORECAST_THRESHOLDS_H

/* From so many residuals up, a band takes its shape from them. With 12 beyond each end of a 95%
 * band, their quantiles err about as much as a wrong symmetric law does. */
enum { ENOUGH_RESIDUALS = 500 };

/* A quantile with fewer residuals than this beyond it follows the fitted law's tail. */
static const double TAIL_RESIDUALS = 8;

/* A forecast is far if it lies so many times the series' range beyond it. A random walk does not go
 * so far in its own length once in a thousand times. */
static const double FAR_RANGES = 3;

/* Carried back from logarithms, Student's t has no finite mean. So in an expectation, heavy tails
 * end at this normal deviate, which has 1 in 10,000 beyond it. */
static const double FARTHEST_DEVIATE = 3.72;

#endif
