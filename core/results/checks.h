/* What the checks of a fitted model found. */
#ifndef CORE_RESULTS_CHECKS_H
#define CORE_RESULTS_CHECKS_H

#include "core/model/settings.h"

enum { ARF_MAX_FOUND_SHIFTS = 10, ARF_MAX_FOUND_OUTLIERS = 200 };

/* Outliers are at most one value in so many. */
enum { ARF_OUTLIER_RARITY = 20 };

/* A summary leads with the first that fails. */
typedef enum {
    ARF_CHECK_SEASON,
    ARF_CHECK_OUTLIERS,
    ARF_CHECK_TREND,
    ARF_CHECK_SHIFT,
    ARF_CHECK_SHORT_MEMORY,
    ARF_CHECK_LOW_FREQUENCIES,
    ARF_CHECK_AUTOCORRELATION,
    ARF_CHECK_VARIANCE,
    ARF_CHECK_COUNT
} ArfCheckId;

/* A check fails where its statistic passes the critical value, and the fault also matters. */
typedef struct {
    bool made, failed;
    /* For outliers, the largest in standard deviations. For the variance, the robust standard
     * error of d over the usual one. Otherwise twice the log-likelihood that mending would gain. */
    double statistic, critical_value;
    double d;      /* Roughly, once the fault is mended. NaN where that was not worked out. */
    size_t member; /* In a pool, the series at fault from 1; otherwise 0. */
} ArfCheck;

/* How far the statistic is above its critical value. */
static inline double check_excess(ArfCheck check) {
    return check.statistic - check.critical_value;
}

typedef struct {
    double period;
    int harmonics; /* The highest that is needed. */
} ArfCycle;

typedef struct {
    ArfCycle cycle; /* Without harmonics, it is a season that changes, and has a whole period. */
    bool expected;  /* The time step or the model has this period. */
    /* Of one that changes: the residuals' autocorrelation at its period, and whether that ends
     * there, as with an MA term. */
    double correlation;
    bool moving_average;
} ArfSeasonFault;

typedef struct {
    size_t count;
    size_t at[ARF_MAX_FOUND_SHIFTS];
} ArfShiftFault;

typedef struct {
    size_t total; /* Of which the largest are listed. */
    size_t count;
    size_t at[ARF_MAX_FOUND_OUTLIERS];
} ArfOutlierFault;

typedef struct {
    bool made; /* They were asked for, even if none could be made. */
    ArfCheck at[ARF_CHECK_COUNT];
    /* Each is set where its check fails. Indexes are from 0, and rise. */
    ArfSeasonFault season;
    ArfOutlierFault outliers;
    ArfShiftFault shifts;
    int more_ar, more_ma; /* The terms that would mend the autocorrelation. */
    bool noise;           /* Added noise would mend the low frequencies. */
    bool heavy_tails;     /* Of residuals that the model takes as normal. */
} ArfChecks;

/* Replaces each check, with what it found, by the other's if that is more telling. */
void arf_checks_merge(ArfChecks *checks, const ArfChecks *other);

#endif
