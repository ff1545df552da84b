/* What a fit says of one series once d, AR and MA are known: its mean, and the includes. */
#ifndef CORE_POSTESTIMATION_DESCRIBE_H
#define CORE_POSTESTIMATION_DESCRIBE_H

#include "core/likelihood/data.h"
#include "core/results/fit.h"

/* Reads fit->model and fit->sigma2. */
ArfStatus describe_series(const Data *data, const ArfSettings *settings, const ArfControl *control,
                          ArfFit *fit, ArfError *error);

#endif
