/* A group's workspace is made anew for each step, so that ten thousand groups need no more memory
 * than a few. Only each group's modes are kept in between, as warm starts. */
#include "core/analyses/pool.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/analyses/answers.h"
#include "core/analyses/design_effect.h"
#include "core/call/tasks.h"
#include "core/checks/checks.h"
#include "core/checks/cross_checks.h"
#include "core/estimate/validate.h"
#include "core/inference/error_parameters.h"
#include "core/inference/report.h"
#include "core/inference/sandwich.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/special.h"
#include "core/math/vector.h"
#include "core/postestimation/describe.h"

enum { SCAN_POINTS = 11 };

static const double PROFILE_TOLERANCE = 1e-8;
/* A design effect from here up widens an interval by a tenth, and gets a warning. */
static const double CORRELATED = 1.2;

typedef struct {
    size_t first, count; /* In the pooling's sorted series. */
    unsigned failed;
    double profile;
} Group;

typedef struct {
    const ArfSettings *settings;
    const ArfControl *control;
    ArfPool *pool;
    ArfSeries *series;    /* Sorted by group. */
    size_t *places;       /* Of each in the input. */
    const size_t *starts; /* In the input's order. */
    PooledErrors *errors; /* Sorted by group. */
    Group *groups;
    BoundChoice choice; /* Its d_max is the bound being tried, and later the chosen one. */
    double common_d;
    ArfStatus status; /* Of the search for the common d. */
    ArfError *error;
} Pooling;

static ArfStatus start(const Pooling *pooling, size_t index, Estimation *estimation,
                       ArfError *error) {
    const Group *group = &pooling->groups[index];
    const ArfStatus status =
        estimation_init(estimation, pooling->series + group->first, group->count, pooling->settings,
                        pooling->control, error);
    if (status == ARF_INVALID) {
        error->member = pooling->places[group->first + error->member - 1] + 1;
    }
    const ArfFit *fit = &pooling->pool->groups[index];
    for (size_t i = 0; i < fit->mode_count; i++) {
        warm_starts_add(&estimation->warm, &fit->modes[i].model);
    }
    if (status != ARF_OK) {
        return status;
    }
    return estimation_set_bound(estimation, pooling->choice.d_max);
}

static ArfStatus judge_group(void *argument, size_t index, ArfError *error) {
    const Pooling *pooling = argument;
    Estimation estimation;
    ArfStatus status = start(pooling, index, &estimation, error);
    if (status == ARF_OK) {
        status =
            bound_judge(&estimation, pooling->choice.d_max, &pooling->groups[index].failed, error);
    }
    if (status == ARF_OK && estimation.solved) {
        status =
            report_estimates(&estimation, &pooling->choice, &pooling->pool->groups[index], error);
    }
    estimation_free(&estimation);
    return status;
}

static ArfStatus judge(void *context, double d_max, unsigned *failed, ArfError *error) {
    Pooling *pooling = context;
    pooling->choice.d_max = d_max;
    const ArfStatus status =
        tasks_run(pooling->control, pooling->pool->group_count, judge_group, pooling, error);
    for (size_t i = 0; i < pooling->pool->group_count; i++) {
        *failed |= pooling->groups[i].failed;
    }
    return status;
}

static ArfStatus report_members(const Pooling *pooling, size_t index, Estimation *estimation,
                                ArfError *error) {
    const Group *group = &pooling->groups[index];
    ArfFit *shared = &pooling->pool->groups[index];
    objective_value(&estimation->objective, &shared->model);
    objective_keep_only_data(&estimation->objective);
    shared->sigma2 = NAN;
    ArfStatus status = estimation_status(estimation);
    for (size_t i = 0; status == ARF_OK && i < group->count; i++) {
        const Member *member = &estimation->objective.members[i];
        ArfFit *fit = &pooling->pool->members[pooling->places[group->first + i]];
        fit->model = shared->model;
        fit->errors = pooling->settings->errors;
        fit->covariance = shared->covariance;
        memcpy(fit->parameters, shared->parameters, sizeof fit->parameters);
        fit->n = member->data.n;
        fit->n_missing = member->data.gap_count;
        fit->sigma2 = member->last.sigma2;
        if (estimation->objective.layered) {
            error_parameters_report(member, pooling->settings->level, fit);
        }
        fit->log_likelihood = isnan(shared->log_likelihood) ? NAN : member->last.value;
        status = describe_series(&member->data, pooling->settings, pooling->control, fit, error);
        if (status == ARF_OK) {
            status =
                cross_checks_run(&member->data, pooling->settings, pooling->control, fit, error);
        }
        if (status == ARF_OK) {
            status = answers_add_sections(&pooling->series[group->first + i], NULL,
                                          pooling->settings, pooling->control, fit, error);
        }
        if (status == ARF_INVALID) {
            error->member = pooling->places[group->first + i] + 1;
        }
        shared->warnings |= fit->warnings;
    }
    return status;
}

static ArfStatus check_group(const Pooling *pooling, size_t index, const Estimation *estimation) {
    const Group *group = &pooling->groups[index];
    CheckedMember *members = calloc(group->count, sizeof *members);
    if (!members) {
        return ARF_NO_MEMORY;
    }
    for (size_t i = 0; i < group->count; i++) {
        const size_t place = pooling->places[group->first + i];
        members[i] = (CheckedMember){&estimation->objective.members[i].data,
                                     &pooling->pool->members[place], place + 1};
    }
    const ArfStatus status = checks_run_group(members, group->count, pooling->settings,
                                              pooling->control, &pooling->pool->groups[index]);
    free(members);
    return status;
}

/* Multiplies the variance ratios by the group's design effect. A lone series has no errors to keep.
 */
static ArfStatus allow_for_correlation(const Pooling *pooling, size_t index, Estimation *estimation,
                                       double *effect, ArfError *error) {
    const Group *group = &pooling->groups[index];
    const ArfModel model = estimation_model(estimation, 0);
    PooledErrors *errors = pooling->errors + group->first;
    for (size_t i = 0; pooling->pool->series_count > 1 && i < group->count; i++) {
        const Data *data = &estimation->objective.members[i].data;
        double *values = errors[i].values = vector_new(data->n);
        const ArfStatus status =
            values ? residuals_of_model(data, &model, pooling->control, values, error)
                   : ARF_NO_MEMORY;
        if (status != ARF_OK) {
            return status;
        }
        errors[i] =
            pooled_errors(values, data->n, pooling->starts[pooling->places[group->first + i]]);
    }
    *effect = design_effect(errors, group->count, pooling->control);
    vector_scale(*effect, ARF_MAX_PARAMETERS, estimation->variance_ratios);
    /* The confidence set is now deeper, and may hold modes that the search gave up on. */
    if (*effect >= CORRELATED && estimation->reparam.dimension > 1) {
        warm_starts_add(&estimation->warm, &model);
        estimation->solved = false;
    }
    return estimation_finish(estimation, error);
}

static ArfStatus fit_group(void *argument, size_t index, ArfError *error) {
    const Pooling *pooling = argument;
    Estimation estimation;
    ArfStatus status = start(pooling, index, &estimation, error);
    if (status == ARF_OK) {
        status = estimation_finish(&estimation, error);
    }
    if (status == ARF_OK) {
        status = sandwich_apply(&estimation, error);
    }
    ArfFit *fit = &pooling->pool->groups[index];
    double effect = 1;
    if (status == ARF_OK) {
        status = allow_for_correlation(pooling, index, &estimation, &effect, error);
    }
    if (status == ARF_OK) {
        status = report_inference(&estimation, &pooling->choice, fit, error);
    }
    fit->design_effect = effect;
    fit->warnings |= effect >= CORRELATED ? ARF_WARN_CORRELATED_SERIES : 0;
    if (status == ARF_OK) {
        status = report_members(pooling, index, &estimation, error);
    }
    if (status == ARF_OK && pooling->settings->checks) {
        status = check_group(pooling, index, &estimation);
    }
    estimation_free(&estimation);
    return status;
}

static ArfStatus profile_group(void *argument, size_t index, ArfError *error) {
    const Pooling *pooling = argument;
    Estimation estimation;
    const ArfStatus status = start(pooling, index, &estimation, error);
    if (status == ARF_OK) {
        ArfModel fixed = pooling->settings->model;
        ArfModel best;
        fixed.d = pooling->common_d;
        pooling->groups[index].profile = estimation_constrained(
            &estimation, &fixed, &estimation.warm, PROFILE_TOLERANCE, false, &best);
    }
    estimation_free(&estimation);
    return status;
}

/* The log of the likelihood ratio of one d for all groups. A LineFunction. */
static double common_log_ratio(double d, void *argument) {
    Pooling *pooling = argument;
    pooling->common_d = d;
    if (pooling->status == ARF_OK) {
        pooling->status = tasks_run(pooling->control, pooling->pool->group_count, profile_group,
                                    pooling, pooling->error);
    }
    double total = 0;
    for (size_t i = 0; pooling->status == ARF_OK && i < pooling->pool->group_count; i++) {
        const ArfFit *fit = &pooling->pool->groups[i];
        total += (pooling->groups[i].profile - fit->log_likelihood) * fit->design_effect /
                 fit->variance_ratio;
    }
    return pooling->status == ARF_OK ? total : -INFINITY;
}

/* The mean of the likelihood ratio under one d, over its degrees of freedom. Correlation within
 * groups raises it, and correlation between them lowers it again. It is never taken below 1. */
static double equal_d_effect(const Pooling *pooling) {
    const ArfPool *pool = pooling->pool;
    double within = 0;
    for (size_t i = 0; i < pool->group_count; i++) {
        within += pool->groups[i].design_effect;
    }
    const double overall = design_effect(pooling->errors, pool->series_count, pooling->control);
    return fmax((within - overall) / pool->equal_d_df, 1);
}

/* The best common d lies among the groups' modes. A scan finds its neighbourhood. */
static ArfStatus test_equal_d(Pooling *pooling) {
    ArfPool *pool = pooling->pool;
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
        x[i] = clamp(from + (i - 1) * step, pooling->settings->d_min,
                     highest_d(pooling->choice.d_max));
        values[i] = common_log_ratio(x[i], pooling);
        best = values[i] > values[best] ? i : best;
    }
    if (best > 0 && best + 1 < SCAN_POINTS &&
        !line_maximum(common_log_ratio, pooling, 1e-6, x + best - 1, values + best - 1)) {
        return ARF_NO_MEMORY;
    }
    const double statistic = fmax(-2 * values[best], 0) / equal_d_effect(pooling);
    const double p = chi_squared_tail(statistic, pool->equal_d_df);
    pool->common_d = x[best];
    pool->equal_d = (ArfStatistic){statistic, p};
    pool->equal_d_verdict = p < pooling->settings->alpha ? ARF_REJECTED : ARF_NOT_REJECTED;
    return pooling->status;
}

static void sort_by_group(const ArfPoolInput *input, Pooling *pooling) {
    for (size_t i = 0; i < input->series_count; i++) {
        pooling->groups[input->group_of[i]].count++;
    }
    size_t first = 0;
    for (size_t g = 0; g < input->group_count; g++) {
        pooling->groups[g].first = first;
        first += pooling->groups[g].count;
        pooling->groups[g].count = 0;
    }
    for (size_t i = 0; i < input->series_count; i++) {
        Group *group = &pooling->groups[input->group_of[i]];
        pooling->series[group->first + group->count] = input->series[i];
        pooling->places[group->first + group->count++] = i;
    }
}

static ArfStatus run(Pooling *pooling, ArfError *error) {
    const ArfSettings *settings = pooling->settings;
    BoundChoice choice;
    ArfStatus status = bound_choose(settings, judge, pooling, &choice, error);
    pooling->choice = choice;
    if (status == ARF_OK) {
        status = tasks_run(pooling->control, pooling->pool->group_count, fit_group, pooling, error);
    }
    const bool testable = pooling->pool->group_count > 1 && isnan(settings->model.d) &&
                          ARF_METHODS[settings->method].likelihood;
    if (status == ARF_OK && testable) {
        return test_equal_d(pooling);
    }
    return status;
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
    Pooling pooling = {.settings = settings,
                       .control = control,
                       .pool = pool,
                       .series = calloc(input->series_count, sizeof(ArfSeries)),
                       .places = calloc(input->series_count, sizeof(size_t)),
                       .starts = input->starts,
                       .errors = calloc(input->series_count, sizeof(PooledErrors)),
                       .groups = calloc(input->group_count, sizeof(Group)),
                       .error = error};
    status = ARF_NO_MEMORY;
    if (pool->groups && pool->members && pooling.series && pooling.places && pooling.errors &&
        pooling.groups) {
        pool->group_count = input->group_count;
        pool->series_count = input->series_count;
        sort_by_group(input, &pooling);
        status = run(&pooling, error);
    }
    for (size_t i = 0; pooling.errors && i < input->series_count; i++) {
        free(pooling.errors[i].values);
    }
    free(pooling.errors);
    free(pooling.series);
    free(pooling.places);
    free(pooling.groups);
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
