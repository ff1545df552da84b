/* Forecasts from the posterior over the candidates and d. */
#ifndef CORE_AUTO_MIXTURE_FORECAST_H
#define CORE_AUTO_MIXTURE_FORECAST_H

#include "core/auto/mixture.h"
#include "core/likelihood/one_step/regression.h"

enum { MAX_FORECAST_DRAWS = 36 }; /* Models that forecast. */

/* Each array has `horizon` values, for the last of the steps ahead, in the series' own units. */
typedef struct {
    Ahead ahead;
    size_t horizon;
    double *median, *lower, *upper;
} MixtureForecast;

ArfStatus mixture_forecast(const Space *space, const Mixture *mixture,
                           const MixtureForecast *forecast, ArfError *error);

#endif
