/* What a forecast of one series works on: the values to fit, those that are held out, and the
 * regressors ahead. */
#ifndef API_ROUTES_OUTLOOK_H
#define API_ROUTES_OUTLOOK_H

#include "api/report/forecast.h"
#include "api/routes/operation.h"

/* The arrays live in the options' arena. A series that is too short for the holdout gets
 * outlook->series.problem. Any other fault is the operation's, and the result is then false. */
bool outlook_build(Operation *operation, const InputSeries *series, Outlook *outlook);

/* For a route with one series, whose problem is then the operation's. */
bool outlook_build_one(Operation *operation, Outlook *outlook);

#endif
