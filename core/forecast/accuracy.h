/* How well a forecast met the values that were held out from its fit. */
#ifndef CORE_FORECAST_ACCURACY_H
#define CORE_FORECAST_ACCURACY_H

#include "core/analyses/forecast.h"

/* A measure is NaN where it is undefined. */
typedef struct {
    size_t count;  /* Of the values that were compared. */
    size_t period; /* Of the naive forecast, which repeats the last season. */
    double mae, rmse;
    double smape; /* In percent, from 0 to 200. */
    /* Mean absolute errors, over that of the naive forecast one season ahead in the fitted values.
     */
    double mase, naive_mase;
    double coverage; /* The share inside the band. */
} ArfAccuracy;

/* `held` has `count` values, which may be missing. The first is `skip` steps after the series. */
ArfAccuracy arf_accuracy(const ArfSeries *series, const ArfSettings *settings, size_t skip,
                         const double *held, size_t count, const ArfForecast *forecast);

#endif
