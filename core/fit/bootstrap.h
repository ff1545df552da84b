/* The parametric bootstrap: series drawn from the fitted model, each fitted as the data were.
 * With robust settings and no model of the errors it is wild: their errors are the fit's own, with
 * random signs. */
#ifndef CORE_FIT_BOOTSTRAP_H
#define CORE_FIT_BOOTSTRAP_H

#include "core/forecast/predict.h"
#include "core/results/fit.h"

typedef struct {
    const ArfSeries *series;
    const ArfSettings *settings;
    /* For forecast bands: all the steps ahead, of which the last `horizon` are wanted. */
    Ahead ahead;
    size_t horizon;
    double *scales; /* Of the forecast at those steps. Each is changed so that its band covers. */
} Bootstrap;

/* Fills in the fit's bootstrap intervals and counts. */
ArfStatus bootstrap_run(const Bootstrap *bootstrap, const ArfControl *control, ArfFit *fit,
                        ArfError *error);

#endif
