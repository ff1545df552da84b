/* With the standardised errors e, row t's score for d is s_t = e_t sum_j e_(t-j) / j. Let c_t be
 * the running sum of s^2 over its total. If d is constant,
 *
 *     B_t = (sum_(u <= t) s_u - c_t sum s) / sqrt(sum s^2)
 *
 * is a Brownian bridge in the time c_t, whether or not the variance changes. A search takes the
 * largest |B_t|, which has Kolmogorov's law. At a named row, B_t is normal with the variance
 * c_t (1 - c_t). */
#include "core/fit/stability.h"

#include <math.h>
#include <stdlib.h>

#include "core/fit/single.h"
#include "core/likelihood/error_layer/density.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/convolution.h"
#include "core/math/special.h"
#include "core/math/vector.h"
#include "core/model/part.h"

/* With fewer values on a side, its d says next to nothing. */
enum { LEAST_SIDE = 25 };

static double kolmogorov_tail(double x) {
    enum { TERMS = 40 };
    double sum = 0;
    for (int k = TERMS; k >= 1; k--) {
        sum = exp(-2 * k * k * x * x) - sum;
    }
    return x < 0.2 ? 1 : clamp(2 * sum, 0, 1);
}

/* Leaves the errors over their deviations, with 0 where there is none. */
static ArfStatus standardized_errors(const ArfSeries *series, const ArfSettings *settings,
                                     const ArfControl *control, const ArfFit *fit, double *errors,
                                     double *variances, ArfError *error) {
    Data data;
    ArfStatus status = data_init(&data, series, settings, control, error);
    if (status == ARF_OK) {
        status = residuals_of_model(&data, &fit->model, control, errors, error);
    }
    vector_fill(variances, series->n, fit->sigma2);
    if (status == ARF_OK && fit->errors.variance == ARF_GARCH) {
        error_variances(&fit->errors, (ErrorSeries){errors, series->n, data.rounding_variance},
                        variances);
    }
    for (size_t t = 0; status == ARF_OK && t < series->n; t++) {
        errors[t] = isnan(errors[t]) ? 0 : errors[t] / sqrt(variances[t]);
    }
    data_free(&data);
    return status;
}

static bool find_scores(const double *errors, size_t n, double *scores) {
    Convolution convolution;
    const bool started = convolution_init(&convolution, n);
    if (started) {
        for (size_t j = 0; j < n; j++) {
            scores[j] = j > 0 ? 1 / (double)j : 0;
        }
        convolution_set(&convolution, scores);
        vector_copy(errors, n, scores);
        convolution_apply(&convolution, scores);
        vector_multiply(scores, errors, n, scores);
    }
    convolution_free(&convolution);
    return started;
}

/* Over the changes at the rows from `first` to `last`. */
static void read_bridge(const double *scores, size_t n, size_t first, size_t last,
                        ArfStability *result) {
    const double total = vector_sum(scores, n);
    const double squares = vector_dot(scores, scores, n);
    double sum = 0;
    double share = 0;
    result->at = first;
    result->statistic = 0;
    for (size_t t = 0; t < last; t++) {
        sum += scores[t];
        share += scores[t] * scores[t] / squares;
        const double bridge = fabs(sum - share * total) / sqrt(squares);
        if (t + 1 >= first && bridge > result->statistic) {
            result->statistic = bridge;
            result->at = t + 1;
        }
    }
    if (result->searched) {
        result->p_value = kolmogorov_tail(result->statistic);
    } else {
        result->statistic /= sqrt(share * (1 - share));
        result->p_value = 2 * normal_tail(result->statistic);
    }
}

typedef struct {
    const ArfSeries *series;
    ArfSettings settings;
    const ArfControl *control;
    ArfStability *result;
} Sides;

/* d is free on each side, and finds its own bound unless the request gave one. */
static ArfSettings side_settings(ArfSettings settings) {
    settings.model.d = NAN;
    settings.d_max = settings.held & ARF_HELD_BOUND ? settings.d_max : NAN;
    settings.profile = settings.surface = settings.checks = false;
    settings.include = 0;
    settings.bootstrap_replicates = 0;
    return settings;
}

static ArfStatus fit_side(const Sides *sides, size_t side, ArfError *error) {
    const size_t at = sides->result->at;
    SeriesPart part;
    series_cut(sides->series, side == 0 ? 0 : at, side == 0 ? at : sides->series->n, &part);
    part_drop_constant_regressors(&part, sides->settings.trend);
    ArfFit fit;
    const ArfStatus status =
        single_fit(&part.series, &sides->settings, sides->control, &fit, error);
    if (status == ARF_OK) {
        *(side == 0 ? &sides->result->before : &sides->result->after) = fit.parameters[0].value;
    }
    arf_fit_free(&fit);
    return status == ARF_INVALID ? ARF_OK : status;
}

ArfStatus stability_test(const ArfSeries *series, const ArfSettings *settings,
                         const ArfControl *control, ArfFit *fit, ArfError *error) {
    const size_t n = series->n;
    const size_t named = series->change_at;
    const size_t side = size_max(LEAST_SIDE, data_least_length(settings, series) +
                                                 (size_t)arf_seasonal_lag(&settings->model));
    const ArfEstimate none = {NAN, NAN, NAN, NAN};
    ArfStability *result = &fit->stability;
    *result = (ArfStability){0, named == 0, named, NAN, NAN, none, none};
    if (fit->warnings & ARF_WARN_DETERMINISTIC) {
        return ARF_OK;
    }
    if (n < 2 * side || (named > 0 && (named < side || named + side > n))) {
        result->needed = side;
        return ARF_OK;
    }
    double *errors = vector_new(2 * n);
    if (!errors) {
        return ARF_NO_MEMORY;
    }
    double *scores = errors + n;
    ArfStatus status = standardized_errors(series, settings, control, fit, errors, scores, error);
    if (status == ARF_OK && !find_scores(errors, n, scores)) {
        status = ARF_NO_MEMORY;
    }
    if (status == ARF_OK) {
        read_bridge(scores, n, named > 0 ? named : side, named > 0 ? named : n - side, result);
    }
    free(errors);
    if (status != ARF_OK) {
        return status;
    }
    Sides sides = {series, side_settings(*settings), control, result};
    for (size_t i = 0; status == ARF_OK && i < 2; i++) {
        status = fit_side(&sides, i, error);
    }
    return status;
}
