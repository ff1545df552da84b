/* The test that d is the same throughout a series. */
#ifndef CORE_FIT_STABILITY_H
#define CORE_FIT_STABILITY_H

#include "core/results/fit.h"

/* Sets fit->stability, at the series' change_at or else at the likeliest row. */
ArfStatus stability_test(const ArfSeries *series, const ArfSettings *settings,
                         const ArfControl *control, ArfFit *fit, ArfError *error);

#endif
