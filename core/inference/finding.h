/* What a fit shows about d, in the categories that a summary puts into words. It claims only what
 * the fit's tests, its interval and all of its modes support. */
#ifndef CORE_INFERENCE_FINDING_H
#define CORE_INFERENCE_FINDING_H

#include "core/results/fit.h"

typedef enum { ARF_NO_INTERVAL, ARF_WALD, ARF_BOOTSTRAP, ARF_PROFILE } ArfIntervalKind;

typedef enum {
    ARF_NON_STATIONARY,
    ARF_LONG_MEMORY,
    ARF_ANTI_PERSISTENT,
    ARF_NEGLIGIBLE_MEMORY, /* d is not 0, but is too near it to matter. */
    ARF_NO_CLEAR_MEMORY,
    ARF_MODES_DISAGREE,
    /* Without an interval or a test: */
    ARF_MAYBE_NON_STATIONARY,
    ARF_MAYBE_LONG_MEMORY,
    ARF_MAYBE_ANTI_PERSISTENT
} ArfMemory;

typedef enum {
    ARF_STATIONARY,
    ARF_SLOWLY_REVERTING, /* And not stationary. */
    ARF_REVERTING,        /* And perhaps stationary. */
    ARF_PERMANENT,
    ARF_MAYBE_PERMANENT, /* And not stationary. */
    ARF_PERSISTENCE_OPEN,
    ARF_PERSISTENCE_UNTESTED
} ArfPersistence;

/* What a known d means. */
typedef enum {
    ARF_D_NEGATIVE,
    ARF_D_ZERO,
    ARF_D_BELOW_HALF,
    ARF_D_BELOW_ONE,
    ARF_D_FROM_ONE
} ArfRegime;

typedef struct {
    ArfIntervalKind interval;
    double lower, upper;
    ArfMemory memory;
    ArfPersistence persistence;
    ArfRegime regime;             /* Of the estimate. */
    bool rivals_on_bound;         /* The other modes all lie on a bound, as a needless term's do. */
    bool doubted[ARF_TEST_COUNT]; /* Wald's test rejects, and the likelihood ratio does not. */
    double hurst;          /* d + 0.5, where the series is shown to be stationary; otherwise NaN. */
    ArfMemory lower_order; /* Where the fit has one. */
} ArfFinding;

/* Whether a test rejects its null, and the likelihood ratio does not contradict that. */
bool arf_is_established(const ArfFit *fit, int test, double alpha);

/* A view of a fit in which every d is the memory at frequency zero, which a seasonal difference
 * raises by 1. For an automatic fit it has the mixture's d. It shares the fit's arrays. A finding
 * is made of such a view. */
ArfFit arf_at_frequency_zero(const ArfFit *fit);

ArfFinding arf_finding(const ArfFit *fit, double alpha);

/* The least difference, in thousandths, that leaves the whole interval for the memory at frequency
 * zero under 0.5. Without an interval, it does that for the estimate. */
double arf_stationary_from(const ArfFit *fit);

#endif
