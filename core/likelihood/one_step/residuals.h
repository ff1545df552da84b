#ifndef CORE_LIKELIHOOD_ONE_STEP_RESIDUALS_H
#define CORE_LIKELIHOOD_ONE_STEP_RESIDUALS_H

#include "core/likelihood/one_step/regression.h"

/* The error of each value's best prediction from the observed values before it, at the estimated
 * mean, in the data's stored units. `standardized` has each scaled to the innovation variance. Both
 * have n values, NaN at a gap and where too little has been seen to undo the differences. */
ArfStatus residuals_compute(const Regression *regression, double *errors, double *standardized);

#endif
