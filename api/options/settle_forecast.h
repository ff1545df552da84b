/* How the options of a forecast and of its holdout agree with each other. */
#ifndef API_OPTIONS_SETTLE_FORECAST_H
#define API_OPTIONS_SETTLE_FORECAST_H

#include "api/options/table.h"

bool settle_forecast(Options *options, Problem *problem);

#endif
