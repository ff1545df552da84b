/* A group's workspace is made anew for each step, so that ten thousand groups need no more memory
 * than a few. Only each group's modes are kept in between, as hints. */
#include "core/analyses/pool.h"

#include <math.h>
#include <stdlib.h>

#include "core/after/describe.h"
#include "core/analyses/tasks.h"
#include "core/inference/report.h"
#include "core/math/special.h"
#include "core/math/vector.h"

enum { SCAN_POINTS = 11 };

static const double PROFILE_TOLERANCE = 1e-8;

typedef struct {
    size_t first, count; /* In the job's sorted series. */
    unsigned failed;
    double profile;
} Group;

typedef struct {
    const ArfSettings *settings;
    const ArfControl *control;
    ArfPool *pool;
    ArfSeries *series; /* Sorted by group. */
    size_t *places;    /* Of each in the input. */
    Group *groups;
    BoundChoice choice; /* Its d_max is the bound being tried, and later the chosen one. */
    double common_d;
    ArfStatus status; /* Of the search for the common d. */
    ArfError *error;
} Job;

static ArfStatus start(const Job *job, size_t index, Problem *problem, ArfError *error) {
    const Group *group = &job->groups[index];
    const ArfStatus status = problem_init(problem, job->series + group->first, group->count,
                                          job->settings, job->control, error);
    if (status == ARF_INVALID) {
        error->member = job->places[group->first + error->member - 1] + 1;
    }
    const ArfFit *fit = &job->pool->groups[index];
    for (size_t i = 0; i < fit->mode_count; i++) {
        hints_add(&problem->hints, &fit->modes[i].model);
    }
    return status == ARF_OK ? problem_set_bound(problem, job->choice.d_max) : status;
}

static ArfStatus judge_group(void *argument, size_t index, ArfError *error) {
    const Job *job = argument;
    Problem problem;
    ArfStatus status = start(job, index, &problem, error);
    if (status == ARF_OK) {
        status = bound_judge(&problem, job->choice.d_max, &job->groups[index].failed, error);
    }
    if (status == ARF_OK && problem.solved) {
        status = report_estimates(&problem, &job->choice, &job->pool->groups[index]);
    }
    problem_free(&problem);
    return status;
}

static ArfStatus judge(void *context, double d_max, unsigned *failed, ArfError *error) {
    Job *job = context;
    job->choice.d_max = d_max;
    const ArfStatus status =
        tasks_run(job->control, job->pool->group_count, judge_group, job, error);
    for (size_t i = 0; i < job->pool->group_count; i++) {
        *failed |= job->groups[i].failed;
    }
    return status;
}

static ArfStatus report_members(const Job *job, size_t index, Problem *problem, ArfError *error) {
    const Group *group = &job->groups[index];
    ArfFit *shared = &job->pool->groups[index];
    objective_value(&problem->objective, &shared->model);
    objective_keep_only_data(&problem->objective);
    shared->sigma2 = NAN;
    ArfStatus status = problem_status(problem);
    for (size_t i = 0; status == ARF_OK && i < group->count; i++) {
        const Member *member = &problem->objective.members[i];
        ArfFit *fit = &job->pool->members[job->places[group->first + i]];
        fit->model = shared->model;
        fit->n = member->data.n;
        fit->n_missing = member->data.gap_count;
        fit->sigma2 = member->last.sigma2;
        fit->log_likelihood = isnan(shared->log_likelihood) ? NAN : member->last.value;
        status = describe_series(&member->data, job->settings, job->control, fit, error);
        shared->warnings |= fit->warnings;
    }
    return status;
}

static ArfStatus fit_group(void *argument, size_t index, ArfError *error) {
    const Job *job = argument;
    Problem problem;
    ArfStatus status = start(job, index, &problem, error);
    status = status == ARF_OK ? problem_finish(&problem, error) : status;
    if (status == ARF_OK) {
        status = report_inference(&problem, &job->choice, &job->pool->groups[index], error);
    }
    status = status == ARF_OK ? report_members(job, index, &problem, error) : status;
    problem_free(&problem);
    return status;
}

static ArfStatus profile_group(void *argument, size_t index, ArfError *error) {
    const Job *job = argument;
    Problem problem;
    const ArfStatus status = start(job, index, &problem, error);
    if (status == ARF_OK) {
        ArfModel fixed = job->settings->model;
        ArfModel best;
        fixed.d = job->common_d;
        job->groups[index].profile =
            problem_constrained(&problem, &fixed, &problem.hints, PROFILE_TOLERANCE, &best);
    }
    problem_free(&problem);
    return status;
}

/* The log of the likelihood ratio of one d for all groups. A LineFunction. */
static double common_log_ratio(double d, void *argument) {
    Job *job = argument;
    job->common_d = d;
    if (job->status == ARF_OK) {
        job->status =
            tasks_run(job->control, job->pool->group_count, profile_group, job, job->error);
    }
    double total = 0;
    for (size_t i = 0; job->status == ARF_OK && i < job->pool->group_count; i++) {
        total += job->groups[i].profile - job->pool->groups[i].log_likelihood;
    }
    return job->status == ARF_OK ? total : -INFINITY;
}

/* The best common d lies among the groups' modes. A scan finds its neighbourhood. */
static ArfStatus test_equal_d(Job *job) {
    ArfPool *pool = job->pool;
    double from = INFINITY;
    double to = -INFINITY;
    for (size_t i = 0; i < pool->group_count; i++) {
        for (size_t j = 0; j < pool->groups[i].mode_count; j++) {
            from = fmin(from, pool->groups[i].modes[j].model.d);
            to = fmax(to, pool->groups[i].modes[j].model.d);
        }
    }
    const double step = fmax(to - from, 1e-3) / (SCAN_POINTS - 3);
    double x[SCAN_POINTS];
    double values[SCAN_POINTS];
    int best = 0;
    for (int i = 0; i < SCAN_POINTS; i++) {
        x[i] = clamp(from + (i - 1) * step, job->settings->d_min, highest_d(job->choice.d_max));
        values[i] = common_log_ratio(x[i], job);
        best = values[i] > values[best] ? i : best;
    }
    if (best > 0 && best + 1 < SCAN_POINTS &&
        !line_maximum(common_log_ratio, job, 1e-6, x + best - 1, values + best - 1)) {
        return ARF_NO_MEMORY;
    }
    const double statistic = fmax(-2 * values[best], 0);
    const double p = chi_squared_tail(statistic, pool->equal_d_df);
    pool->common_d = x[best];
    pool->equal_d = (ArfStatistic){statistic, p};
    pool->equal_d_verdict = p < job->settings->alpha ? ARF_REJECTED : ARF_NOT_REJECTED;
    return job->status;
}

static void sort_by_group(const ArfPoolInput *input, Job *job) {
    for (size_t i = 0; i < input->series_count; i++) {
        job->groups[input->group_of[i]].count++;
    }
    size_t first = 0;
    for (size_t g = 0; g < input->group_count; g++) {
        job->groups[g].first = first;
        first += job->groups[g].count;
        job->groups[g].count = 0;
    }
    for (size_t i = 0; i < input->series_count; i++) {
        Group *group = &job->groups[input->group_of[i]];
        job->series[group->first + group->count] = input->series[i];
        job->places[group->first + group->count++] = i;
    }
}

static ArfStatus run(Job *job, ArfError *error) {
    const ArfSettings *settings = job->settings;
    BoundChoice choice;
    ArfStatus status = bound_choose(settings, judge, job, &choice, error);
    job->choice = choice;
    if (status == ARF_OK) {
        status = tasks_run(job->control, job->pool->group_count, fit_group, job, error);
    }
    const bool testable =
        job->pool->group_count > 1 && isnan(settings->model.d) && settings->method != ARF_GMD;
    return status == ARF_OK && testable ? test_equal_d(job) : status;
}

ArfStatus arf_pool(const ArfPoolInput *input, const ArfSettings *settings,
                   const ArfControl *control, ArfPool *pool, ArfError *error) {
    *pool = (ArfPool){
        .equal_d = {NAN, NAN}, .equal_d_df = (int)input->group_count - 1, .common_d = NAN};
    ArfStatus status = arf_check_settings(settings, error);
    if (status != ARF_OK) {
        return status;
    }
    if (input->series_count == 0 || input->group_count == 0) {
        return arf_invalid(error, "empty_series", "series", "There is no series to pool.");
    }
    pool->groups = calloc(input->group_count, sizeof(ArfFit));
    pool->members = calloc(input->series_count, sizeof(ArfFit));
    Job job = {.settings = settings,
               .control = control,
               .pool = pool,
               .series = calloc(input->series_count, sizeof(ArfSeries)),
               .places = calloc(input->series_count, sizeof(size_t)),
               .groups = calloc(input->group_count, sizeof(Group)),
               .error = error};
    status = ARF_NO_MEMORY;
    if (pool->groups && pool->members && job.series && job.places && job.groups) {
        pool->group_count = input->group_count;
        pool->series_count = input->series_count;
        sort_by_group(input, &job);
        status = run(&job, error);
    }
    free(job.series);
    free(job.places);
    free(job.groups);
    return status;
}

void arf_pool_free(ArfPool *pool) {
    if (pool) {
        for (size_t i = 0; i < pool->group_count; i++) {
            arf_fit_free(&pool->groups[i]);
        }
        for (size_t i = 0; i < pool->series_count; i++) {
            arf_fit_free(&pool->members[i]);
        }
        free(pool->groups);
        free(pool->members);
        *pool = (ArfPool){0};
    }
}
