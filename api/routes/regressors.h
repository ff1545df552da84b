/* Which regressors a series is fitted with, and where their future values come from. */
#ifndef API_ROUTES_REGRESSORS_H
#define API_ROUTES_REGRESSORS_H

#include "api/routes/notice.h"

/* Whether any series ends in rows that have regressors and no value. */
bool regressors_have_future_rows(const Dataset *data);

/* Drops the regressors that the fit could not tell from the mean and, for a forecast, sets the
 * series' `future`. With `future_rows`, as the function above has it, one of many series that lacks
 * future values gets a problem of its own. */
bool regressors_settle(const Subject *subject, bool future_rows);

#endif
