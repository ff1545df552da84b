/* Each window first chooses its own bound. The highest of those becomes the common one, and the
 * windows that chose lower are fitted again. With an automatic fit, each window has its own
 * mixture. */
#include "core/analyses/rolling.h"

#include <math.h>
#include <stdlib.h>

#include "core/auto/auto.h"
#include "core/call/tasks.h"
#include "core/estimate/validate.h"
#include "core/fit/single.h"
#include "core/inference/hypotheses.h"
#include "core/inference/report.h"
#include "core/inference/sandwich.h"
#include "core/likelihood/domain.h"
#include "core/math/vector.h"
#include "core/model/part.h"

typedef struct {
    const ArfSeries *series;
    const ArfControl *control;
    ArfSettings settings;
    ArfRolling *rolling;
    double *bounds; /* At which each window was last fitted. */
} Windows;

static ArfStatus keep_doubts(const ArfFit *fit, ArfWindow *window) {
    window->doubts = fit->doubts;
    ArfChecks *checks = window->checks = malloc(sizeof *checks);
    if (!checks) {
        return ARF_NO_MEMORY;
    }
    *checks = fit->checks;
    for (size_t i = 0; i < checks->shifts.count; i++) {
        checks->shifts.at[i] += window->start;
    }
    for (size_t i = 0; i < checks->outliers.count; i++) {
        checks->outliers.at[i] += window->start;
    }
    return ARF_OK;
}

/* The windows share one allowance of false alarms. Overlapping ones make at most so many
 * independent tries in the length of one. */
static const double TRIES_PER_LENGTH = 4;

static ArfStatus check_window(const Windows *windows, Estimation *estimation, ArfWindow *window,
                              ArfFit *fit, ArfError *error) {
    const ArfRolling *rolling = windows->rolling;
    const double spread = TRIES_PER_LENGTH * (double)rolling->step / (double)fit->n;
    hypotheses_report(estimation, NULL, fit);
    objective_keep_only_data(&estimation->objective);
    const ArfStatus status = single_describe(
        &estimation->objective.members[0].data, &windows->settings,
        1 + fmin(spread, 1) * (double)(rolling->count - 1), windows->control, fit, error);
    if (status != ARF_OK || fit->doubts == 0) {
        return status == ARF_INVALID ? ARF_OK : status;
    }
    return keep_doubts(fit, window);
}

static ArfStatus estimate_automatically(Windows *windows, size_t index, const ArfSeries *part,
                                        ArfError *error) {
    ArfWindow *window = &windows->rolling->windows[index];
    ArfSettings settings = windows->settings;
    settings.held |= ARF_HELD_PROFILE;
    ArfFit fit = {0};
    ArfStatus status = auto_fit(part, &settings, windows->control, &fit, (Ahead){0}, NULL, error);
    if (status == ARF_OK) {
        window->d =
            (ArfEstimate){fit.automatic->estimate, NAN, fit.automatic->lower, fit.automatic->upper};
        window->log_likelihood = fit.log_likelihood;
        window->warnings = fit.warnings;
        windows->bounds[index] = fit.d_max;
    }
    if (status == ARF_OK && fit.doubts != 0) {
        status = keep_doubts(&fit, window);
    }
    arf_fit_free(&fit);
    return status;
}

static ArfStatus estimate(Windows *windows, size_t index, ArfError *error) {
    ArfWindow *window = &windows->rolling->windows[index];
    SeriesPart part;
    series_cut(windows->series, window->start, window->end, &part);
    part_drop_constant_regressors(&part, windows->settings.trend);
    if (windows->settings.automatic) {
        return estimate_automatically(windows, index, &part.series, error);
    }
    Estimation estimation;
    BoundChoice choice;
    ArfFit fit = {0};
    free(window->checks);
    window->checks = NULL;
    ArfStatus status = single_solve(&estimation, &choice, &part.series, &windows->settings,
                                    windows->control, error);
    if (status == ARF_OK) {
        status = sandwich_apply(&estimation, error);
    }
    if (status == ARF_OK) {
        status = report_estimates(&estimation, &choice, &fit, error);
    }
    if (status == ARF_OK) {
        window->d = fit.parameters[0].value;
        window->log_likelihood = fit.log_likelihood;
        window->warnings = fit.warnings;
        window->doubts = 0;
        windows->bounds[index] = fit.d_max;
    }
    if (status == ARF_OK && windows->settings.checks) {
        status = check_window(windows, &estimation, window, &fit, error);
    }
    arf_fit_free(&fit);
    estimation_free(&estimation);
    return status;
}

static ArfStatus fit_window(void *argument, size_t index, ArfError *error) {
    Windows *windows = argument;
    ArfWindow *window = &windows->rolling->windows[index];
    if (window->error || windows->bounds[index] == windows->settings.d_max) {
        return ARF_OK;
    }
    const ArfStatus status = estimate(windows, index, error);
    if (status != ARF_INVALID) {
        return status;
    }
    *window = (ArfWindow){
        window->start, window->end, {NAN, NAN, NAN, NAN}, NAN, .error = malloc(sizeof *error)};
    if (window->error) {
        *window->error = *error;
    }
    return window->error ? ARF_OK : ARF_NO_MEMORY;
}

static ArfStatus check(const ArfSeries *series, const ArfSettings *settings, ArfWindowing windowing,
                       ArfError *error) {
    const size_t window = windowing.window;
    const size_t needed = data_least_length(settings, series) - series->shift_count;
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
    if (arf_window_count(series->n, windowing) == 0 ||
        series->regressor_count > ARF_MAX_REGRESSORS) {
        return arf_invalid(error, "limit_exceeded", "step",
                           "The limits are %d windows and %d regressors. Use a longer step.",
                           ARF_MAX_WINDOWS, ARF_MAX_REGRESSORS);
    }
    /* One window cannot say where in the whole series the bad value is. */
    return domain_check(series, settings, error);
}

static ArfStatus fit_all(Windows *windows, ArfError *error) {
    ArfRolling *rolling = windows->rolling;
    ArfStatus status = tasks_run(windows->control, rolling->count, fit_window, windows, error);
    rolling->d_max = NAN;
    for (size_t i = 0; i < rolling->count; i++) {
        rolling->d_max = fmax(rolling->d_max, windows->bounds[i]);
    }
    if (status == ARF_OK && isnan(rolling->d_max)) {
        *error = *rolling->windows[0].error;
        return ARF_INVALID;
    }
    if (status == ARF_OK) {
        rolling->differences = objective_differences(windows->settings.method, rolling->d_max);
    }
    if (status == ARF_OK && !windows->settings.automatic) {
        windows->settings.d_max = rolling->d_max;
        status = tasks_run(windows->control, rolling->count, fit_window, windows, error);
    }
    for (size_t i = 0; i < rolling->count; i++) {
        if (rolling->windows[i].checks) {
            arf_checks_merge(&rolling->checks, rolling->windows[i].checks);
        }
    }
    return status;
}

size_t arf_window_step(ArfWindowing windowing) {
    return windowing.step > 0 ? windowing.step : size_max((windowing.window + 9) / 10, 1);
}

size_t arf_window_count(size_t n, ArfWindowing windowing) {
    const size_t count =
        windowing.window > n ? 0 : (n - windowing.window) / arf_window_step(windowing) + 1;
    return count > ARF_MAX_WINDOWS ? 0 : count;
}

ArfStatus arf_rolling(const ArfSeries *series, const ArfSettings *settings, ArfWindowing windowing,
                      const ArfControl *control, ArfRolling *rolling, ArfError *error) {
    const size_t window = windowing.window;
    const size_t step = arf_window_step(windowing);
    *rolling = (ArfRolling){.step = step};
    Windows windows = {series, control, *settings, rolling, NULL};
    windows.settings.profile = windows.settings.surface = false;
    windows.settings.include = 0;
    /* An automatic fit checks its own settings, which may only suggest a season. */
    ArfStatus status = settings->automatic ? ARF_OK : arf_check_settings(&windows.settings, error);
    if (status == ARF_OK) {
        status = check(series, settings, windowing, error);
    }
    if (status != ARF_OK) {
        return status;
    }
    const size_t count = arf_window_count(series->n, windowing);
    rolling->windows = calloc(size_max(count, 1), sizeof *rolling->windows);
    windows.bounds = vector_new(count);
    status = ARF_NO_MEMORY;
    if (rolling->windows && windows.bounds) {
        rolling->count = count;
        for (size_t i = 0; i < count; i++) {
            rolling->windows[i].start = i * step;
            rolling->windows[i].end = i * step + window;
            windows.bounds[i] = NAN;
        }
        status = fit_all(&windows, error);
    }
    free(windows.bounds);
    return status;
}

void arf_rolling_free(ArfRolling *rolling) {
    if (rolling) {
        for (size_t i = 0; i < rolling->count; i++) {
            free(rolling->windows[i].error);
            free(rolling->windows[i].checks);
        }
        free(rolling->windows);
        *rolling = (ArfRolling){0};
    }
}
