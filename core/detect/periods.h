/* Finding a season in residuals: a fixed one by its spectral lines, and one that changes by the
 * autocorrelation at its period. */
#ifndef CORE_DETECT_PERIODS_H
#define CORE_DETECT_PERIODS_H

#include "core/call/call.h"
#include "core/detect/residual_series.h"
#include "core/results/checks.h"

typedef struct {
    size_t count;
    const double *expected; /* Periods that need less evidence, likeliest first. */
    double surcharge;       /* Added to each critical value, where many series are searched. */
    const ArfControl *control;
} PeriodSearch;

/* As periodogram_padded gives it. */
typedef struct {
    size_t size;
    double *power;
} PaddedPeriodogram;

/* The statistic is on the scale of a chi-squared, and the season is significant if it passes the
 * critical value. */
typedef struct {
    ArfCycle season;
    double statistic, critical_value;
    bool expected;
} PeriodEvidence;

/* The first expected period whose harmonics are significant, or else the period of the tallest
 * line. After a stop the result means nothing. */
PeriodEvidence period_of_lines(const ResidualSeries *residuals, PaddedPeriodogram periodogram,
                               const PeriodSearch *search);

/* Subtracts the season's least-squares harmonics. */
void season_remove(ResidualSeries *residuals, ArfCycle season, const ArfControl *control);

/* Finds significant seasons one after another, up to `capacity`, and takes each out of the
 * residuals. */
ArfStatus periods_find(ResidualSeries *residuals, const PeriodSearch *search, size_t capacity,
                       ArfCycle *found, size_t *count);

/* The same for a lag whose autocorrelation stands out from its neighbours'. The season has no
 * harmonics. False if memory is short. */
bool period_of_correlation(const ResidualSeries *residuals, PaddedPeriodogram periodogram,
                           const PeriodSearch *search, PeriodEvidence *evidence);

double residual_correlation(const ResidualSeries *residuals, size_t lag);

#endif
