/* Forecasts from the posterior over the candidates and d. */
#ifndef CORE_AUTO_MIXTURE_FORECAST_H
#define CORE_AUTO_MIXTURE_FORECAST_H

#include "core/auto/draws.h"
#include "core/forecast/predictive.h"

/* Replaces `predictive`, which may be zeroed. */
ArfStatus mixture_forecast(Space *space, const Mixture *mixture, Ahead ahead,
                           Predictive *predictive, ArfError *error);

#endif
