/* What needs the steps together: paths, totals, and the chance of crossing a threshold. */
#ifndef CORE_FORECAST_JOINT_H
#define CORE_FORECAST_JOINT_H

#include "core/forecast/predictive.h"

/* Each array has a value for each reported step, and is NULL unless it was asked for. */
typedef struct {
    double *paths;          /* One after another. */
    ArfBand total;          /* Of the sum up to each step. Its estimate is the median. */
    double *total_expected; /* It follows the band's arrays. */
    double *crossing;       /* That the series has reached the threshold by each step. */
    bool rising;            /* The threshold is not below the last value. */
} ArfJoint;

/* For the steps from `first` on, whose expectations are given. Free it whatever this returns. */
ArfStatus joint_read(const Predictive *predictive, size_t first, const double *expected,
                     const ArfSeries *series, const ArfSettings *settings,
                     const ArfControl *control, ArfJoint *joint);
void joint_free(ArfJoint *joint);

size_t joint_memory(const ArfSettings *settings, size_t steps);

#endif
