/* The steps of fitting one series, for the analyses that build on a fit. */
#ifndef CORE_ANALYSES_SINGLE_H
#define CORE_ANALYSES_SINGLE_H

#include "core/estimate/bound.h"

/* Checks the settings and the series, and sets the problem up. Free it whatever the outcome. */
ArfStatus single_start(Problem *problem, const ArfSeries *series, const ArfSettings *settings,
                       const ArfControl *control, ArfError *error);

/* All of a finished problem's fit but the bootstrap. Only the problem's data are of use after. */
ArfStatus single_report(Problem *problem, const BoundChoice *choice, ArfFit *fit, ArfError *error);

#endif
