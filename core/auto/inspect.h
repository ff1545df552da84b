/* What a candidate's residuals suggest: outliers and shifts. */
#ifndef CORE_AUTO_INSPECT_H
#define CORE_AUTO_INSPECT_H

#include "core/auto/evidence.h"
#include "core/detect/residual_series.h"

/* At its weightiest mode. Their count is 0 if there are none. Free them whatever this returns. */
ArfStatus inspect_residuals(Space *space, const Candidate *candidate, ResidualSeries *residuals);

/* Lists those that need no model to be seen, and makes them gaps in the space's levels. */
ArfStatus inspect_wild_values(Space *space, ArfAuto *result);

/* Adds those that matter to the result's list, and replaces them in the space's levels. `share`
 * is that of the residuals' variance which they made up. */
ArfStatus inspect_outliers(Space *space, const Candidate *candidate, ArfAuto *result,
                           double *share);

/* Adds sets of shifts to the space. */
ArfStatus inspect_shifts(Space *space, const Candidate *candidate);

#endif
