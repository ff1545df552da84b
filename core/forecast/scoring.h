/* A series' one-step errors at the fitted parameters, their law, and the anomalies among them. */
#ifndef CORE_FORECAST_SCORING_H
#define CORE_FORECAST_SCORING_H

#include "core/forecast/anomalies.h"
#include "core/likelihood/domain.h"

/* The caller sets the members up to `fit`, and zeroes the others. It must not move. */
typedef struct {
    const ArfSeries *fitted, *whole;
    const ArfSettings *settings;
    const ArfControl *control;
    ArfError *error;
    const ArfFit *fit;
    /* On the transform's scale, with the fit's outliers at their imputed values. */
    double *values;
    double *deviations; /* Those less the mean. */
    double *scales;     /* Of the one-step errors. */
    double *scratch;
    Rounding rounding;
    Tails tails;         /* Of the scan's law. */
    double coefficients; /* The number that were estimated. */
    AnomalyScan scan;
} Scoring;

/* Leaves the last scan in scoring->scan. Free it whatever this returns. */
ArfStatus scoring_run(Scoring *scoring);
void scoring_free(Scoring *scoring);

/* What the error in the coefficients multiplies a row's deviation by. The fitted rows have none. */
double row_stretch(const Scoring *scoring, size_t t);

/* The chance for each observed row in a range, at which any of them has the chance alpha. */
double row_chance(const ArfSeries *series, size_t first, size_t end, double alpha);

#endif
