/* The impulse response: how the forecasts change for a unit surprise in the last value. */
#ifndef CORE_FORECAST_RESPONSE_H
#define CORE_FORECAST_RESPONSE_H

#include "core/call/call.h"
#include "core/model/process.h"

/* At steps 0 to count - 1, for a standardised error of 1. Step 0 is then 1, unless there is added
 * noise, whose response is that after n values. */
ArfStatus impulse_response(const Process *process, size_t n, size_t count, double *response,
                           ArfError *error);

/* The first step from which the response stays within this share of its start, for four times as
 * long and two periods and 50 steps more. A later rise is that of a season that drifts, which says
 * nothing of a shock. INFINITY if there is no such step. */
double response_life(const double *response, size_t count, double share, size_t period);

#endif
