/* The automatic fit: the posterior over the candidates, and the ordinary fit of the weightiest.
 * docs/averaging.md gives the method. */
#ifndef CORE_AUTO_AUTO_H
#define CORE_AUTO_AUTO_H

#include "core/auto/mixture_forecast.h"

/* Without a forecast, `predictive` is NULL. */
ArfStatus auto_fit(const ArfSeries *series, const ArfSettings *settings, const ArfControl *control,
                   ArfFit *fit, Ahead ahead, Predictive *predictive, ArfError *error);

/* Changes the series and the settings into ones that need as much memory as any candidate. Returns
 * the bytes that the choice adds. */
size_t auto_memory(ArfSeries *series, ArfSettings *settings);

#endif
