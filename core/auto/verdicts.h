/* Making the weightiest candidate's tests, checks and warnings speak for the whole mixture. */
#ifndef CORE_AUTO_VERDICTS_H
#define CORE_AUTO_VERDICTS_H

#include "core/results/automatic.h"

/* `series` is that candidate's own. */
ArfStatus verdicts_follow_mixture(const ArfSeries *series, const ArfControl *control,
                                  ArfAuto *result, ArfFit *fit);

#endif
