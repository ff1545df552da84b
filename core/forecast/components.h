/* Filling a predictive distribution from models at given parameters. */
#ifndef CORE_FORECAST_COMPONENTS_H
#define CORE_FORECAST_COMPONENTS_H

#include "core/forecast/predictive.h"

/* The errors to come follow this model, from where the past ones leave it. With `process`, all
 * components get the shape that they have under its response. Call it before adding any. */
ArfStatus components_set_errors(Predictive *predictive, const ArfErrorModel *errors,
                                ErrorSeries past, const Process *process, const ArfControl *control,
                                ArfError *error);

/* Adds a model's component. Its centre is still in the data's stored units, and its scale is still
 * a variance over sigma2. */
ArfStatus component_predict(Predictive *predictive, const Data *data, const Process *process,
                            Ahead ahead, const ArfControl *control, PredictionFit *fit,
                            ArfError *error);

/* Puts the last component on the transform's scale, where its errors have this deviation. */
void component_finish(Predictive *predictive, const Data *data, double deviation);

#endif
