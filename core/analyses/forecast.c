#include "core/analyses/forecast.h"

#include <math.h>
#include <stdlib.h>

#include "core/auto/auto.h"
#include "core/fit/bootstrap.h"
#include "core/fit/single.h"
#include "core/math/special.h"
#include "core/math/vector.h"
#include "core/postestimation/describe.h"

static ArfStatus check(const ArfSeries *series, const ArfSettings *settings,
                       const ArfFuture *future, ArfError *error) {

    if (future->skip > ARF_MAX_HORIZON) {
        return arf_invalid(error, "limit_exceeded", "series",
                           "The series ends with %zu missing values, and a forecast can pass over "
                           "at most %d. Remove those rows.",
                           future->skip, ARF_MAX_HORIZON);
    }
    if ((size_t)settings->bootstrap_replicates * future->horizon > ARF_MAX_BAND_CELLS) {
        return arf_invalid(error, "limit_exceeded", "bootstrap/replicates",
                           "The replicates times the horizon may be at most %d. Lower either.",
                           ARF_MAX_BAND_CELLS);
    }
    for (size_t j = 0; j < series->regressor_count; j++) {
        for (size_t t = future->skip; t < future->skip + future->horizon; t++) {
            if (!future->regressors || !(fabs(future->regressors[j][t]) < 1e150)) {
                return arf_invalid(error, "missing_regressor_value", "future_regressors",
                                   "The regressor \"%.80s\" has no usable value at step %zu of the "
                                   "forecast. Give one for every step.",
                                   series->regressor_names[j], t - future->skip + 1);
            }
        }
    }
    return ARF_OK;
}

/* The steps that are passed over are not reported, so a regressor that is missing there may take
 * any value. It gets that of the first step that is reported. */
static double *complete_regressors(const ArfSeries *series, const ArfFuture *future,
                                   const double **columns) {
    const size_t steps = future->skip + future->horizon;
    double *values = vector_new(series->regressor_count * steps);
    for (size_t j = 0; values && j < series->regressor_count; j++) {
        const double *given = future->regressors[j];
        for (size_t t = 0; t < steps; t++) {
            values[j * steps + t] = given[t < future->skip ? future->skip : t];
        }
        columns[j] = values + j * steps;
    }
    return values;
}

static ArfStatus fill_in(const Estimation *estimation, Bootstrap *bootstrap, ArfForecast *forecast,
                         ArfError *error) {
    const Data *data = &estimation->objective.members[0].data;
    const ArfSettings *settings = bootstrap->settings;
    const ArfControl *control = estimation->objective.control;
    const size_t steps = bootstrap->ahead.steps;
    const size_t horizon = bootstrap->horizon;
    double *work = vector_new(2 * steps + horizon);
    ArfStatus status = work ? ARF_OK : ARF_NO_MEMORY;
    if (status == ARF_OK) {

        bootstrap->multipliers = work + 2 * steps;
        vector_fill(bootstrap->multipliers, horizon, normal_critical(settings->level));
        Process process;
        process_expand(&forecast->fit.model, &process);
        status = predict(data, &process, bootstrap->ahead, control,
                         (Prediction){work, work + steps, NULL}, error);
    }
    if (status == ARF_OK && settings->bootstrap_replicates > 0) {
        status = bootstrap_run(bootstrap, control, &forecast->fit, error);
    }
    for (size_t h = 0; status == ARF_OK && h < horizon; h++) {
        const double mean = work[steps - horizon + h];
        forecast->std_error[h] = sqrt(forecast->fit.sigma2) * sqrt(work[2 * steps - horizon + h]);
        const double reach = bootstrap->multipliers[h] * forecast->std_error[h] / data->units.scale;
        forecast->mean[h] = describe_level(data, settings->log_transform, mean);
        forecast->lower[h] = describe_level(data, settings->log_transform, mean - reach);
        forecast->upper[h] = describe_level(data, settings->log_transform, mean + reach);
    }
    free(work);
    return status;
}

static ArfStatus forecast_named(const ArfSeries *series, const ArfSettings *settings, Ahead ahead,
                                const ArfControl *control, ArfForecast *forecast, ArfError *error) {
    Estimation estimation;
    BoundChoice choice;
    Bootstrap bootstrap = {
        .series = series, .settings = settings, .ahead = ahead, .horizon = forecast->horizon};
    ArfStatus status = single_start(&estimation, series, settings, control, error);
    if (status == ARF_OK) {
        status = bound_solve(&estimation, &choice, error);
    }
    if (status == ARF_OK) {
        status = single_report(&estimation, &choice, &forecast->fit, error);
    }
    if (status == ARF_OK) {
        status = fill_in(&estimation, &bootstrap, forecast, error);
    }
    estimation_free(&estimation);
    return status;
}

static ArfStatus forecast_mixture(const ArfSeries *series, const ArfSettings *settings, Ahead ahead,
                                  const ArfControl *control, ArfForecast *forecast,
                                  ArfError *error) {
    const MixtureForecast mixture = {ahead, forecast->horizon, forecast->mean, forecast->lower,
                                     forecast->upper};
    const ArfStatus status = auto_fit(series, settings, control, &forecast->fit, &mixture, error);
    const double width = 2 * normal_critical(settings->level);
    for (size_t h = 0; status == ARF_OK && h < forecast->horizon; h++) {
        forecast->std_error[h] = (forecast->upper[h] - forecast->lower[h]) / width;
    }
    return status;
}

ArfStatus arf_forecast(const ArfSeries *series, const ArfSettings *settings,
                       const ArfFuture *future, const ArfControl *control, ArfForecast *forecast,
                       ArfError *error) {
    const size_t horizon = future->horizon;
    *forecast = (ArfForecast){.horizon = horizon};
    ArfStatus status = check(series, settings, future, error);
    if (status != ARF_OK) {
        return status;
    }
    const double **columns = calloc(series->regressor_count + 1, sizeof *columns);
    double *values = columns ? complete_regressors(series, future, columns) : NULL;
    forecast->mean = vector_new(4 * horizon);
    status = ARF_NO_MEMORY;
    if (values && forecast->mean) {
        forecast->std_error = forecast->mean + horizon;
        forecast->lower = forecast->mean + 2 * horizon;
        forecast->upper = forecast->mean + 3 * horizon;
        const Ahead ahead = {future->skip + horizon, .regressors = columns};
        status = (settings->automatic ? forecast_mixture : forecast_named)(
            series, settings, ahead, control, forecast, error);
    }
    free(values);
    free((void *)columns);
    return status;
}

void arf_forecast_free(ArfForecast *forecast) {
    if (forecast) {
        arf_fit_free(&forecast->fit);
        free(forecast->mean); /* The other arrays follow it. */
        *forecast = (ArfForecast){0};
    }
}
