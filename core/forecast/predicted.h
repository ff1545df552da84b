/* Each row against its one-step band, and the anomalies among them. */
#ifndef CORE_FORECAST_PREDICTED_H
#define CORE_FORECAST_PREDICTED_H

#include "core/results/fit.h"

/* Sets fit->predicted. `fitted` is the series of the fit, and `whole` is the request's: it may go
 * on past that, and lacks the shifts and outliers that an automatic fit found. */
ArfStatus predicted_find(const ArfSeries *fitted, const ArfSeries *whole,
                         const ArfSettings *settings, const ArfControl *control, ArfFit *fit,
                         ArfError *error);

#endif
