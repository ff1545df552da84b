#include "core/forecast/future_errors.h"

#include <math.h>
#include <stdlib.h>

#include "core/forecast/thresholds.h"
#include "core/math/special.h"
#include "core/math/vector.h"

bool future_errors_init(FutureErrors *future, const ArfErrorModel *model, ErrorSeries past) {
    const double *values = model->values;
    double *residuals = vector_new(past.n);
    *future = (FutureErrors){.alpha = values[ARF_ALPHA],
                             .beta = values[ARF_BETA],
                             .df = values[ARF_DF],
                             .centre = values[ARF_CENTRE]};
    if (!residuals) {
        return false;
    }
    const double next_variance = error_variances(model, past, residuals);
    size_t count = 0;
    double squares = 0;
    for (size_t t = 0; t < past.n; t++) {
        if (!isnan(past.errors[t])) {
            residuals[count++] = past.errors[t] / sqrt(residuals[t]);
            squares += past.errors[t] * past.errors[t];
        }
    }
    future->omega = values[ARF_OMEGA] * (double)count / squares;
    future->next_variance = next_variance * (double)count / squares;
    if (count < ENOUGH_RESIDUALS) {
        free(residuals);
        return true;
    }
    const double mean = vector_sum(residuals, count) / (double)count;
    for (size_t t = 0; t < count; t++) {
        residuals[t] -= mean;
    }
    vector_sort(residuals, count);
    future->residuals = residuals;
    future->residual_count = count;
    future->centre = 0;
    return true;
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
