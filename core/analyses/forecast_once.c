#include "core/analyses/forecast_once.h"

#include <math.h>
#include <stdlib.h>

#include "core/auto/auto.h"
#include "core/fit/bootstrap.h"
#include "core/fit/single.h"
#include "core/forecast/named.h"
#include "core/forecast/thresholds.h"
#include "core/math/special.h"
#include "core/math/vector.h"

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

/* A bootstrap rescales the distribution, so that its band covers as the level says. */
static ArfStatus predict_named(const Estimation *estimation, Bootstrap *bootstrap,
                               Predictive *predictive, ArfForecast *forecast, ArfError *error) {
    const Data *data = &estimation->objective.members[0].data;
    const ArfSettings *settings = bootstrap->settings;
    const ArfControl *control = estimation->objective.control;
    const size_t steps = bootstrap->ahead.steps;
    const size_t skip = steps - bootstrap->horizon;
    const Parameters parameters = {forecast->fit.model, forecast->fit.errors, forecast->fit.sigma2};
    ArfStatus status =
        named_forecast(data, &parameters, bootstrap->ahead,
                       predictive_is_joint(settings) ? FORECAST_JOINT : FORECAST_BY_STEP, control,
                       predictive, error);
    if (status != ARF_OK) {
        return status;
    }
    PredictiveComponent *component = predictive->components;
    vector_copy(component->scale + skip, bootstrap->horizon, forecast->std_error);
    if (settings->bootstrap_replicates > 0) {
        bootstrap->scales = component->scale + skip;
        status = bootstrap_run(bootstrap, control, &forecast->fit, error);
    }
    return status;
}

static ArfStatus forecast_named(const ArfSeries *series, const ArfSettings *settings, Ahead ahead,
                                const ArfControl *control, Predictive *predictive,
                                ArfForecast *forecast, ArfError *error) {
    Estimation estimation;
    BoundChoice choice;
    Bootstrap bootstrap = {
        .series = series, .settings = settings, .ahead = ahead, .horizon = forecast->horizon};
    ArfStatus status = single_solve(&estimation, &choice, series, settings, control, error);
    if (status == ARF_OK) {
        status = single_report(&estimation, &choice, &forecast->fit, error);
    }
    if (status == ARF_OK) {
        status = predict_named(&estimation, &bootstrap, predictive, forecast, error);
    }
    estimation_free(&estimation);
    return status;
}

static ArfStatus read_band(const Predictive *predictive, const ArfSettings *settings,
                           const ArfControl *control, ArfForecast *forecast) {
    const double tail = (1 - settings->level) / 2;
    forecast->limits = predictive->limits;
    for (size_t i = 0; i < forecast->horizon; i++) {
        if (arf_should_stop(control)) {
            return ARF_STOPPED;
        }
        const size_t h = predictive->steps - forecast->horizon + i;

        forecast->lower[i] = predictive_quantile(predictive, h, tail);
        forecast->upper[i] = predictive_quantile(predictive, h, 1 - tail);
        forecast->median[i] = predictive_quantile(predictive, h, 0.5);
        for (size_t k = 0; k < settings->forecast.quantile_count; k++) {
            forecast->quantiles[k * forecast->horizon + i] =
                predictive_quantile(predictive, h, settings->forecast.quantiles[k]);
        }
        if (forecast->upper[i] >= PREDICTIVE_LARGEST) {
            forecast->fit.warnings |= ARF_WARN_UNBOUNDED_BAND;
        }
        if (settings->automatic) {
            forecast->mean[i] = forecast->median[i];
            forecast->std_error[i] =
                (forecast->upper[i] - forecast->lower[i]) / (2 * normal_critical(settings->level));
        } else {
            const double value =
                transform_inverse(settings->transform, predictive->components->centre[h]);
            forecast->mean[i] = limits_apply(predictive->limits,
                                             clamp(value, -PREDICTIVE_LARGEST, PREDICTIVE_LARGEST));
            /* The errors of a poor model can all lie to one side of 0, and so would their band. */
            forecast->lower[i] = fmin(forecast->lower[i], forecast->mean[i]);
            forecast->upper[i] = fmax(forecast->upper[i], forecast->mean[i]);
        }
    }
    return ARF_OK;
}

/* A trend may carry a forecast one range further in each length of the series. Regressors may carry
 * it anywhere. */
static bool goes_far(const ArfSeries *series, size_t skip, const ArfForecast *forecast) {
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (size_t t = 0; t < series->n; t++) {
        lowest = series->values[t] < lowest ? series->values[t] : lowest;
        highest = series->values[t] > highest ? series->values[t] : highest;
    }
    for (size_t h = 0; series->regressor_count == 0 && highest > lowest && h < forecast->horizon;
         h++) {
        const double reach =
            FAR_RANGES * (highest - lowest) * (1 + (double)(skip + h) / (double)series->n);
        if (forecast->mean[h] > highest + reach || forecast->mean[h] < lowest - reach) {
            return true;
        }
    }
    return false;
}

static bool start_arrays(const ArfSettings *settings, ArfForecast *forecast) {
    double **arrays[] = {&forecast->mean,     &forecast->std_error, &forecast->lower,
                         &forecast->upper,    &forecast->median,    &forecast->expected,
                         &forecast->quantiles};
    const size_t count = sizeof arrays / sizeof *arrays;
    double *values =
        vector_new((count - 1 + settings->forecast.quantile_count) * forecast->horizon);
    for (size_t i = 0; values && i < count; i++) {
        *arrays[i] = values + i * forecast->horizon;
    }
    return values != NULL;
}

static ArfStatus read_predictive(const Predictive *predictive, const ArfSeries *series,
                                 const ArfSettings *settings, const ArfControl *control,
                                 ArfForecast *forecast) {
    const size_t skip = predictive->steps - forecast->horizon;
    ArfStatus status = read_band(predictive, settings, control, forecast);
    if (status == ARF_OK) {
        status = predictive_expected(predictive, skip, control, forecast->expected);
    }
    if (status != ARF_OK) {
        return status;
    }
    forecast->fit.trend_lost = predictive->trend_lost;
    if (goes_far(series, skip, forecast)) {
        forecast->fit.warnings |= ARF_WARN_FAR_FORECAST;
    }
    if (!predictive_is_joint(settings)) {
        return ARF_OK;
    }
    return joint_read(predictive, skip, forecast->expected, series, settings, control,
                      &forecast->joint);
}

ArfStatus forecast_once(const ArfSeries *series, const ArfSettings *settings,
                        const ArfFuture *future, const ArfControl *control, ArfForecast *forecast,
                        ArfError *error) {
    *forecast = (ArfForecast){.horizon = future->horizon};
    ArfStatus status = check(series, settings, future, error);
    if (status != ARF_OK) {
        return status;
    }
    const double **columns = calloc(series->regressor_count + 1, sizeof *columns);
    double *values = columns ? complete_regressors(series, future, columns) : NULL;
    const Ahead ahead = {future->skip + future->horizon, .regressors = columns};
    Predictive predictive = {0};
    if (!values || !start_arrays(settings, forecast)) {
        status = ARF_NO_MEMORY;
    } else if (settings->automatic) {
        status = auto_fit(series, settings, control, &forecast->fit, ahead, &predictive, error);
    } else {
        status = forecast_named(series, settings, ahead, control, &predictive, forecast, error);
    }
    if (status == ARF_OK) {
        status = read_predictive(&predictive, series, settings, control, forecast);
    }
    predictive_free(&predictive);
    free(values);
    free((void *)columns);
    return status;
}

void arf_forecast_free(ArfForecast *forecast) {
    if (forecast) {
        arf_fit_free(&forecast->fit);
        free(forecast->mean); /* The other arrays follow it. */
        joint_free(&forecast->joint);
        for (size_t i = 0; i < forecast->backtest.origin_count; i++) {
            free(forecast->backtest.origins[i].band.estimate);
            free(forecast->backtest.origins[i].by_step);
        }
        free(forecast->backtest.origins);
        *forecast = (ArfForecast){0};
    }
}
