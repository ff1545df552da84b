/* How well forecasts met the values that were held out from their fits. */
#ifndef CORE_FORECAST_ACCURACY_H
#define CORE_FORECAST_ACCURACY_H

#include "core/results/fit.h"

/* Sums over the values that were compared. Start with zeros. */
typedef struct {
    size_t count;
    double absolute, root_squares, symmetric, covered, interval;
    double scaled, naive_scaled; /* Each error over the scale of its own origin. */
} AccuracySums;

void accuracy_join(AccuracySums *sums, const AccuracySums *more);

/* A measure is NaN where it is undefined. */
typedef struct {
    double mae, rmse;
    double smape; /* In percent, from 0 to 200. */
    /* Mean absolute errors, over that of the naive forecast one season ahead in the fitted values.
     */
    double mase, naive_mase;
    double coverage; /* The share inside the band. */
    /* The band's width, plus 2 / (1 - level) times the distance of a value outside it. */
    double interval_score;
} ArfAccuracy;

ArfAccuracy arf_accuracy(const AccuracySums *sums);

/* The forecast that repeats the last season. */
typedef struct {
    size_t period;
    double scale; /* Its mean absolute error one season ahead, in the fitted values. */
} Baseline;

/* Of the model's periods, the one whose naive forecast has done best. The period that the time step
 * suggests is tried too, unless the request named one. */
Baseline baseline_choose(const ArfSeries *fitted, const ArfSettings *request, const ArfFit *fit);

/* The sums for row t of the whole series, whose first `fitted` rows were fitted. A value that is
 * missing or named as an outlier counts nowhere. */
AccuracySums accuracy_at(const ArfSeries *whole, size_t fitted, size_t t, Baseline baseline,
                         ArfEstimate forecast, double level);

#endif
