/* The one source of one-step errors. Residuals, checks, the sandwich and the likelihood of errors
 * that are not normal all read it. The four algorithms give only the errors' sum of squares. */
#ifndef CORE_LIKELIHOOD_ONE_STEP_ERRORS_H
#define CORE_LIKELIHOOD_ONE_STEP_ERRORS_H

#include "core/likelihood/one_step/regression.h"

/* The errors of each value's best prediction from the observed values before it, at the estimated
 * mean, in the data's stored units. The arrays have n values: NaN at a gap, and where too little
 * has been seen to undo the differences. */
typedef struct {
    double *standardized; /* Each is scaled to the innovation variance. */
    double *scales;       /* An error is its standardised value times this. May be NULL. */
    size_t count;         /* Of those that are not NaN. */
    /* Of G, where sigma2 G is the covariance matrix of the observed differences. */
    double log_determinant;
} OneStepErrors;

/* The caller provides the arrays. */
ArfStatus one_step_errors(const Regression *regression, OneStepErrors *errors);

/* The standardised errors on the fewest differences, on the transform's scale. ARF_INVALID if the
 * model is numerically singular. */
ArfStatus residuals_of_model(const Data *data, const ArfModel *model, const ArfControl *control,
                             double *residuals, ArfError *error);

#endif
