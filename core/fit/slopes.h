/* Intervals for the trend's slope and for regressors that allow for the doubt about d. */
#ifndef CORE_FIT_SLOPES_H
#define CORE_FIT_SLOPES_H

#include "core/likelihood/data.h"
#include "core/results/fit.h"

/* Whether the fit has such coefficients, and a d that is unsure enough to matter to them. */
bool slopes_depend_on_d(const ArfSeries *series, const ArfSettings *settings, const ArfFit *fit);

/* Replaces their intervals. The estimates and the standard errors stay those at the estimated d. */
ArfStatus slopes_allow_for_d(const ArfSeries *series, const Data *data, const ArfSettings *settings,
                             const ArfControl *control, ArfFit *fit);

#endif
