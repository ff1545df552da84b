#include "core/forecast/future_errors.h"

#include <math.h>
#include <stdlib.h>

#include "core/forecast/thresholds.h"
#include "core/likelihood/error_layer/density.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/special.h"
#include "core/math/vector.h"

/* Keeps the residuals over their deviations, sorted and centred, in `residuals` itself. */
static void keep_residuals(FutureErrors *future, double *residuals, const double *variances,
                           size_t n) {
    size_t count = 0;
    for (size_t t = 0; t < n; t++) {
        if (!isnan(residuals[t])) {
            residuals[count++] = residuals[t] / sqrt(variances[t]);
        }
    }
    const double mean = vector_sum(residuals, count) / (double)count;
    for (size_t t = 0; t < count; t++) {
        residuals[t] -= mean;
    }
    vector_sort(residuals, count);
    future->residuals = residuals;
    future->residual_count = count;
    future->centre = 0;
}

ArfStatus future_errors_init(FutureErrors *future, const Data *data, const ArfModel *model,
                             const ArfErrorModel *errors, double sigma2, const ArfControl *control,
                             ArfError *error) {
    const double *values = errors->values;
    *future = (FutureErrors){.omega = values[ARF_OMEGA] / sigma2,
                             .alpha = values[ARF_ALPHA],
                             .beta = values[ARF_BETA],
                             .df = values[ARF_DF],
                             .centre = values[ARF_CENTRE]};
    double *residuals = vector_new(data->n);
    double *variances = vector_new(data->n);
    ArfStatus status = ARF_NO_MEMORY;
    if (residuals && variances) {
        status = residuals_of_model(data, model, control, residuals, error);
    }
    if (status == ARF_OK) {
        const ErrorSeries series = {residuals, data->n, data->rounding_variance};
        future->next_variance = error_variances(errors, series, variances) / sigma2;
    }
    if (status == ARF_OK && data_used(data, least_differences(model->d)) >= ENOUGH_RESIDUALS) {
        keep_residuals(future, residuals, variances, data->n);
    } else {
        free(residuals);
    }
    free(variances);
    return status;
}

void future_errors_free(FutureErrors *future) {
    free(future->residuals);
    future->residuals = NULL;
}

/* Beyond the last few residuals, the fitted law's tail is joined on at their distance from the
 * median. */
double future_errors_quantile(const FutureErrors *future, double probability) {
    if (!future->residuals) {
        return student_quantile(probability, future->df);
    }
    const size_t count = future->residual_count;
    const double edge = TAIL_RESIDUALS / (double)count;
    const double inside = clamp(probability, edge, 1 - edge);
    const double value = sorted_quantile(future->residuals, count, inside);
    if (inside == probability) {
        return value;
    }
    const double median = sorted_quantile(future->residuals, count, 0.5);
    return median + (value - median) * student_quantile(probability, future->df) /
                        student_quantile(inside, future->df);
}

/* Since E h_(k+1) = omega + (alpha + beta) E h_k, the sum obeys a recursion too. */
static double next_sum(const FutureErrors *future, double sum, double squares, double response) {
    return response * response * future->next_variance + (future->alpha + future->beta) * sum +
           future->omega * squares;
}

void future_errors_variances(const FutureErrors *future, const double *response, size_t steps,
                             double *variances) {
    double sum = 0;
    double squares = 0;
    for (size_t h = 0; h < steps; h++) {
        variances[h] = sum = next_sum(future, sum, squares, response[h]);
        squares += response[h] * response[h];
    }
}

void future_errors_rescale(const FutureErrors *future, const double *response, size_t steps,
                           double *variances) {
    double sum = 0;
    double squares = 0;
    for (size_t h = 0; h < steps; h++) {
        sum = next_sum(future, sum, squares, response[h]);
        squares += response[h] * response[h];
        variances[h] = sum + fmax(variances[h] - squares, 0);
    }
}
