#include "api/report/summary.h"

#include "api/output/prose.h"
#include "api/report/doubts.h"
#include "api/report/features.h"
#include "api/report/response.h"
#include "api/report/trend.h"
#include "core/inference/finding.h"
#include "core/results/automatic.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* From here up, "no clear evidence of long memory" would read as a denial of the estimate. */
static const double LARGE_D = 0.15;
/* An interval this short about d = 0 or d = 1 tells less than that value's probability. */
static const double POINT_WIDTH = 0.01;

static const char *const INTERVALS[] = {[ARF_WALD] = "interval",
                                        [ARF_BOOTSTRAP] = "bootstrap interval",
                                        [ARF_PROFILE] = "profile interval"};

static const char *const MEMORIES[] = {[ARF_NON_STATIONARY] = "Non-stationary",
                                       [ARF_LONG_MEMORY] = "Long memory",
                                       [ARF_ANTI_PERSISTENT] = "Anti-persistent",
                                       [ARF_NEGLIGIBLE_MEMORY] = "Negligible memory",
                                       [ARF_NO_CLEAR_MEMORY] = "No clear evidence of long memory",
                                       [ARF_MODES_DISAGREE] = "Long memory is not established",
                                       [ARF_MAYBE_NON_STATIONARY] = "Possibly non-stationary",
                                       [ARF_MAYBE_LONG_MEMORY] = "Possibly long memory",
                                       [ARF_MAYBE_ANTI_PERSISTENT] = "Possibly anti-persistent"};

static const char *const PERSISTENCES[] = {
    [ARF_STATIONARY] = "Stationary and mean-reverting.",
    [ARF_SLOWLY_REVERTING] = "Mean-reverting: shocks fade, but slowly.",
    [ARF_REVERTING] = "Mean-reverting; stationarity is not established.",
    [ARF_PERMANENT] = "Not mean-reverting: shocks are permanent.",
    [ARF_MAYBE_PERMANENT] = "Mean reversion is not established: shocks may be permanent.",
    [ARF_PERSISTENCE_OPEN] = "Neither stationarity nor mean reversion is established.",
    [ARF_PERSISTENCE_UNTESTED] = "Stationarity and mean reversion could not be tested."};

static const char *const REGIMES[] = {[ARF_D_NEGATIVE] = "anti-persistent and stationary",
                                      [ARF_D_ZERO] = "short memory and stationary",
                                      [ARF_D_BELOW_HALF] =
                                          "long memory, stationary and mean-reverting",
                                      [ARF_D_BELOW_ONE] = "non-stationary but mean-reverting",
                                      [ARF_D_FROM_ONE] = "non-stationary and not mean-reverting"};

static const char *const CLAIMS[ARF_TEST_COUNT] = {[ARF_TEST_LONG_MEMORY] = "long memory",
                                                   [ARF_TEST_STATIONARY] = "stationarity",
                                                   [ARF_TEST_MEAN_REVERTING] = "mean reversion"};

/* Never "-0.00". */
static void write_d(Buffer *out, const char *before, double d, int decimals) {
    buffer_printf(out, "%s%.*f", before, decimals, fabs(d) < 0.5 * pow(10, -decimals) ? 0 : d);
}

static void write_modes(Buffer *out, const ArfFit *fit, const ArfFinding *finding, int decimals) {
    size_t others = fit->mode_count - 1;
    buffer_text(out, others == 1 ? " A second mode, at d = " : " Other modes, at d = ");
    for (size_t i = 0; i < others; i++) {
        write_d(out, prose_joint(i, others, " and "), fit->modes[i + 1].model.d, decimals);
    }
    buffer_printf(out, ", fit%s almost as well", others == 1 ? "s" : "");
    buffer_text(out, finding->rivals_on_bound
                         ? ", but only on a bound or the unit circle: try a lower order."
                         : ".");
}

static void write_range(Buffer *out, const char *before, double lower, double upper, int decimals) {
    write_d(out, before, lower, decimals);
    write_d(out, " to ", upper, decimals);
}

static void write_interval(Buffer *out, const ArfFit *fit, const ArfFinding *finding,
                           const ArfSettings *settings, int decimals) {
    const ArfProfile *profile = &fit->profile;
    if (finding->interval == ARF_NO_INTERVAL) {
        buffer_text(out, " (no standard error).");
        return;
    }
    buffer_printf(out, " (%.10g%% %s", 100 * settings->level, settings->robust ? "robust " : "");
    if (finding->interval == ARF_PROFILE && profile->piece_count > 1) {
        for (size_t i = 0; i < profile->piece_count; i++) {
            write_range(out, i == 0 ? "profile set " : " or ", profile->pieces[i][0],
                        profile->pieces[i][1], decimals);
        }
    } else {
        buffer_text(out, INTERVALS[finding->interval]);
        write_range(out, " ", finding->lower, finding->upper, decimals);
    }
    buffer_text(out, ").");
}

static int decimals_for(double lower, double upper) {
    return upper == lower ? 2 : 2 + (upper - lower < 0.05) + (upper - lower < 0.005);
}

static void write_lower_order(Buffer *out, const ArfFit *fit, const ArfFinding *finding) {
    const ArfEstimate d = fit->lower_order;
    const int decimals = decimals_for(d.lower, d.upper);
    const char *memory = MEMORIES[finding->lower_order];
    const int q = fit->model.orders[ARF_MA];
    buffer_printf(out, " The term ma%d is not needed, and q = %d concludes: %c%s", q, q - 1,
                  tolower((unsigned char)*memory), memory + 1);
    write_d(out, ", d = ", d.estimate, decimals);
    write_range(out, " (", d.lower, d.upper, decimals);
    buffer_text(out, ").");
}

static void write_estimate(Buffer *out, const ArfFit *fit, const ArfFinding *finding,
                           const ArfSettings *settings) {
    const int decimals = decimals_for(finding->lower, finding->upper);
    buffer_text(out, MEMORIES[finding->memory]);
    write_d(out, ", d = ", fit->model.d, decimals);
    write_interval(out, fit, finding, settings, decimals);
    if (fit->mode_count > 1) {
        write_modes(out, fit, finding, decimals);
    }
    buffer_printf(out, " %s", PERSISTENCES[finding->persistence]);
    if (!isnan(finding->hurst)) {
        write_d(out, " The Hurst exponent is ", finding->hurst, decimals);
        buffer_char(out, '.');
    }
    for (int test = 0; test < ARF_TEST_COUNT; test++) {
        if (finding->doubted[test]) {
            buffer_printf(out, " Wald's test finds %s, but the likelihood ratio does not.",
                          CLAIMS[test]);
        }
    }
    if (fit->has_lower_order) {
        write_lower_order(out, fit, finding);
    }
}

/* Enough decimals that an end of the interval does not round onto 0, 0.5 or 1. */
static int decimals_clear_of_edges(double lower, double upper) {
    int decimals = decimals_for(lower, upper);
    for (int half = 0; half <= 2; half++) {
        const double gap = fmin(lower == half / 2.0 ? 1 : fabs(lower - half / 2.0),
                                upper == half / 2.0 ? 1 : fabs(upper - half / 2.0));
        while (decimals < 5 && gap < 0.5 * pow(10, -decimals)) {
            decimals++;
        }
    }
    return decimals;
}

static void write_chance(Buffer *out, double probability) {
    if (probability >= 0.995) {
        buffer_text(out, "over 99%");
    } else {
        buffer_printf(out, "%.0f%%", 100 * probability);
    }
}

/* A one-sided test can pass while the two-sided interval still reaches its null. The claim is then
 * given with its probability. */
static void write_mixture_persistence(Buffer *out, const ArfAuto *automatic,
                                      ArfPersistence persistence) {
    const bool stationary = persistence == ARF_STATIONARY;
    const bool reverting = persistence == ARF_SLOWLY_REVERTING || persistence == ARF_REVERTING;
    if ((stationary && automatic->upper >= 0.5) || (reverting && automatic->upper >= 1)) {
        buffer_printf(out, " %s is likely, at ", stationary ? "Stationarity" : "Mean reversion");
        write_chance(out, 1 - automatic->probabilities[stationary ? ARF_TEST_STATIONARY
                                                                  : ARF_TEST_MEAN_REVERTING]);
        buffer_char(out, '.');
    } else {
        buffer_printf(out, " %s", PERSISTENCES[persistence]);
    }
}

static void write_mixture(Buffer *out, const ArfFit *view, const ArfFinding *finding,
                          const ArfSettings *settings) {
    const ArfAuto *automatic = view->automatic;
    const int decimals = decimals_clear_of_edges(automatic->lower, automatic->upper);
    const bool at_zero = automatic->estimate == 0 && automatic->at_zero > 0;
    const bool at_one = automatic->estimate == 1 && automatic->at_one > 0;
    const bool point = automatic->upper - automatic->lower < POINT_WIDTH && (at_zero || at_one);
    if (point && automatic->at_zero + automatic->at_one > 0.5) {
        buffer_text(out, at_zero ? "No long memory." : "Non-stationary, with a unit root.");
    } else {
        if (finding->memory == ARF_LONG_MEMORY && automatic->lower <= 0) {
            buffer_text(out, "Long memory is likely, at ");
            write_chance(out, 1 - automatic->probabilities[ARF_TEST_LONG_MEMORY]);
        } else if (finding->memory == ARF_NO_CLEAR_MEMORY && automatic->estimate >= LARGE_D) {
            buffer_text(out, "The memory is not settled");
        } else {
            buffer_text(out, MEMORIES[finding->memory]);
        }
        write_d(out, ", d = ", automatic->estimate, decimals);
        write_interval(out, view, finding, settings, decimals);
    }
    if (at_zero || at_one) {
        buffer_printf(out, " d is exactly %d with a probability of ", at_one);
        write_chance(out, at_zero ? automatic->at_zero : automatic->at_one);
        buffer_char(out, '.');
    }
    write_mixture_persistence(out, automatic, finding->persistence);
    if (!isnan(finding->hurst) && !at_zero) {
        write_d(out, " The Hurst exponent is ", finding->hurst, decimals);
        buffer_char(out, '.');
    }
}

/* Explanations that are far apart in d may still agree on this. That a shock is gone at once goes
 * without saying, unless the response was asked for. */
static void write_half_life(Buffer *out, const Report *report) {
    const ArfResponse *response = &report->fit->response;
    if (response->searched > 0 &&
        (response->count > 0 || response->lives[ARF_HALF_LIFE].upper > 1)) {
        buffer_char(out, ' ');
        half_life_write(out, report);
    }
}

/* A lack of memory is passed on to `out`. */
static bool are_described_alike(Buffer *out, const Report *report, size_t candidate, size_t other) {
    Buffer first = {0};
    Buffer second = {0};
    candidate_describe(&first, report, candidate);
    candidate_describe(&second, report, other);
    const bool alike = strcmp(buffer_string(&first), buffer_string(&second)) == 0;
    out->failed |= first.failed || second.failed;
    buffer_free(&first);
    buffer_free(&second);
    return alike;
}

static void write_explanations(Buffer *out, const Report *report) {
    const ArfAuto *automatic = report->fit->automatic;
    const size_t count = automatic->explanation_count;
    for (size_t i = 0; count > 1 && i < count; i++) {
        const ArfExplanation *explanation = &automatic->explanations[i];
        buffer_text(out, i > 0        ? "; or "
                         : count == 2 ? " There are two explanations: "
                                      : " There are three explanations: ");
        write_d(out, "d = ", explanation->d.estimate, 2);
        buffer_text(out, " with ");
        if (i > 0 &&
            are_described_alike(out, report, explanation->candidate, explanation[-1].candidate)) {
            buffer_text(out, "other values of the same terms");
        } else {
            candidate_describe(out, report, explanation->candidate);
        }
        buffer_printf(out, " (%.0f%%)%s", 100 * explanation->weight, i + 1 == count ? "." : "");
    }
}

static void write_doubt(Buffer *out, const ArfFit *fit) {
    const char *joint = fit->automatic ? "No candidate fits, so the model is in doubt: "
                                       : "The model is in doubt: ";
    for (ArfCheckId id = 0; id < ARF_CHECK_COUNT; id++) {
        if (fit->doubts & arf_check_bit(id)) {
            buffer_printf(out, "%s%s", joint, CHECK_WORDS[id].cause);
            joint = "; ";
        }
    }
    if (fit->parameters[0].fixed) {
        buffer_text(out, ". d is fixed at ");
        buffer_number(out, fit->model.d);
        buffer_char(out, '.');
    } else if (fit->automatic) {
        const ArfEstimate low = fit->automatic->low_frequency;
        write_d(out, ". The candidates give d = ", fit->automatic->estimate, 2);
        write_d(out, ", but no conclusion can rest on that. The low frequencies alone give d = ",
                low.estimate, 2);
        write_range(out, " (", low.lower, low.upper, 2);
        buffer_text(out, ").");
    } else {
        write_d(out, ". It gives d = ", fit->model.d, 2);
        buffer_text(out, ", but no conclusion can rest on that.");
    }
    buffer_text(out, " The warnings say what to try.");
}

static void write_caveats(Buffer *out, const ArfFit *fit, const ArfSettings *settings) {
    static const struct {
        unsigned flag;
        const char *text;
    } CAVEATS[] = {
        {ARF_WARN_D_AT_MAX, " d is at d_max, and may truly be higher."},
        {ARF_WARN_D_AT_MIN, " d is at d_min, and may truly be lower."},
        {ARF_WARN_AR_BOUNDARY, " The AR part has a unit root, so d understates the persistence."},
        {ARF_WARN_MA_BOUNDARY, " The MA part has a unit root, so d may overstate the persistence."},
        {ARF_WARN_SEASONAL_MA_ROOT,
         " The seasonal MA part has a root near 1, so the persistence may be overstated."},
        {ARF_WARN_NOISE_AT_ZERO, " No added noise was found."},
        {ARF_WARN_OVERDIFFERENCED, " The bound is so far above d that the estimate is biased."},
        {ARF_WARN_RIVAL_ORDER, " Another order fits almost as well with quite another d."},
        {ARF_WARN_NOT_CONVERGED, " The search did not converge."}};
    if (settings->trend > ARF_TREND_CONSTANT && !fit->automatic) {
        buffer_text(out, " This describes the series around its trend.");
    }
    for (size_t i = 0; i < sizeof CAVEATS / sizeof CAVEATS[0]; i++) {
        /* The others are about one candidate. */
        if (fit->warnings & CAVEATS[i].flag & (fit->automatic ? ARF_WARN_D_AT_MAX : ~0U)) {
            buffer_text(out, CAVEATS[i].text);
        }
    }
    if (settings->start.alone && !fit->automatic) {
        buffer_text(
            out, " This is the maximum next to start_params, and a higher one may lie elsewhere.");
    }
    if (ARF_METHODS[settings->method].caveat) {
        buffer_printf(out, " %s", ARF_METHODS[settings->method].caveat);
    }
}

static void write_finding(Buffer *out, const Report *report) {
    const ArfFit *fit = report->fit;
    const ArfSettings *settings = &report->options->settings;
    if (fit->warnings & ARF_WARN_DETERMINISTIC) {
        buffer_text(out,
                    "A trend, a season or shifts give the series exactly, so d has no meaning.");
        return;
    }
    if (fit->warnings & ARF_WARN_NEARLY_CONSTANT) {
        buffer_text(out, "Nearly all values are equal, so the series shows nothing of d.");
        return;
    }
    if (fit->doubts != 0) {
        write_doubt(out, fit);
        return;
    }
    if (fit->automatic) {
        features_write(out, report);
    }
    const ArfFit view = arf_at_frequency_zero(fit);
    const ArfFinding finding = arf_finding(&view, settings->alpha);
    if (fit->parameters[0].fixed) {
        buffer_text(out, "d is fixed at ");
        buffer_number(out, view.model.d);
        buffer_printf(out, ": %s, by assumption and not by test.", REGIMES[finding.regime]);
    } else if (fit->automatic) {
        write_mixture(out, &view, &finding, settings);
    } else {
        write_estimate(out, &view, &finding, settings);
    }
    if (fit->automatic ? fit->automatic->candidates->difference_share > 0.5
                       : fit->model.seasonal_differences > 0) {
        buffer_text(out, " Here d includes 1 for the seasonal difference.");
    }
    if (fit->automatic) {
        write_explanations(out, report);
    }
    trend_write(out, report);
    write_half_life(out, report);
    write_caveats(out, fit, settings);
}

void summary_write(Buffer *out, const Report *report) {
    write_finding(out, report);
    damping_write(out, report->fit);
}
