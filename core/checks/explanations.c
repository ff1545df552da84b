#include "core/checks/explanations.h"

#include <math.h>

#include "core/checks/thresholds.h"

static double failed_excess(const ArfChecks *checks, ArfCheckId id) {
    return checks->at[id].failed ? check_excess(checks->at[id]) : -INFINITY;
}

static void leave_out_below(ArfChecks *checks, ArfCheckId id, double excess) {
    if (checks->at[id].failed && check_excess(checks->at[id]) < excess) {
        checks->at[id] = (ArfCheck){0};
    }
}

void keep_best_explanations(ArfChecks *checks, size_t n) {
    static const ArfCheckId DYNAMICS[] = {ARF_CHECK_SHORT_MEMORY, ARF_CHECK_LOW_FREQUENCIES,
                                          ARF_CHECK_AUTOCORRELATION};
    enum { DYNAMICS_COUNT = sizeof DYNAMICS / sizeof *DYNAMICS };
    /* Unless noise explains the low frequencies, a check that names a model says more. */
    if (!checks->noise && (checks->at[ARF_CHECK_SHORT_MEMORY].failed ||
                           checks->at[ARF_CHECK_AUTOCORRELATION].failed)) {
        leave_out_below(checks, ARF_CHECK_LOW_FREQUENCIES, INFINITY);
    }
    const double level =
        fmax(failed_excess(checks, ARF_CHECK_TREND), failed_excess(checks, ARF_CHECK_SHIFT));
    double best = level;
    for (size_t i = 0; i < DYNAMICS_COUNT; i++) {
        best = fmax(best, failed_excess(checks, DYNAMICS[i]));
    }
    if (!checks->season.expected) {
        leave_out_below(checks, ARF_CHECK_SEASON, best);
    }
    const bool seasonal = checks->at[ARF_CHECK_SEASON].failed;
    const double period = checks->season.cycle.period;
    const bool unresolved = seasonal && !checks->season.expected && period != floor(period) &&
                            (double)n < RESOLVING_CYCLES * period;
    const double near_best = fmax(level, best - EXPLANATION_GAP);
    const double least =
        fmax(near_best, seasonal || checks->at[ARF_CHECK_OUTLIERS].failed ? CONFOUNDED : 0);
    leave_out_below(checks, ARF_CHECK_TREND, least);
    leave_out_below(checks, ARF_CHECK_SHIFT, least);
    for (size_t i = 0; i < DYNAMICS_COUNT; i++) {
        leave_out_below(checks, DYNAMICS[i],
                        seasonal && !unresolved ? INFINITY
                        : unresolved            ? near_best
                                                : least);
    }
}
