#include "core/inference/finding.h"

#include <math.h>

#include "core/inference/thresholds.h"
#include "core/results/automatic.h"

/* Of d over the interval and every mode; NaN without an interval. */
typedef struct {
    double lowest, highest;
} Range;

/* A confidence set in several pieces is quoted from its lowest end to its highest. */
static ArfFinding choose_interval(const ArfFit *fit) {
    const ArfParameter *d = &fit->parameters[0];
    const ArfProfile *profile = &fit->profile;
    const ArfFinding wald = {ARF_WALD, .lower = d->value.lower, .upper = d->value.upper};
    ArfFinding set = {ARF_NO_INTERVAL, .lower = NAN, .upper = NAN};
    if (profile->piece_count > 0) {
        set = (ArfFinding){ARF_PROFILE, .lower = profile->pieces[0][0],
                           .upper = profile->pieces[profile->piece_count - 1][1]};
    }
    if (isfinite(wald.lower)) {
        const double gap = fmax(fabs(set.lower - wald.lower), fabs(set.upper - wald.upper));
        return gap > VISIBLE_GAP * (wald.upper - wald.lower) ? set : wald;
    }
    if (isfinite(d->bootstrap_lower) && fit->bootstrap_replicates > 0) {
        return (ArfFinding){ARF_BOOTSTRAP, .lower = d->bootstrap_lower,
                            .upper = d->bootstrap_upper};
    }
    return set;
}

bool arf_is_established(const ArfFit *fit, int test, double alpha) {
    return fit->tests[test].verdict == ARF_REJECTED &&
           (fit->automatic || !(fit->tests[test].lr_p >= alpha));
}

/* What the range of d shows, given whether d > 0 is established. */
static ArfMemory memory_in(Range range, bool positive) {
    const bool tiny = range.lowest > -NEGLIGIBLE_D && range.highest < NEGLIGIBLE_D;
    if (range.lowest >= 0.5) {
        return ARF_NON_STATIONARY;
    }
    if (positive || range.highest < 0) {
        return tiny ? ARF_NEGLIGIBLE_MEMORY : positive ? ARF_LONG_MEMORY : ARF_ANTI_PERSISTENT;
    }
    return ARF_NO_CLEAR_MEMORY;
}

static ArfMemory judge_memory(const ArfFit *fit, Range range, double alpha) {
    const ArfMemory memory = memory_in(range, arf_is_established(fit, ARF_TEST_LONG_MEMORY, alpha));
    if (memory != ARF_NO_CLEAR_MEMORY) {
        return memory;
    }
    if (!isnan(range.lowest) && fit->tests[ARF_TEST_LONG_MEMORY].verdict != ARF_UNDECIDED) {
        return fit->mode_count > 1 ? ARF_MODES_DISAGREE : ARF_NO_CLEAR_MEMORY;
    }
    if (fit->model.d >= 0.5) {
        return ARF_MAYBE_NON_STATIONARY;
    }
    return fit->model.d > 0 ? ARF_MAYBE_LONG_MEMORY : ARF_MAYBE_ANTI_PERSISTENT;
}

static ArfPersistence judge_persistence(const ArfFit *fit, Range range, double alpha) {
    if (arf_is_established(fit, ARF_TEST_STATIONARY, alpha)) {
        return ARF_STATIONARY;
    }
    if (arf_is_established(fit, ARF_TEST_MEAN_REVERTING, alpha)) {
        return range.lowest >= 0.5 ? ARF_SLOWLY_REVERTING : ARF_REVERTING;
    }
    if (range.lowest > 1) {
        return ARF_PERMANENT;
    }
    if (fit->tests[ARF_TEST_MEAN_REVERTING].verdict == ARF_UNDECIDED) {
        return ARF_PERSISTENCE_UNTESTED;
    }
    return range.lowest >= 0.5 ? ARF_MAYBE_PERMANENT : ARF_PERSISTENCE_OPEN;
}

static ArfRegime regime_of(double d) {
    if (d <= 0) {
        return d < 0 ? ARF_D_NEGATIVE : ARF_D_ZERO;
    }
    if (d < 0.5) {
        return ARF_D_BELOW_HALF;
    }
    return d < 1 ? ARF_D_BELOW_ONE : ARF_D_FROM_ONE;
}

static void raise_estimate(ArfEstimate *value, double by) {
    value->estimate += by;
    value->lower += by;
    value->upper += by;
}

ArfFit arf_at_frequency_zero(const ArfFit *fit) {
    const double by = fit->model.seasonal_differences;
    ArfFit view = *fit;
    if (fit->automatic) {
        view.model.d = fit->automatic->estimate;
        view.parameters[0].value =
            (ArfEstimate){view.model.d, NAN, fit->automatic->lower, fit->automatic->upper};
        view.mode_count = view.profile.piece_count = 0;
        view.has_lower_order = false;
        return view;
    }

    view.model.d += by;
    raise_estimate(&view.parameters[0].value, by);
    raise_estimate(&view.lower_order, by);
    view.parameters[0].bootstrap_lower += by;
    view.parameters[0].bootstrap_upper += by;
    for (size_t i = 0; i < view.mode_count; i++) {
        view.modes[i].model.d += by;
    }
    for (size_t i = 0; i < view.profile.piece_count; i++) {
        view.profile.pieces[i][0] += by;
        view.profile.pieces[i][1] += by;
    }
    return view;
}

ArfFinding arf_finding(const ArfFit *fit, double alpha) {
    ArfFinding finding = choose_interval(fit);
    Range range = {finding.lower, finding.upper};
    for (size_t i = 0; finding.interval != ARF_NO_INTERVAL && i < fit->mode_count; i++) {
        range.lowest = fmin(range.lowest, fit->modes[i].model.d);
        range.highest = fmax(range.highest, fit->modes[i].model.d);
    }
    finding.memory = judge_memory(fit, range, alpha);
    finding.persistence = judge_persistence(fit, range, alpha);
    finding.hurst =
        finding.persistence == ARF_STATIONARY && fit->model.d > -0.5 ? fit->model.d + 0.5 : NAN;
    const ArfEstimate lower = fit->lower_order;
    finding.lower_order = memory_in((Range){lower.lower, lower.upper}, lower.lower > 0);
    finding.regime = regime_of(fit->model.d);
    finding.rivals_on_bound = arf_parameter_count(&fit->model) > 1;
    for (size_t i = 1; i < fit->mode_count; i++) {
        finding.rivals_on_bound = finding.rivals_on_bound && fit->modes[i].on_bound;
    }
    for (int test = 0; test < ARF_TEST_COUNT; test++) {
        finding.doubted[test] =
            fit->tests[test].verdict == ARF_REJECTED && !arf_is_established(fit, test, alpha);
    }
    return finding;
}

double arf_stationary_from(const ArfFit *fit) {
    const ArfFit view = arf_at_frequency_zero(fit);
    const double wald = view.parameters[0].value.upper;
    double highest = fmax(arf_finding(&view, 0).upper, view.model.d);
    if (!fit->automatic) {
        const size_t pieces = view.profile.piece_count;
        highest = fmax(fmax(highest, wald), pieces > 0 ? view.profile.pieces[pieces - 1][1] : NAN);
    }
    return fmax(floor(1000 * (highest - 0.5) + 1e-9) + 1, 0) / 1000;
}
