/* Exact forecasts at given d, AR and MA, from the whole series. */
#ifndef CORE_FORECAST_PREDICT_H
#define CORE_FORECAST_PREDICT_H

#include "core/likelihood/one_step/regression.h"

/* What the regression behind a forecast estimates, in the data's stored units. */
typedef struct {
    double sigma2, degrees;  /* Of freedom. */
    double slope, curvature; /* The trend's at the last value, by step. NaN if it is wiped out. */
    double last_shift,
        shift_square; /* The last shift's size, and the mean square of all. 0 without. */
    size_t loading_count;
} PredictionFit;

/* Each array has ahead.steps values. */
typedef struct {
    double *mean;       /* In the data's stored units. */
    double *variance;   /* Over sigma2. It includes the error in the mean coefficients. */
    PredictionFit *fit; /* May be NULL. */
    /* May be NULL. Otherwise it gets a new array: what one deviation in each of fit->loading_count
     * independent sums of the coefficients does to each step. */
    double **loadings;
} Prediction;

ArfStatus predict(const Data *data, const Process *process, Ahead ahead, const ArfControl *control,
                  Prediction prediction, ArfError *error);

#endif
