/* A pass over one-step errors that finds the anomalies, and takes each one's effect out of the
 * errors after it. */
#ifndef CORE_FORECAST_ANOMALIES_H
#define CORE_FORECAST_ANOMALIES_H

#include "core/forecast/tails.h"
#include "core/likelihood/error_layer/density.h"
#include "core/model/process.h"
#include "core/results/fit.h"

/* The arrays have n values. */
typedef struct {
    size_t n;
    Process process;
    ArfErrorModel law; /* With all of its values set. */
    double first_variance;
    /* By side: an error of so many deviations from the law's centre is an anomaly. */
    double critical[SIDE_COUNT];
    size_t first_held; /* From this row on, `held_critical` holds instead. */
    double held_critical[SIDE_COUNT];
    /* The one-step errors of the series less `removed`. The pass keeps the two in step. */
    double *errors, *removed;
    /* Makes `errors` exact again, where a huge anomaly has left too rough an update. */
    ArfStatus (*recompute)(void *context);
    void *context;

    /* Each row's error and variance before its own anomaly was taken out. */
    double *seen, *variances;
    signed char *kinds; /* An ArfAnomalyKind, or NO_ANOMALY. */
} AnomalyScan;

enum { NO_ANOMALY = -1 };

ArfStatus anomalies_scan(AnomalyScan *scan, const ArfControl *control);

#endif
