/* The mean's coefficients in the series' units, from a regression at given d, AR and MA. */
#ifndef CORE_POSTESTIMATION_COEFFICIENTS_H
#define CORE_POSTESTIMATION_COEFFICIENTS_H

#include "core/likelihood/one_step/regression.h"
#include "core/results/fit.h"

static inline bool coefficients_are_robust(const ArfSettings *settings) {
    return settings->robust || settings->errors.variance == ARF_GARCH;
}

/* The regression's column for the coefficient with this index in ArfMean, or -1 if the differences
 * wipe it out. */
long coefficient_column(const Regression *regression, size_t index);

/* That coefficient, which is then NaN throughout. */
ArfEstimate coefficient_estimate(Regression *regression, size_t index, double sigma2, double level);

/* The trend's mean change in one step over the series, likewise. */
ArfEstimate coefficients_mean_slope(Regression *regression, double sigma2, double level);

/* With a flat prior on the coefficients and on log sigma2, each has Student's law. */
typedef struct {
    double sigma2, degrees;
} ResidualVariance;

ResidualVariance residual_variance(const Regression *regression);

/* The logarithm of the likelihood with those integrated out, up to a constant. */
double restricted_likelihood(const Regression *regression);

#endif
