/* What a finished fit, named or automatic, answers beyond its parameters. Each part is in its own
 * file; this one says which are wanted. */
#ifndef CORE_ANALYSES_ANSWERS_H
#define CORE_ANALYSES_ANSWERS_H

#include "core/results/fit.h"

/* `whole` is the series with the values that were held out from the fit, or NULL. */
ArfStatus answers_add(const ArfSeries *series, const ArfSeries *whole, const ArfSettings *request,
                      const ArfControl *control, ArfFit *fit, ArfError *error);

/* Only the sections that the request includes. */
ArfStatus answers_add_sections(const ArfSeries *series, const ArfSeries *whole,
                               const ArfSettings *request, const ArfControl *control, ArfFit *fit,
                               ArfError *error);

#endif
