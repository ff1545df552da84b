/* The steps of fitting one series, for the analyses that build on a fit. */
#ifndef CORE_FIT_SINGLE_H
#define CORE_FIT_SINGLE_H

#include "core/estimate/bound.h"

/* Checks the settings and the series, and sets the estimation up. Free it whatever the outcome. */
ArfStatus single_start(Estimation *estimation, const ArfSeries *series, const ArfSettings *settings,
                       const ArfControl *control, ArfError *error);

/* Starts it, and finishes it at the bound that the data choose. */
ArfStatus single_solve(Estimation *estimation, BoundChoice *choice, const ArfSeries *series,
                       const ArfSettings *settings, const ArfControl *control, ArfError *error);

/* The mean, the includes and the checks, for a fit that has its estimates and tests. `tries` is as
 * for checks_run. */
ArfStatus single_describe(const Data *data, const ArfSettings *settings, double tries,
                          const ArfControl *control, ArfFit *fit, ArfError *error);

/* All of a finished estimation's fit but the bootstrap. Only the estimation's data are of use
 * after. */
ArfStatus single_report(Estimation *estimation, const BoundChoice *choice, ArfFit *fit,
                        ArfError *error);

/* All of those steps, and the bootstrap. */
ArfStatus single_fit(const ArfSeries *series, const ArfSettings *settings,
                     const ArfControl *control, ArfFit *fit, ArfError *error);

#endif
