/* One request on its way through a route. */
#ifndef API_ROUTES_OPERATION_H
#define API_ROUTES_OPERATION_H

#include "api/report/report.h"

typedef struct {
    const ApiHost *host;
    ArfControl control;
    Options options;
    const Dataset *data; /* NULL for a simulation. */
    Buffer out;
    bool streamed; /* Part of the reply has already left. */
    Problem problem;
} Operation;

/* The routes. Each writes its reply to operation->out, or returns false with operation->problem. */
bool run_fit(Operation *operation);
bool run_batch(Operation *operation);
bool run_pool(Operation *operation);
bool run_rolling(Operation *operation);
bool run_select(Operation *operation);
bool run_forecast(Operation *operation);
bool run_simulate(Operation *operation);

/* Whether the route takes many series. */
bool operation_has_many(const Operation *operation);

/* The host's services, as the core takes them. */
ArfControl operation_control(Operation *operation);

/* A failure of the core as a problem. `series` is the one that it worked on, or NULL. */
void operation_explain(const Operation *operation, const ArfError *error, const InputSeries *series,
                       Problem *problem);

/* True for ARF_OK; otherwise operation->problem says why not. */
bool operation_check(Operation *operation, ArfStatus status, const ArfError *error,
                     const InputSeries *series);

Report operation_report(const Operation *operation, const InputSeries *series, const ArfFit *fit);

/* The end of a reply: the warnings and what was read for a terminal, and `input` and the closing
 * brace for JSON, whose warnings stand in each fit. `fit` is as warnings_text takes it. */
void operation_finish(Operation *operation, const ArfFit *fit);

#endif
