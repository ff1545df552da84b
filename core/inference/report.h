/* Turning a finished estimation into the parts of a fit that all of its series share. */
#ifndef CORE_INFERENCE_REPORT_H
#define CORE_INFERENCE_REPORT_H

#include "core/estimate/bound.h"

/* The estimates, standard errors, modes, criteria and warnings. */
ArfStatus report_estimates(Estimation *estimation, const BoundChoice *choice, ArfFit *fit,
                           ArfError *error);

/* Those, and the tests, the profile and the surface. */
ArfStatus report_inference(Estimation *estimation, const BoundChoice *choice, ArfFit *fit,
                           ArfError *error);

ArfEstimate report_wald(double estimate, double std_error, double level);

#endif
