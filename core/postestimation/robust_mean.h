#ifndef CORE_POSTESTIMATION_ROBUST_MEAN_H
#define CORE_POSTESTIMATION_ROBUST_MEAN_H

#include "core/likelihood/one_step/regression.h"

/* The robust variance of a combination of coefficients over the usual one. regression->weights must
 * be as factor_variance left them, and are overwritten. */
double robust_mean_ratio(Regression *regression);

#endif
