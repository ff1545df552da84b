/* What an automatic fit adds to the fit of its weightiest candidate. Here d is always the memory at
 * frequency zero. */
#ifndef CORE_RESULTS_AUTOMATIC_H
#define CORE_RESULTS_AUTOMATIC_H

#include "core/results/fit.h"

enum {
    ARF_MAX_CANDIDATES = 12,
    ARF_MAX_EXPLANATIONS = 3,
    ARF_DENSITY_POINTS = 201,
    ARF_MAX_AUTO_OUTLIERS = 100
};

typedef struct {
    ArfSettings settings; /* With these, an ordinary fit is the candidate's. */
    ArfShiftFault shifts; /* Those that were found. A request's own are held, and not listed. */
    double weight;
    double d;                /* That fit's estimate. */
    double difference_share; /* How far its seasonal difference counts towards the mixture's d. */
    double cycle;            /* The period at which its AR terms peak sharply, or NaN. */
    bool persistent;         /* Its AR terms sum to nearly 1. */
} ArfWeightedModel;

/* The candidates that agree about d. */
typedef struct {
    double weight;
    ArfEstimate d;
    size_t candidate; /* The weightiest of them. */

} ArfExplanation;

struct ArfAuto {
    double estimate, lower, upper;        /* The median, and the equal-tailed interval. */
    double at_zero, at_one;               /* The probabilities of exactly those values. */
    double probabilities[ARF_TEST_COUNT]; /* Of each null. */
    size_t points;                        /* 0 where d is fixed. */
    double d[ARF_DENSITY_POINTS];
    double density[ARF_DENSITY_POINTS]; /* The mean over each point's cell, with the two masses. */
    size_t candidate_count;
    ArfWeightedModel candidates[ARF_MAX_CANDIDATES]; /* Weightiest first. */
    size_t explanation_count;
    ArfExplanation explanations[ARF_MAX_EXPLANATIONS]; /* Weightiest first. */
    size_t outlier_count;                              /* Found, and common to all candidates. */
    size_t outliers[ARF_MAX_AUTO_OUTLIERS];
    /* The mean change in one step, in the series' own units. Only where a trend has most weight. */
    bool has_trend;
    ArfEstimate slope;
    double probability_rising;
    double slope_stretch;      /* Takes the weightiest candidate's slope to those units. */
    ArfEstimate low_frequency; /* The exact local Whittle estimate. NaN for a short series. */
};

/* The series with the shifts and the outliers of one candidate. It points into `result`. */
ArfSeries arf_candidate_series(const ArfSeries *series, const ArfAuto *result, size_t candidate);

#endif
