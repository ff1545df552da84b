/* How well a forecast met the values that were held out from its fit. */
#ifndef CORE_FORECAST_ACCURACY_H
#define CORE_FORECAST_ACCURACY_H

#include "core/model/settings.h"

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

typedef struct {
    size_t horizon;
    const double *median, *lower, *upper;
} ForecastBand;

/* The first `fitted` values of the series were fitted, and the band starts `skip` steps after them.
 * A value that is missing or named as an outlier counts nowhere. */
ArfAccuracy accuracy_of(const ArfSeries *whole, size_t fitted, size_t skip,
                        const ArfSettings *settings, ForecastBand band);

#endif
