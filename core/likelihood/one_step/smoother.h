/* The errors in the gaps' stand-in values, given the whole series, from the Kalman filter's epochs.
 */
#ifndef CORE_LIKELIHOOD_ONE_STEP_SMOOTHER_H
#define CORE_LIKELIHOOD_ONE_STEP_SMOOTHER_H

#include "core/likelihood/kalman.h"

typedef struct StoredEpoch StoredEpoch;

/* Start with (Smoother){.columns = ...}. */
typedef struct {
    size_t columns;
    size_t gaps, largest; /* In all the epochs, and the most entries or variables in one. */
    bool failed;          /* Memory was short. */
    StoredEpoch *last;
} Smoother;

/* KalmanLimits.record, with a smoother as its context. */
void smoother_record(void *context, const KalmanEpoch *epoch);
void smoother_clear(Smoother *smoother);

/* For each gap in turn, writes the expected error if each column were the series, and then its
 * variance: columns + 1 values. */
ArfStatus smoother_run(const Smoother *smoother, const ArfControl *control, double *results);

#endif
