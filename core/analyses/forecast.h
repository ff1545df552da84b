/* Fitting a series and forecasting it. */
#ifndef CORE_ANALYSES_FORECAST_H
#define CORE_ANALYSES_FORECAST_H

#include "core/forecast/accuracy.h"
#include "core/forecast/joint.h"
#include "core/results/fit.h"

typedef struct {
    /* Steps to pass over first, such as missing values trimmed from the end of the series. */
    size_t skip;
    size_t horizon;
    const double *const *regressors; /* As the series has them, with skip + horizon values each. */
    /* With a holdout, the series with the values that were held out. Otherwise NULL. */
    const ArfSeries *whole;
} ArfFuture;

/* The series without its last `count` values, and without the gaps before those, which the future
 * then passes over. The future points at `whole`. */
ArfSeries arf_hold_out(const ArfSeries *whole, size_t count, ArfFuture *future);

/* One holdout of a backtest. */
typedef struct {
    size_t first; /* The index of the first value that was held out. */
    ArfBand band; /* The other array follows band.estimate. */
    double *std_error;
    size_t period; /* Of its baseline. */
    AccuracySums sums;
    AccuracySums *by_step;
} ArfOrigin;

typedef struct {
    size_t steps; /* That were both forecast and held out. */
    size_t origin_count;
    ArfOrigin *origins; /* Oldest first. The last is the forecast itself. */
} ArfBacktest;

/* With a transform, mean is the transform's forecast carried back, the band is on the original
 * scale, and std_error is on the transform's. With a bootstrap, the band carries the error in d,
 * AR, MA and sigma2. For an automatic fit, mean is the mixture's median, and std_error is that of a
 * normal law whose band is as wide. Both are on the original scale. */
typedef struct {
    ArfFit fit;
    size_t horizon;
    double *mean, *std_error, *lower, *upper, *median, *expected;
    double *quantiles; /* For each probability, one for each step. */
    ArfJoint joint;
    ArfLimits limits;
    ArfBacktest backtest; /* With a holdout. */
} ArfForecast;

ArfStatus arf_forecast(const ArfSeries *series, const ArfSettings *settings,
                       const ArfFuture *future, const ArfControl *control, ArfForecast *forecast,
                       ArfError *error);
void arf_forecast_free(ArfForecast *forecast);

#endif
