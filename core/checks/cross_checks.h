/* The includes that look at a series without its model: the semiparametric estimates, and the
 * periodogram beside the fitted spectrum. */
#ifndef CORE_CHECKS_CROSS_CHECKS_H
#define CORE_CHECKS_CROSS_CHECKS_H

#include "core/likelihood/data.h"
#include "core/results/fit.h"

/* Makes those that the settings ask for. Reads the fit's model, mean and sigma2. */
ArfStatus cross_checks_run(const Data *data, const ArfSettings *settings, const ArfControl *control,
                           ArfFit *fit, ArfError *error);

#endif
