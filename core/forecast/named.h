/* The forecast of one model at given parameters. */
#ifndef CORE_FORECAST_NAMED_H
#define CORE_FORECAST_NAMED_H

#include "core/forecast/predictive.h"

typedef struct {
    ArfModel model;
    ArfErrorModel errors;
    double sigma2; /* The one-step errors' mean square. */
} Parameters;

/* Makes a distribution with one component. Without `shaped` it gets only its centre and its
 * standard deviation, which is quicker. Free it whatever this returns. */
ArfStatus named_forecast(const Data *data, const Parameters *parameters, Ahead ahead, bool shaped,
                         const ArfControl *control, Predictive *predictive, ArfError *error);

#endif
