/* An ARFIMA model's one-step errors in time order, and the way back from them.
 *
 * Overdifferencing serves only to estimate d, AR and MA. What follows a fit works on the fewest
 * differences, k, that leave a stationary series. Rows are counted as in the exact likelihood: q
 * rows for the MA start values, then the differences. Row r belongs to time r - q + s + k.
 *
 * The fractional filter serves a plain process with few gaps. Otherwise the Kalman filter does, and
 * there are no rows of start values. */
#ifndef CORE_LIKELIHOOD_ONE_STEP_INNOVATIONS_H
#define CORE_LIKELIHOOD_ONE_STEP_INNOVATIONS_H

#include "core/call/call.h"
#include "core/likelihood/filter.h"
#include "core/likelihood/fractional_noise.h"
#include "core/likelihood/kalman.h"
#include "core/math/matrix.h"
#include "core/model/process.h"

typedef struct {
    Process process;
    int k;
    size_t starts;                  /* The rows of MA start values. */
    const Covariances *covariances; /* NULL where the fractional filter serves. */
    CovarianceWork *covariance_work;
    Kalman *kalman; /* For colouring. */
    double delta;
    size_t past; /* The rows of the series itself. */
    size_t rows; /* Those, and the future. */
    Filter *filter;
    FractionalNoise noise;
    /* The AR terms. Each row of noise has p cross-covariances to the first p values, p gains and a
     * scale. */
    Matrix initial_root;
    double *cross_covariances, *gains, *scales;
    Matrix final_precision; /* Of the first p values, given the noise of the past. */
} Innovations;

/* The differences for mean coefficients and residuals: max(0, floor(d + 0.5)). */
int least_differences(double d);

/* The same, but negative where running sums keep more digits. */
int innovations_fewest_differences(const Process *process);

/* On k differences of n values, `gaps` of them missing, and `ahead` more. ARF_INVALID if the model
 * is numerically singular. */
ArfStatus innovations_init(Innovations *innovations, const Process *process, int k, size_t n,
                           size_t gaps, size_t ahead, ArfError *error);
/* By the Kalman filter, with coarse autocovariances. */
ArfStatus innovations_init_coarse(Innovations *innovations, const Process *process, int k,
                                  size_t n);
void innovations_free(Innovations *innovations);

static inline Differencing innovations_differencing(const Innovations *innovations) {
    return (Differencing){innovations->process.seasonal_lag, innovations->k};
}

/* The refusal of a model that is numerically singular. */
ArfStatus innovations_singular(ArfError *error);

/* Where a column's n + ahead values go, in an array of innovations_room() values. */
size_t innovations_room(const Innovations *innovations);
double *innovations_levels(const Innovations *innovations, double *column);

/* Turns those values into rows: differences them, and zeroes the q rows before them. */
void innovations_difference(const Innovations *innovations, double *column);

/* Only for the fractional filter, as is the next. Replaces all rows by their standardised one-step
 * errors, given zero MA start values. */
void innovations_whiten(Innovations *innovations, double *column);

/* The standard deviations of some rows' one-step errors, given the MA start values. */
void innovations_scales(const Innovations *innovations, size_t first, size_t count,
                        double *restrict scales);

/* The inverse of both, for the rows from `first` on, when all before are zero. `first` is 0 or,
 * with the fractional filter, `past`. From `past`, the result is the future's values. From 0, the n
 * values of the series stand at innovations_series(). */
void innovations_colour(Innovations *innovations, size_t first, double *errors);
double *innovations_series(const Innovations *innovations, double *errors);

/* The same from `past`, for errors of the noise that know nothing of the first p values. */
void innovations_colour_noise(Innovations *innovations, size_t first, double *errors);

#endif
