/* What the checks of one residual series share: its periodogram, and the rule for what matters. */
#ifndef CORE_CHECKS_INSPECTION_H
#define CORE_CHECKS_INSPECTION_H

#include "core/checks/whittle_refit.h"
#include "core/results/fit.h"

typedef struct {
    const ArfSettings *settings;
    const ArfControl *control;
    const ArfFit *fit; /* For a pool, the group's. */
    double share;      /* Of the fit's observations that are in this series. */
    double surcharge;  /* Added to critical values, where many series or windows are checked. */

    ResidualSeries residuals;
    /* Scratch: the residuals without some fault. It shares `present`, and has room for one more. */
    ResidualSeries mended;
    PaddedPeriodogram periodogram;
    ResidualBins bins;
    Refit baseline;   /* Of the model itself. */
    double inflation; /* Of a test statistic, by a changing variance. At least 1. */
    ArfChecks *checks;
} Inspection;

/* The members above `residuals`, and `checks`, must be set. `span` is as for a BinLayout. If there
 * are no residuals to check, their count is 0. Free it whatever the outcome. */
ArfStatus inspection_start(Inspection *inspection, const double *residuals, size_t n, size_t span);
void inspection_free(Inspection *inspection);

/* Makes `mended` a copy of the residuals, and returns its values. */
double *inspection_copy(Inspection *inspection);

/* What is gained by refitting the model to `mended`. */
ArfStatus inspection_refit(Inspection *inspection, Refit *refit);

/* Makes `mended` the residuals, for the checks that follow. */
ArfStatus inspection_adopt(Inspection *inspection);

/* A check that fails if the refit's gain passes the critical value, and the fault matters to d, to
 * a verdict or to the forecast. */
ArfCheck inspection_judge(const Inspection *inspection, Refit refit, double critical_value);

#endif
