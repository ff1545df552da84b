/* Inference under an error model: the standard errors of its parameters, and the sandwich for d, AR
 * and MA. Each standard error is the larger of the usual one and the sandwich. */
#ifndef CORE_INFERENCE_ERROR_PARAMETERS_H
#define CORE_INFERENCE_ERROR_PARAMETERS_H

#include "core/estimate/estimation.h"
#include "core/results/fit.h"

/* Sets the variance ratios of a finished estimation, and each member's standard errors. */
ArfStatus error_parameters_measure(Estimation *estimation);

/* The error model of the member's last evaluation, and its warnings. */
void error_parameters_report(const Member *member, double level, ArfFit *fit);

#endif
