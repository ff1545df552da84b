/* Replicates keep the series' gaps and regressors. They need no mean, since no estimate of d, AR or
 * MA depends on it.
 *
 * The band is calibrated, as in the bootstrap-t. In a replicate the true parameters are known, and
 * its future is normal about the forecast made with them. So the chance that a band of c estimated
 * standard errors covers it needs no simulation, and c is set to make the average chance `level`.
 */
#include "core/fit/bootstrap.h"

#include <math.h>
#include <stdlib.h>

#include "core/call/tasks.h"
#include "core/estimate/bound.h"
#include "core/forecast/named.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/special.h"
#include "core/math/vector.h"
#include "core/postestimation/draw.h"

typedef struct {
    const Bootstrap *bootstrap;
    const ArfControl *control;
    Parameters truth; /* With errors of a mean square of 1, unless they have a model. */
    ArfSettings settings;
    const double *errors; /* The fit's own with a variance of 1, if the bootstrap is wild. */
    size_t count;
    double *estimates; /* A row of replicates for each parameter; NaN where one failed. */
    /* A row of replicates for each step: the error of the forecast, and its estimated standard
     * error, both over the true standard error. */
    double *shifts, *widths;
} Replication;

/* Not ARF_OK where they cannot be compared. */
static ArfStatus compare_forecasts(Replication *replication, size_t index, const Data *data,
                                   const Parameters *estimate, ArfError *error) {
    const Bootstrap *bootstrap = replication->bootstrap;
    const size_t skip = bootstrap->ahead.steps - bootstrap->horizon;
    Predictive ideal = {0};
    Predictive actual = {0};
    ArfStatus status = named_forecast(data, &replication->truth, bootstrap->ahead, FORECAST_MOMENTS,
                                      replication->control, &ideal, error);
    if (status == ARF_OK) {
        status = named_forecast(data, estimate, bootstrap->ahead, FORECAST_MOMENTS,
                                replication->control, &actual, error);
    }
    for (size_t h = 0; status == ARF_OK && h < bootstrap->horizon; h++) {
        const double true_error = ideal.components->scale[skip + h];
        const double shift =
            (actual.components->centre[skip + h] - ideal.components->centre[skip + h]) / true_error;
        const double width = actual.components->scale[skip + h] / true_error;
        replication->shifts[h * replication->count + index] = shift;
        replication->widths[h * replication->count + index] = width;
        if (!isfinite(shift) || !isnormal(width)) {
            status = ARF_INVALID;
        }
    }
    predictive_free(&ideal);
    predictive_free(&actual);
    return status;
}

/* The model's parameters, and then those of the errors. */
static size_t parameter_count(const ArfModel *model) {
    return (size_t)arf_parameter_count(model) + ARF_ERROR_PARAMETERS;
}

static void record(Replication *replication, size_t index, const Parameters *estimate) {
    const int own = arf_parameter_count(&estimate->model);
    for (int i = 0; i < own + ARF_ERROR_PARAMETERS; i++) {
        replication->estimates[(size_t)i * replication->count + index] =
            i < own ? arf_parameter(&estimate->model, i) : estimate->errors.values[i - own];
    }
}

static ArfStatus fit_replicate(Replication *replication, size_t index, const ArfSeries *series,
                               ArfError *error) {
    const bool with_band = replication->bootstrap->horizon > 0;
    Estimation estimation;
    BoundChoice choice;
    ArfStatus status = estimation_init(&estimation, series, 1, &replication->settings,
                                       replication->control, error);
    if (status == ARF_OK) {
        status = bound_solve(&estimation, &choice, error);
    }
    if (status != ARF_OK || !estimation.modes->at[0].converged) {
        goto done;
    }
    const Member *member = estimation.objective.members;
    Parameters estimate = {.model = estimation_model(&estimation, 0)};
    if (with_band || estimation.objective.layered) {
        objective_value(&estimation.objective, &estimate.model);
        estimate.sigma2 = member->last.sigma2;
        status = estimation_status(&estimation);
    }
    if (status == ARF_OK && estimation.objective.layered) {
        estimate.errors = error_layer_estimate(&member->layer);
    }
    if (status == ARF_OK && with_band) {
        status = compare_forecasts(replication, index, &member->data, &estimate, error);
    }
    if (status == ARF_OK) {
        record(replication, index, &estimate);
    }
done:
    estimation_free(&estimation);
    return status;
}

static ArfStatus run_replicate(void *argument, size_t index, ArfError *error) {
    Replication *replication = argument;
    ArfSeries series = *replication->bootstrap->series;
    double *values = vector_new(series.n);
    if (!values) {
        return ARF_NO_MEMORY;
    }
    /* The streams are far from those of a simulation with the same seed. */
    const Parameters *truth = &replication->truth;
    ArfErrorModel errors = truth->errors;
    errors.values[ARF_OMEGA] /= truth->sigma2;
    const Streams streams = {replication->settings.bootstrap_seed,
                             (UINT64_C(1) << 32U) + index,
                             1,
                             2,
                             replication->errors,
                             arf_errors_are_plain(&errors) ? NULL : &errors};
    Process process;
    process_expand(&truth->model, &process);
    ArfStatus status =
        draw_series(&process, series.n, streams, replication->control, values, error);
    if (status == ARF_OK) {
        for (size_t t = 0; t < series.n; t++) {
            values[t] = isnan(series.values[t]) ? NAN : sqrt(truth->sigma2) * values[t];
        }
        series.values = values;
        status = fit_replicate(replication, index, &series, error);
    }
    free(values);
    return status == ARF_INVALID ? ARF_OK : status;
}

/* Moves the replicates that succeeded to the front of each row, and counts them. */
static size_t compact(const Replication *replication, double *rows, size_t row_count) {
    size_t kept = 0;
    for (size_t row = row_count; row-- > 0;) {
        kept = 0;
        for (size_t i = 0; i < replication->count; i++) {
            if (!isnan(replication->estimates[i])) {
                rows[row * replication->count + kept++] = rows[row * replication->count + i];
            }
        }
    }
    return kept;
}

/* In fractional noise the error in d has nearly the same law at every d, which is what the basic
 * interval needs. With AR or MA terms it has not: an alias lies on one side only, and coefficients
 * have limits. There the percentile interval is used, with Efron's correction for median bias. */
static void set_interval(const Replication *replication, bool basic, double *draws, size_t count,
                         ArfParameter *parameter) {
    const double estimate = parameter->value.estimate;
    const double tail = (1 - replication->settings.level) / 2;
    vector_sort(draws, count);
    if (basic) {
        parameter->bootstrap_lower = 2 * estimate - sorted_quantile(draws, count, 1 - tail);
        parameter->bootstrap_upper = 2 * estimate - sorted_quantile(draws, count, tail);
        return;
    }
    double below = 0.5;
    for (size_t i = 0; i < count; i++) {
        below += draws[i] == estimate ? 0.5 : draws[i] < estimate;
    }
    const double bias = -normal_tail_quantile(below / ((double)count + 1));
    const double z = normal_tail_quantile(tail);
    parameter->bootstrap_lower =
        fmin(sorted_quantile(draws, count, normal_tail(z - 2 * bias)), estimate);
    parameter->bootstrap_upper =
        fmax(sorted_quantile(draws, count, normal_tail(-z - 2 * bias)), estimate);
}

typedef struct {
    const double *shifts, *widths;
    size_t count;
    double level;
} Calibration;

static double excess_coverage(double multiplier, void *argument) {
    const Calibration *band = argument;
    double missed = 0;
    for (size_t i = 0; i < band->count; i++) {
        const double reach = multiplier * band->widths[i];
        missed += normal_tail(reach + band->shifts[i]) + normal_tail(reach - band->shifts[i]);
    }
    return (1 - band->level) - missed / (double)band->count;
}

static ArfStatus calibrate(const Replication *replication, size_t count) {
    for (size_t h = 0; h < replication->bootstrap->horizon; h++) {
        Calibration band = {replication->shifts + h * replication->count,
                            replication->widths + h * replication->count, count,
                            replication->settings.level};
        double lower = 0;
        double upper = 1.5 * normal_critical(band.level);
        for (int i = 0; i < 60 && excess_coverage(upper, &band) < 0; i++) {
            lower = upper;
            upper *= 2;
        }
        double multiplier = 0;
        if (!line_root(excess_coverage, &band, lower, upper, 1e-9, &multiplier)) {
            return ARF_NO_MEMORY;
        }
        replication->bootstrap->scales[h] *= multiplier / normal_critical(band.level);
        if (arf_should_stop(replication->control)) {
            return ARF_STOPPED;
        }
    }
    return ARF_OK;
}

static ArfStatus summarize(Replication *replication, ArfFit *fit) {
    const size_t horizon = replication->bootstrap->horizon;
    const size_t parameters = parameter_count(&fit->model);
    compact(replication, replication->shifts, horizon);
    compact(replication, replication->widths, horizon);
    const size_t kept = compact(replication, replication->estimates, parameters);
    fit->bootstrap_replicates = (int)replication->count;
    fit->bootstrap_failed = (int)(replication->count - kept);
    fit->warnings |= kept < replication->count ? ARF_WARN_BOOTSTRAP_FAILURES : 0;

    if (2 * kept < replication->count) {
        return ARF_OK;
    }
    const size_t own = parameters - ARF_ERROR_PARAMETERS;
    const bool only_d =
        arf_free_count(&replication->settings.model) == 1 && !fit->parameters[0].fixed;
    for (size_t i = 0; i < parameters; i++) {
        ArfParameter *parameter = i < own ? &fit->parameters[i] : &fit->error_parameters[i - own];
        /* The replicates are drawn without a centre. */
        const bool estimated = i < own || (i - own != ARF_CENTRE &&
                                           arf_has_error_parameter(&fit->errors, (int)(i - own)));
        if (estimated && !parameter->fixed) {
            set_interval(replication, i == 0 && only_d,
                         replication->estimates + i * replication->count, kept, parameter);
        }
    }
    return calibrate(replication, kept);
}

static ArfStatus standardized_errors(const Bootstrap *bootstrap, const ArfFit *fit,
                                     const ArfControl *control, double *errors, ArfError *error) {
    Data data;
    ArfStatus status = data_init(&data, bootstrap->series, bootstrap->settings, control, error);
    if (status == ARF_OK) {
        status = residuals_of_model(&data, &fit->model, control, errors, error);
    }
    if (status == ARF_OK) {
        vector_scale(1 / sqrt(fit->sigma2), data.n, errors);
    }
    data_free(&data);
    return status;
}

ArfStatus bootstrap_run(const Bootstrap *bootstrap, const ArfControl *control, ArfFit *fit,
                        ArfError *error) {
    const size_t count = (size_t)bootstrap->settings->bootstrap_replicates;
    const size_t cells = count * parameter_count(&fit->model);
    Replication replication = {.bootstrap = bootstrap,
                               .control = control,

                               .settings = *bootstrap->settings,
                               .count = count,
                               .estimates = vector_new(cells),
                               .shifts = vector_new(count * bootstrap->horizon),
                               .widths = vector_new(count * bootstrap->horizon)};
    const bool plain = arf_errors_are_plain(&fit->errors);
    replication.truth = (Parameters){fit->model, fit->errors, plain ? 1 : fit->sigma2};
    settings_for_transformed(&replication.settings);
    replication.settings.start.alone = false; /* A replicate may peak anywhere. */
    const bool wild = bootstrap->settings->robust && plain;
    double *errors = wild ? vector_new(bootstrap->series->n) : NULL;
    replication.errors = errors;
    ArfStatus status = ARF_NO_MEMORY;
    if (replication.estimates && replication.shifts && replication.widths && (errors || !wild)) {
        status = wild ? standardized_errors(bootstrap, fit, control, errors, error) : ARF_OK;
    }
    if (status == ARF_OK) {
        vector_fill(replication.estimates, cells, NAN);
        status = tasks_run(control, count, run_replicate, &replication, error);
    }
    if (status == ARF_OK) {
        status = summarize(&replication, fit);
    }
    free(errors);
    free(replication.estimates);
    free(replication.shifts);
    free(replication.widths);
    return status;
}
