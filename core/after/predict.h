/* Exact forecasts at given d, AR and MA, from the whole series. */
#ifndef CORE_AFTER_PREDICT_H
#define CORE_AFTER_PREDICT_H

#include "core/after/regression.h"

/* Each array has ahead.steps values. */
typedef struct {
    double *mean;     /* In the data's stored units. */
    double *variance; /* Over sigma2. It includes the error in the mean coefficients. */
} Prediction;

ArfStatus predict(const Data *data, const ArfModel *model, Ahead ahead, const ArfControl *control,
                  Prediction prediction, ArfError *error);

#endif
