/* What it does to a forecast that a trend may end, and that a surprise in the last value may pass.
 * docs/averaging.md gives the priors. */
#ifndef CORE_AUTO_DAMPING_H
#define CORE_AUTO_DAMPING_H

#include "core/forecast/predict.h"

typedef struct {
    const Data *data;
    bool logarithms; /* The data are those of the series. */
    Ahead ahead;
    const ArfControl *control;
} Damping;

/* Moves a model's prediction, and widens it. `lost` gets the share of the rise that is lost by the
 * last step. */
ArfStatus damping_end_trend(const Damping *damping, const ArfModel *model, Prediction prediction,
                            double *lost);

/* Writes what each step owes to the part of the last error that normal errors would hardly have. */
ArfStatus damping_find_surprise(const Damping *damping, const ArfModel *model, double *effects,
                                ArfError *error);

/* Moves and widens a prediction likewise. */
void damping_pass_surprise(const double *effects, size_t steps, Prediction prediction);

#endif
