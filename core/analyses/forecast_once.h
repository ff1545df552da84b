/* One fit, named or automatic, and all that is read from its predictive distribution. */
#ifndef CORE_ANALYSES_FORECAST_ONCE_H
#define CORE_ANALYSES_FORECAST_ONCE_H

#include "core/analyses/forecast.h"

/* Leaves out the backtest, and the answers of answers.h. */
ArfStatus forecast_once(const ArfSeries *series, const ArfSettings *settings,
                        const ArfFuture *future, const ArfControl *control, ArfForecast *forecast,
                        ArfError *error);

#endif
