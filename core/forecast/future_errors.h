/* The one-step errors that are still to come, under an error model: their expected variances, from
 * the present one on, and the law of their standardised values. */
#ifndef CORE_FORECAST_FUTURE_ERRORS_H
#define CORE_FORECAST_FUTURE_ERRORS_H

#include <math.h>

#include "core/likelihood/error_layer/density.h"

/* Variances are in units of the past errors' mean square. */
typedef struct {
    double omega, alpha, beta, next_variance;
    /* The standardised errors' law: from the residuals of a long series, and otherwise Student's t.
     */
    double df;
    size_t residual_count;
    double *residuals; /* Sorted and centred. NULL for a short series. */
    /* Student's t lies about its centre, but a sum of many errors lies about 0. So only the last
     * error before a value is moved by this. */
    double centre;
} FutureErrors;

/* After these errors. False if memory is short. Free it in either case. */
bool future_errors_init(FutureErrors *future, const ArfErrorModel *model, ErrorSeries past);
void future_errors_free(FutureErrors *future);

/* Of a standardised error. */
double future_errors_quantile(const FutureErrors *future, double probability);

/* The variance that they give the value at each step: sum_j response_j^2 E h_(step - j). */
void future_errors_variances(const FutureErrors *future, const double *response, size_t steps,
                             double *variances);

/* Changes a forecast's variances, in the same units, from those of a constant variance. What the
 * error in the mean's coefficients adds to them stays. */
void future_errors_rescale(const FutureErrors *future, const double *response, size_t steps,
                           double *variances);

/* The variance of the next error, after one of this size with this variance. */
static inline double future_errors_next(const FutureErrors *future, double error, double variance) {
    return fmin(future->omega + future->alpha * error * error + future->beta * variance, 1e200);
}

#endif
