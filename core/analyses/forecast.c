#include "core/analyses/forecast.h"

#include <math.h>
#include <stdlib.h>

#include "core/analyses/answers.h"
#include "core/analyses/forecast_once.h"
#include "core/call/tasks.h"
#include "core/likelihood/data.h"
#include "core/math/vector.h"
#include "core/model/part.h"

static size_t count_below(const size_t *rows, size_t count, size_t end) {
    while (count > 0 && rows[count - 1] >= end) {
        count--;
    }
    return count;
}

ArfSeries arf_hold_out(const ArfSeries *whole, size_t count, ArfFuture *future) {
    ArfSeries series = *whole;
    series.n -= count;
    future->whole = whole;
    future->skip = 0;
    while (series.n > 1 && isnan(series.values[series.n - 1])) {
        series.n--;
        future->skip++;
    }
    series.shift_count = count_below(series.shifts, series.shift_count, series.n);
    series.outlier_count = count_below(series.outliers, series.outlier_count, series.n);
    return series;
}

/* What all origins of a backtest share. */
typedef struct {
    const ArfSeries *whole;
    const ArfSettings *settings;
    const ArfControl *control;
    ArfBacktest *backtest;
} Backtesting;

static ArfStatus check_origins(const ArfSeries *series, const ArfSettings *settings,
                               ArfError *error) {
    const ArfForecastSettings *wanted = &settings->forecast;
    const size_t needed = data_least_length(settings, series);
    if (wanted->origins < 2 || series->n >= needed + (wanted->origins - 1) * wanted->origin_step) {
        return ARF_OK;
    }
    return arf_invalid(
        error, "series_too_short", "origins",
        "The first origin needs %zu values to fit, so the series has room for at most "
        "%zu origins that are %zu steps apart. Lower origins or origin_step.",
        needed, series->n < needed ? 0 : (series->n - needed) / wanted->origin_step + 1,
        wanted->origin_step);
}

static ArfStatus score(const Backtesting *backtesting, const ArfSeries *fitted,
                       const ArfForecast *forecast, ArfOrigin *origin) {
    const size_t steps = backtesting->backtest->steps;
    double *values = origin->band.estimate = vector_new(4 * steps);
    origin->by_step = calloc(steps, sizeof *origin->by_step);
    if (!values || !origin->by_step) {
        return ARF_NO_MEMORY;
    }
    origin->band = (ArfBand){values, values + steps, values + 2 * steps};
    origin->std_error = values + 3 * steps;
    vector_copy(forecast->std_error, steps, origin->std_error);
    vector_copy(forecast->mean, steps, origin->band.estimate);
    vector_copy(forecast->lower, steps, origin->band.lower);
    vector_copy(forecast->upper, steps, origin->band.upper);
    const Baseline baseline = baseline_choose(fitted, backtesting->settings, &forecast->fit);
    origin->period = baseline.period;
    for (size_t h = 0; h < steps; h++) {
        const ArfEstimate value = {forecast->mean[h], NAN, forecast->lower[h], forecast->upper[h]};
        origin->by_step[h] = accuracy_at(backtesting->whole, fitted->n, origin->first + h, baseline,
                                         value, backtesting->settings->level);
        accuracy_join(&origin->sums, &origin->by_step[h]);
    }
    return ARF_OK;
}

/* An earlier origin gives only its band. */
static ArfSettings band_settings(ArfSettings settings) {
    settings.forecast = (ArfForecastSettings){.threshold = NAN, .damped = settings.forecast.damped};
    settings.include = 0;
    settings.surface = settings.checks = false;
    return settings;
}

static ArfStatus run_origin(void *argument, size_t index, ArfError *error) {
    const Backtesting *backtesting = argument;
    const ArfSettings settings = band_settings(*backtesting->settings);
    ArfOrigin *origin = &backtesting->backtest->origins[index];
    ArfFuture future = {.horizon = backtesting->backtest->steps};
    ArfSeries known = *backtesting->whole;
    known.n = origin->first;
    SeriesPart part;
    series_cut(&known, 0, arf_hold_out(&known, 0, &future).n, &part);
    part_drop_constant_regressors(&part, settings.trend);
    const double *regressors[ARF_MAX_REGRESSORS];
    for (size_t j = 0; j < part.series.regressor_count; j++) {
        regressors[j] = part.regressors[j] + part.series.n;
    }
    future.regressors = regressors;
    ArfForecast forecast;
    ArfStatus status =
        forecast_once(&part.series, &settings, &future, backtesting->control, &forecast, error);
    if (status == ARF_OK) {
        status = score(backtesting, &part.series, &forecast, origin);
    }
    arf_forecast_free(&forecast);
    if (status == ARF_INVALID) {
        const ArfError cause = *error;
        return arf_invalid(error, cause.code, "origins",
                           "At origin %zu, with the first %zu rows: %.330s", index + 1,
                           origin->first, cause.message);
    }
    return status;
}

static ArfStatus run_backtest(const ArfSeries *series, const ArfSettings *settings,
                              const ArfFuture *future, const ArfControl *control,
                              ArfForecast *forecast, ArfError *error) {
    const size_t count = size_max(settings->forecast.origins, 1);
    const size_t last = series->n + future->skip;
    ArfOrigin *origins = calloc(count, sizeof *origins);
    if (!origins) {
        return ARF_NO_MEMORY;
    }
    forecast->backtest =
        (ArfBacktest){size_min(future->horizon, future->whole->n - last), count, origins};
    for (size_t i = 0; i < count; i++) {
        origins[i].first = last - (count - 1 - i) * settings->forecast.origin_step;
    }
    Backtesting backtesting = {future->whole, settings, control, &forecast->backtest};
    const ArfStatus status = score(&backtesting, series, forecast, &origins[count - 1]);
    if (status != ARF_OK || count == 1) {
        return status;
    }
    return tasks_run(control, count - 1, run_origin, &backtesting, error);
}

ArfStatus arf_forecast(const ArfSeries *series, const ArfSettings *settings,
                       const ArfFuture *future, const ArfControl *control, ArfForecast *forecast,
                       ArfError *error) {
    *forecast = (ArfForecast){0};
    ArfStatus status = check_origins(series, settings, error);
    if (status == ARF_OK) {
        status = forecast_once(series, settings, future, control, forecast, error);
    }
    if (status == ARF_OK) {
        status = answers_add(series, future->whole, settings, control, &forecast->fit, error);
    }
    if (status == ARF_OK && future->whole) {
        status = run_backtest(series, settings, future, control, forecast, error);
    }
    return status;
}
