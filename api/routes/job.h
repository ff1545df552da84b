/* One request on its way through a route. */
#ifndef API_ROUTES_JOB_H
#define API_ROUTES_JOB_H

#include "api/report/report.h"

typedef struct {
    const ApiHost *host;
    ArfControl control;
    Options options;
    const Dataset *data; /* NULL for a simulation. */
    Buffer out;
    bool streamed; /* Part of the reply has already left. */
    Problem problem;
} Job;

/* The routes. Each writes its reply to job->out, or returns false with job->problem. */
bool run_fit(Job *job);
bool run_batch(Job *job);
bool run_pool(Job *job);
bool run_rolling(Job *job);
bool run_select(Job *job);
bool run_forecast(Job *job);
bool run_simulate(Job *job);

/* The host's services, as the core takes them. */
ArfControl job_control(Job *job);

/* A failure of the core as a problem. `series` is the one that it worked on, or NULL. */
void job_explain(const Job *job, const ArfError *error, const InputSeries *series,
                 Problem *problem);

/* True for ARF_OK; otherwise job->problem says why not. */
bool job_check(Job *job, ArfStatus status, const ArfError *error, const InputSeries *series);

Report job_report(const Job *job, const InputSeries *series, const ArfFit *fit);

/* The end of a reply: the warnings and what was read for a terminal, and `input` and the closing
 * brace for JSON, whose warnings stand in each fit. */
void job_finish(Job *job, unsigned warnings);

#endif
