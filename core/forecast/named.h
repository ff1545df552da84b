/* The forecast of one model at given parameters. */
#ifndef CORE_FORECAST_NAMED_H
#define CORE_FORECAST_NAMED_H

#include "core/forecast/predictive.h"

typedef struct {
    ArfModel model;
    ArfErrorModel errors;
    double sigma2; /* The one-step errors' mean square. */
} Parameters;

/* Each takes longer than the one before. */
typedef enum {
    FORECAST_MOMENTS, /* Only the centre and the standard deviation. */
    FORECAST_BY_STEP, /* Each step's distribution. */
    FORECAST_JOINT    /* What paths need, too. */
} ForecastDetail;

/* Makes a distribution with one component. Free it whatever this returns. */
ArfStatus named_forecast(const Data *data, const Parameters *parameters, Ahead ahead,
                         ForecastDetail detail, const ArfControl *control, Predictive *predictive,
                         ArfError *error);

#endif
