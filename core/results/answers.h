/* What a fit answers beyond its parameters: how long a shock lasts, whether d has changed, and
 * which rows are anomalies. */
#ifndef CORE_RESULTS_ANSWERS_H
#define CORE_RESULTS_ANSWERS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double estimate, std_error;
    double lower, upper; /* Wald's interval, unless its owner says otherwise. */
} ArfEstimate;

typedef struct {
    double *estimate, *lower, *upper;
} ArfBand;

enum { ARF_HALF_LIFE, ARF_QUARTER_LIFE, ARF_TENTH_LIFE, ARF_LIFE_COUNT };

typedef struct {
    size_t count;              /* Of steps, from 0. It is 0 unless the arrays were asked for. */
    ArfBand level, cumulative; /* All arrays follow level.estimate. */
    size_t searched; /* The steps among which the lives were sought; 0 if they were not. */
    ArfEstimate lives[ARF_LIFE_COUNT]; /* INFINITY past those steps. */
} ArfResponse;

typedef struct {
    size_t needed; /* The values that each side needs, if one has fewer. The rest is then NaN. */
    bool searched;
    size_t at; /* The first row after the change. */
    double statistic, p_value;
    ArfEstimate before, after; /* d. NaN where that side cannot be fitted. */
} ArfStability;

typedef enum { ARF_SPIKE, ARF_LEVEL_SHIFT } ArfAnomalyKind;

typedef struct {
    size_t index;
    ArfAnomalyKind kind;
} ArfAnomaly;

/* Each row's prediction from those before it, with earlier anomalies taken out. A value is NaN at a
 * gap, and where too little has been seen. */
typedef struct {
    size_t count;        /* The rows, with any that were held out. 0 unless asked for. */
    size_t first_scored; /* With a holdout, the first row that was held out. */
    ArfBand band;        /* The other arrays follow band.estimate. */
    double *observed;
    double *std_error; /* On the transform's scale. */
    double *tail_probability;
    size_t anomaly_count;
    ArfAnomaly *anomalies; /* Among the scored rows, in their order. */
} ArfPredicted;

#endif
