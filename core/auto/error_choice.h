/* Choosing one error model for all candidates, and standardising the series by it.
 *
 * The search needs the quick normal likelihood. So a rough model's errors are divided by their
 * deviations, clipped, and coloured again. That series has the same dynamics with plain errors. */
#ifndef CORE_AUTO_ERROR_CHOICE_H
#define CORE_AUTO_ERROR_CHOICE_H

#include "core/auto/evidence.h"
#include "core/likelihood/error_layer/layer.h"

/* The error model that suits a candidate's residuals best, among those that the request allows. Its
 * gain is net of its price, and 0 for plain errors. */
ArfStatus error_choice_best(Space *space, const Candidate *candidate, ErrorFit *best);

/* Makes that the space's error model, and has candidates weighed on the standardised series. */
ArfStatus error_choice_standardize(Space *space, const Candidate *candidate,
                                   const ErrorFit *chosen);

#endif
