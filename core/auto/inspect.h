/* What a candidate's residuals suggest: outliers, shifts and a changing variance. */
#ifndef CORE_AUTO_INSPECT_H
#define CORE_AUTO_INSPECT_H

#include "core/auto/evidence.h"
#include "core/detect/residual_series.h"

/* At its weightiest mode. Their count is 0 if there are none. Free them whatever this returns. */
ArfStatus inspect_residuals(Space *space, const Candidate *candidate, ResidualSeries *residuals);

/* Adds those that matter to the result's list, and replaces them in the space's levels. `share`
 * is that of the residuals' variance which they made up. */
ArfStatus inspect_outliers(Space *space, const Candidate *candidate, ArfAuto *result,
                           double *share);

/* Adds sets of shifts to the space. */
ArfStatus inspect_shifts(Space *space, const Candidate *candidate);

/* Whether to turn robust, and the robust variance of d over the usual one if so; otherwise 1. */
ArfStatus inspect_variance(Space *space, const Candidate *candidate, bool *robust, double *ratio);

#endif
