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

#include "core/detect/deviations.h"
#include "core/fit/single.h"
#include "core/likelihood/error_layer/density.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/convolution.h"
#include "core/math/special.h"
#include "core/math/vector.h"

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
static ArfStatus standardized_errors(const Data *data, const ArfControl *control, const ArfFit *fit,
                                     double *errors, double *variances, ArfError *error) {
    const ArfStatus status = residuals_of_model(data, &fit->model, control, errors, error);
    vector_fill(variances, data->n, fit->sigma2);
    if (status == ARF_OK && fit->errors.variance == ARF_GARCH) {
        error_variances(&fit->errors, (ErrorSeries){errors, data->n, data->rounding_variance},
                        variances);
    }
    for (size_t t = 0; status == ARF_OK && t < data->n; t++) {
        errors[t] = isnan(errors[t]) ? 0 : errors[t] / sqrt(variances[t]);
    }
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

static ArfStatus run_test(const Data *data, size_t side, const ArfControl *control, ArfFit *fit,
                          ArfError *error) {
    const size_t n = data->n;
    ArfStability *result = &fit->stability;
    double *errors = vector_new(2 * n);
    if (!errors) {
        return ARF_NO_MEMORY;
    }
    double *scores = errors + n;
    ArfStatus status = standardized_errors(data, control, fit, errors, scores, error);
    if (status == ARF_OK && !find_scores(errors, n, scores)) {
        status = ARF_NO_MEMORY;
    }
    if (status == ARF_OK) {
        read_bridge(scores, n, result->searched ? side : result->at,
                    result->searched ? n - side : result->at, result);
    }
    free(errors);
    return status;
}

/* Each side is fitted about the whole series' season, regressors and shifts, which it may be too
 * short to estimate. Its d is free. An automatic fit holds its other parameters, as the test does:
 * they were chosen for the whole series, and on a part would often trade places with d. */
static ArfSettings side_settings(ArfSettings settings, const ArfFit *fit) {
    if (fit->automatic) {
        settings.model = fit->model;
    }
    settings.model.d = NAN;
    settings.d_max = settings.held & ARF_HELD_BOUND ? settings.d_max : NAN;
    settings.season =
        (ArfSeason){arf_is_seasonal(&settings.model), .periods = {settings.model.period}};
    settings_for_transformed(&settings);
    settings.profile = settings.surface = settings.checks = false;
    settings.include = 0;
    settings.bootstrap_replicates = 0;
    return settings;
}

static ArfStatus fit_sides(const Data *data, const ArfSettings *settings, const ArfControl *control,
                           ArfFit *fit) {
    double *deviations = deviations_new(data, &fit->mean);
    if (!deviations) {
        return ARF_NO_MEMORY;
    }
    for (size_t i = 0; i < data->gap_count; i++) {
        deviations[data->gaps[i]] = NAN;
    }
    const size_t at = fit->stability.at;
    const ArfSeries sides[2] = {{at, .values = deviations},
                                {data->n - at, .values = deviations + at}};
    ArfEstimate *estimates[2] = {&fit->stability.before, &fit->stability.after};
    ArfStatus status = ARF_OK;
    for (int i = 0; status == ARF_OK && i < 2; i++) {
        ArfFit side;
        status = single_fit(&sides[i], settings, control, &side, &(ArfError){0});
        if (status == ARF_OK) {
            *estimates[i] = side.parameters[0].value;
        }
        arf_fit_free(&side);
        status = status == ARF_INVALID ? ARF_OK : status;
    }
    free(deviations);
    return status;
}

ArfStatus stability_test(const ArfSeries *series, const ArfSettings *settings,
                         const ArfControl *control, ArfFit *fit, ArfError *error) {
    const size_t n = series->n;
    const size_t named = series->change_at;
    const ArfEstimate none = {NAN, NAN, NAN, NAN};
    fit->stability = (ArfStability){0, named == 0, named, NAN, NAN, none, none};
    if (fit->warnings & ARF_WARN_DETERMINISTIC) {
        return ARF_OK;
    }
    const ArfSettings for_sides = side_settings(*settings, fit);
    const size_t side = size_max(LEAST_SIDE, data_least_length(&for_sides, &(ArfSeries){.n = n}) +
                                                 2 * (size_t)for_sides.season.count *
                                                     (size_t)settings->model.period);
    if (n < 2 * side || (named > 0 && (named < side || named + side > n))) {
        fit->stability.needed = side;
        return ARF_OK;
    }
    Data data;
    ArfStatus status = data_init(&data, series, settings, control, error);
    if (status == ARF_OK) {
        status = run_test(&data, side, control, fit, error);
    }
    if (status == ARF_OK) {
        status = fit_sides(&data, &for_sides, control, fit);
    }
    data_free(&data);
    return status;
}
