/* The automatic fit and forecast of a series with an exact pattern, which has no likelihood. */
#ifndef CORE_AUTO_DETERMINISTIC_H
#define CORE_AUTO_DETERMINISTIC_H

#include "core/detect/exact_pattern.h"
#include "core/forecast/predictive.h"
#include "core/results/automatic.h"

/* d is held at 0, and sigma2 is 0. Without a forecast, `predictive` is NULL. */
ArfStatus deterministic_fit(const ArfSeries *series, const ArfSettings *settings,
                            const ExactPattern *pattern, ArfFit *fit, size_t steps,
                            Predictive *predictive);

#endif
