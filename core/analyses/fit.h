/* Fitting one series, with a named model or automatically. */
#ifndef CORE_ANALYSES_FIT_H
#define CORE_ANALYSES_FIT_H

#include "core/estimate/validate.h"
#include "core/results/fit.h"

ArfStatus arf_fit(const ArfSeries *series, const ArfSettings *settings, const ArfControl *control,
                  ArfFit *fit, ArfError *error);

/* Fits the start of `whole`, as arf_hold_out gives it. Its anomalies are those of the rest. */
ArfStatus arf_fit_and_score(const ArfSeries *series, const ArfSeries *whole,
                            const ArfSettings *settings, const ArfControl *control, ArfFit *fit,
                            ArfError *error);

#endif
