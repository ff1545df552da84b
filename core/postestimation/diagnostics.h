#ifndef CORE_POSTESTIMATION_DIAGNOSTICS_H
#define CORE_POSTESTIMATION_DIAGNOSTICS_H

#include "core/results/fit.h"

/* Whether residuals look like Gaussian white noise. NaN residuals are passed over: under the model
 * the others are independent wherever the gaps lie. `estimated` counts the free ones among d, AR
 * and MA. False if memory is short. */
bool diagnostics_compute(const double *residuals, size_t n, int estimated, double level,
                         ArfDiagnostics *diagnostics);

#endif
