/* Matching `future_regressors` to the regressors of the series. */
#ifndef API_ROUTES_FUTURE_H
#define API_ROUTES_FUTURE_H

#include "api/routes/job.h"
#include "core/analyses/forecast.h"

/* The arrays live in the options' pile. */
bool future_build(Job *job, ArfFuture *future);

#endif
