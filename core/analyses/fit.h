/* Fitting one series, with a named model or automatically. */
#ifndef CORE_ANALYSES_FIT_H
#define CORE_ANALYSES_FIT_H

#include "core/estimate/validate.h"
#include "core/results/fit.h"

ArfStatus arf_fit(const ArfSeries *series, const ArfSettings *settings, const ArfControl *control,
                  ArfFit *fit, ArfError *error);

#endif
