/* Each window first chooses its own bound. The highest of those becomes the common one, and the
 * windows that chose lower are fitted again. */
#include "core/analyses/rolling.h"

#include <math.h>
#include <stdlib.h>

#include "core/analyses/single.h"
#include "core/analyses/tasks.h"
#include "core/inference/report.h"
#include "core/math/vector.h"

typedef struct {
    const ArfSeries *series;
    const ArfControl *control;
    ArfSettings settings;
    ArfRolling *rolling;
    double *bounds; /* At which each window was last fitted. */
} Job;

static ArfStatus estimate(Job *job, size_t index, ArfError *error) {
    ArfWindow *window = &job->rolling->windows[index];
    const double *regressors[ARF_MAX_REGRESSORS];
    ArfSeries part = *job->series;
    part.n = window->end - window->start;
    part.values += window->start;
    for (size_t j = 0; j < part.regressor_count; j++) {
        regressors[j] = part.regressors[j] + window->start;
    }
    part.regressors = regressors;
    Problem problem;
    BoundChoice choice;
    ArfFit fit;
    ArfStatus status = single_start(&problem, &part, &job->settings, job->control, error);
    status = status == ARF_OK ? bound_solve(&problem, &choice, error) : status;
    status = status == ARF_OK ? report_estimates(&problem, &choice, &fit) : status;
    if (status == ARF_OK) {
        window->d = fit.parameters[0].value;
        window->log_likelihood = fit.log_likelihood;
        window->warnings = fit.warnings;
        job->bounds[index] = fit.d_max;
    }
    problem_free(&problem);
    return status;
}

static ArfStatus fit_window(void *argument, size_t index, ArfError *error) {
    Job *job = argument;
    ArfWindow *window = &job->rolling->windows[index];
    if (window->error || job->bounds[index] == job->settings.d_max) {
        return ARF_OK;
    }
    const ArfStatus status = estimate(job, index, error);
    if (status != ARF_INVALID) {
        return status;
    }
    *window = (ArfWindow){window->start, window->end, {NAN, NAN, NAN, NAN},
                          NAN,           0,           malloc(sizeof *error)};
    if (window->error) {
        *window->error = *error;
    }
    return window->error ? ARF_OK : ARF_NO_MEMORY;
}

static ArfStatus check(const ArfSeries *series, const ArfSettings *settings, size_t window,
                       size_t step, ArfError *error) {
    const size_t needed = data_least_length(settings, series->regressor_count);
    if (window > series->n) {
        return arf_invalid(error, "window_too_long", "window",
                           "The window of %zu is longer than the series, which has %zu values. "
                           "Use a shorter window.",
                           window, series->n);
    }
    if (window < needed) {
        return arf_invalid(error, "series_too_short", "window",
                           "The window of %zu is too short: this model needs at least %zu values.",
                           window, needed);
    }
    if ((series->n - window) / step >= ARF_MAX_WINDOWS ||
        series->regressor_count > ARF_MAX_REGRESSORS) {
        return arf_invalid(error, "limit_exceeded", "step",
                           "The limits are %d windows and %d regressors. Use a longer step.",
                           ARF_MAX_WINDOWS, ARF_MAX_REGRESSORS);
    }
    /* One window cannot say where in the whole series the bad value is. */
    return settings->log_transform ? data_check_positive(series, error) : ARF_OK;
}

static ArfStatus fit_all(Job *job, ArfError *error) {
    ArfRolling *rolling = job->rolling;
    ArfStatus status = tasks_run(job->control, rolling->count, fit_window, job, error);
    rolling->d_max = NAN;
    for (size_t i = 0; i < rolling->count; i++) {
        rolling->d_max = fmax(rolling->d_max, job->bounds[i]);
    }
    if (status == ARF_OK && isnan(rolling->d_max)) {
        *error = *rolling->windows[0].error;
        return ARF_INVALID;
    }
    if (status == ARF_OK) {
        job->settings.d_max = rolling->d_max;
        rolling->differences = objective_differences(job->settings.method, rolling->d_max);
        status = tasks_run(job->control, rolling->count, fit_window, job, error);
    }
    return status;
}

size_t arf_window_step(ArfWindowing windowing) {
    return windowing.step > 0 ? windowing.step : size_max((windowing.window + 9) / 10, 1);
}

ArfStatus arf_rolling(const ArfSeries *series, const ArfSettings *settings, ArfWindowing windowing,
                      const ArfControl *control, ArfRolling *rolling, ArfError *error) {
    const size_t window = windowing.window;
    const size_t step = arf_window_step(windowing);
    *rolling = (ArfRolling){.step = step};
    Job job = {series, control, *settings, rolling, NULL};
    job.settings.profile = job.settings.surface = false;
    ArfStatus status = arf_check_settings(&job.settings, error);
    status = status == ARF_OK ? check(series, settings, window, step, error) : status;
    if (status != ARF_OK) {
        return status;
    }
    const size_t count = (series->n - window) / step + 1;
    rolling->windows = calloc(count, sizeof *rolling->windows);
    job.bounds = vector_new(count);
    status = ARF_NO_MEMORY;
    if (rolling->windows && job.bounds) {
        rolling->count = count;
        for (size_t i = 0; i < count; i++) {
            rolling->windows[i].start = i * step;
            rolling->windows[i].end = i * step + window;
            job.bounds[i] = NAN;
        }
        status = fit_all(&job, error);
    }
    free(job.bounds);
    return status;
}

void arf_rolling_free(ArfRolling *rolling) {
    if (rolling) {
        for (size_t i = 0; i < rolling->count; i++) {
            free(rolling->windows[i].error);
        }
        free(rolling->windows);
        *rolling = (ArfRolling){0};
    }
}
