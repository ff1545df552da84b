/* Inference that allows the errors' variance to change over time. */
#ifndef CORE_INFERENCE_SANDWICH_H
#define CORE_INFERENCE_SANDWICH_H

#include "core/estimate/estimation.h"

/* If the settings are robust or the errors are not plain, sets the variance ratios of a finished
 * estimation. Call it before the estimation is reported. */
ArfStatus sandwich_apply(Estimation *estimation, ArfError *error);

#endif
