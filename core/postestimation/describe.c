#include "core/postestimation/describe.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/error_layer/density.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/vector.h"
#include "core/postestimation/coefficients.h"
#include "core/postestimation/diagnostics.h"
#include "core/postestimation/differenced.h"

static const ArfEstimate UNDEFINED = {NAN, NAN, NAN, NAN};

/* Every coefficient starts out undefined. */
static ArfStatus start_mean(const Data *data, ArfFit *fit) {
    const int k = least_differences(fit->model.d);
    const size_t trend = (size_t)data->trend;
    const size_t count = trend + data->column_count;
    ArfCoefficient *coefficients = malloc((count + 1) * sizeof *coefficients);
    if (!coefficients) {
        return ARF_NO_MEMORY;
    }
    fit->mean = (ArfMean){k, count, coefficients};
    for (size_t degree = 0; degree < trend; degree++) {
        coefficients[degree] =
            (ArfCoefficient){{.kind = ARF_POWER, .index = degree}, .value = UNDEFINED};
    }
    /* A lost intercept is the rule from d = 0.5 up, and no cause for a warning. */
    bool lost = k + (data->seasonal_lag > 0) > 1 && data->trend > 1;
    for (size_t j = 0; j < data->column_count; j++) {
        coefficients[trend + j] = (ArfCoefficient){data->terms[j], .value = UNDEFINED};
        lost = lost || data->fates[k][j] != COLUMN_IDENTIFIED;
    }
    fit->warnings |= lost ? ARF_WARN_MEAN_WIPED_OUT : 0;
    return ARF_OK;
}

/* `imputed` holds the gaps' values, and then their variances. */
static ArfStatus describe_imputed(const Data *data, const double *imputed, ArfFit *fit) {
    fit->imputed = calloc(data->gap_count + 1, sizeof *fit->imputed);
    for (size_t i = 0; fit->imputed && i < data->gap_count; i++) {
        fit->imputed[i] = (ArfImputed){data->gaps[i], data_level(data, imputed[i]),
                                       sqrt(fit->sigma2) * sqrt(imputed[data->gap_count + i])};
    }
    return fit->imputed ? ARF_OK : ARF_NO_MEMORY;
}

static ArfStatus describe_gaps(Regression *regression, const ArfSettings *settings, ArfFit *fit) {
    const Data *data = regression->data;
    double *imputed = vector_new(2 * data->gap_count);
    ArfStatus status =
        imputed ? regression_impute(regression, imputed, imputed + data->gap_count) : ARF_NO_MEMORY;
    if (status == ARF_OK && (settings->include & ARF_INCLUDE_IMPUTED || data->has_outliers)) {
        status = describe_imputed(data, imputed, fit);
    }
    if (status == ARF_OK && (settings->include & ARF_INCLUDE_DIFFERENCED)) {
        fit->differenced =
            differenced_new(data, fit->model.d, settings->difference_window, imputed);
        status = fit->differenced ? ARF_OK : ARF_NO_MEMORY;
    }
    free(imputed);
    return status;
}

static void drop_unless(bool wanted, double **values) {
    if (!wanted) {
        free(*values);
        *values = NULL;
    }
}

/* Under a changing variance, the diagnostics are of the residuals over their deviations. */
static bool diagnose(const ArfSettings *settings, const double *variances, size_t n, ArfFit *fit) {
    double *scaled = vector_new(n);
    if (!scaled) {
        return false;
    }
    for (size_t t = 0; t < n; t++) {
        scaled[t] = fit->residuals[t] / sqrt(variances[t]);
    }
    const bool done = diagnostics_compute(scaled, n, arf_free_count(&settings->model),
                                          settings->level, &fit->diagnostics);
    free(scaled);
    return done;
}

static ArfStatus describe_residuals(const Regression *regression, const ArfSettings *settings,
                                    ArfFit *fit) {
    const Data *data = regression->data;
    const size_t n = data->n;
    const bool with_variances =
        settings->include & (ARF_INCLUDE_VOLATILITY | ARF_INCLUDE_DIAGNOSTICS);
    double *scales = fit->fitted = vector_new(n);
    double *variances = fit->volatility = vector_new(with_variances ? n : 0);
    fit->residuals = vector_new(n);
    if (!scales || !variances || !fit->residuals) {
        return ARF_NO_MEMORY;
    }
    const ArfStatus status = one_step_errors(
        regression, &(OneStepErrors){.standardized = fit->residuals, .scales = scales});
    if (status != ARF_OK) {
        return status;
    }
    vector_scale(data->units.scale, n, fit->residuals);
    if (with_variances && arf_errors_are_plain(&fit->errors)) {
        vector_fill(variances, n, fit->sigma2);
    } else if (with_variances) {
        error_variances(&fit->errors, (ErrorSeries){fit->residuals, n, data->rounding_variance},
                        variances);
    }
    if ((settings->include & ARF_INCLUDE_DIAGNOSTICS) && !diagnose(settings, variances, n, fit)) {
        return ARF_NO_MEMORY;
    }
    for (size_t t = 0; with_variances && t < n; t++) {
        fit->volatility[t] = scales[t] * sqrt(variances[t]);
    }
    for (size_t t = 0; (settings->include & ARF_INCLUDE_FITTED) && t < n; t++) {
        fit->fitted[t] =
            data_level(data, data->y[t] - scales[t] * fit->residuals[t] / data->units.scale);
    }
    drop_unless(settings->include & ARF_INCLUDE_RESIDUALS, &fit->residuals);
    drop_unless(settings->include & ARF_INCLUDE_FITTED, &fit->fitted);
    drop_unless(settings->include & ARF_INCLUDE_VOLATILITY, &fit->volatility);
    return ARF_OK;
}

ArfStatus describe_series(const Data *data, const ArfSettings *settings, const ArfControl *control,
                          ArfFit *fit, ArfError *error) {
    const unsigned include = settings->include | (data->has_outliers ? ARF_INCLUDE_IMPUTED : 0);
    ArfStatus status = start_mean(data, fit);
    if (status != ARF_OK || (include == 0 && data_mean_count(data, fit->mean.differences) == 0)) {
        return status;
    }
    Process process;
    process_expand(&fit->model, &process);
    const bool impute = include & (ARF_INCLUDE_IMPUTED | ARF_INCLUDE_DIFFERENCED);
    Regression regression;
    status =
        regression_init(&regression, data, &process, (Ahead){.impute = impute}, control, error);
    if (status == ARF_OK) {
        regression.robust = coefficients_are_robust(settings);
        for (size_t i = 0; i < fit->mean.count; i++) {
            fit->mean.coefficients[i].value =
                coefficient_estimate(&regression, i, fit->sigma2, settings->level);
        }
    }
    if (status == ARF_OK && impute) {
        status = describe_gaps(&regression, settings, fit);
    }
    if (status == ARF_OK && (include & (ARF_INCLUDE_RESIDUALS | ARF_INCLUDE_FITTED |
                                        ARF_INCLUDE_DIAGNOSTICS | ARF_INCLUDE_VOLATILITY))) {
        status = describe_residuals(&regression, settings, fit);
    }
    regression_free(&regression);
    return status;
}
