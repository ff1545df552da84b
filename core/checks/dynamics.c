/* Score tests come first, and usually settle it. Where one is at all suspicious, wider models are
 * fitted, and their likelihood ratios decide. The best of them is the remedy. */
#include "core/checks/dynamics.h"

#include <math.h>

#include "core/checks/thresholds.h"

typedef struct {
    Extension extension;
    double critical_value;
} Alternative;

static const Alternative SHORT_RUN[] = {{{.ar = 1}, ONE_TERM},
                                        {{.ma = 1}, ONE_TERM},
                                        {{.ar = 1, .d_start = -0.8}, ALIASED_TERM},
                                        {{.ma = 1, .start = -0.7, .d_start = 0.5}, ALIASED_TERM},
                                        {{.ar = 2}, 12.5},
                                        {{.ar = 2, .d_start = -1}, 13.5},
                                        {{.ma = 2}, 13.5},
                                        {{.ar = 1, .ma = 1, .start = 0.2, .d_start = -0.3}, 14.5}};
static const Alternative NOISE = {{.noise = true, .start = 0.5, .d_start = 0.15}, 4.1};
static const Alternative LOW_SLOPE = {{.low_slope = true}, 10};

static ArfCheck judge(const Inspection *inspection, Alternative alternative) {
    Refit refit = whittle_refit(&inspection->bins, alternative.extension);
    refit.gain -= inspection->baseline.gain;
    refit.d_change -= inspection->baseline.d_change;
    return inspection_judge(inspection, refit, alternative.critical_value);
}

static bool is_stronger(ArfCheck check, ArfCheck than) {
    return check.made && (!than.made || check_excess(check) > check_excess(than));
}

/* A passed check whose evidence is a score statistic. */
static ArfCheck score_check(const Inspection *inspection, double squares, double critical_value) {
    return (ArfCheck){.made = true,
                      .statistic = squares / inspection->inflation,
                      .critical_value = critical_value + inspection->surcharge,
                      .d = NAN};
}

static bool is_suspicious(ArfCheck check) {
    return check.statistic > SUSPICIOUS_SCORE * check.critical_value;
}

/* The number of lags whose scores come nearest to their critical value, or furthest past it. */
static Alternative likeliest_lags(const ExtensionScores *scores, int least, double *squares) {
    Alternative best = {{0}, INFINITY};
    double sum = *squares = 0;
    for (int lags = 1; lags <= REFIT_MAX_LAGS; lags++) {
        const double critical_value = MANY_LAGS + LAG_PRICE * lags;
        sum += scores->lags[lags - 1] * scores->lags[lags - 1];
        if (lags >= least && sum - critical_value > *squares - best.critical_value) {
            best = (Alternative){{.lags = lags}, critical_value};
            *squares = sum;
        }
    }
    return best;
}

static void fit_short_run(Inspection *inspection, const ExtensionScores *scores) {
    enum { COUNT = sizeof SHORT_RUN / sizeof *SHORT_RUN };
    ArfChecks *checks = inspection->checks;
    ArfCheck best = {0};
    double squares = 0;
    const Alternative many = likeliest_lags(scores, 3, &squares);
    const bool try_many = is_suspicious(score_check(inspection, squares, many.critical_value));
    for (size_t i = 0; i < COUNT + (size_t)try_many; i++) {
        const Alternative alternative = i < COUNT ? SHORT_RUN[i] : many;
        const ArfCheck check = judge(inspection, alternative);
        if (is_stronger(check, best)) {
            best = check;
            checks->more_ar = alternative.extension.ar + alternative.extension.lags;
            checks->more_ma = alternative.extension.ma;
        }
    }
    checks->at[ARF_CHECK_AUTOCORRELATION] = best;
}

/* Noise flattens the high frequencies of a series with memory, and leaves the low ones steep. The
 * bins are too wide to show it against a seasonal spectrum. */
static void fit_low_frequencies(Inspection *inspection, const ExtensionScores *scores) {
    ArfChecks *checks = inspection->checks;
    ArfCheck *check = &checks->at[ARF_CHECK_LOW_FREQUENCIES];
    *check = judge(inspection, LOW_SLOPE);
    const ArfModel *model = &inspection->fit->model;
    if (scores->low_slope > 0 && model->d > 0 && model->orders[ARF_NOISE] == 0 &&
        !arf_is_seasonal(model)) {
        const ArfCheck noise = judge(inspection, NOISE);
        checks->noise = noise.failed || is_stronger(noise, *check);
        *check = checks->noise ? noise : *check;
    }
}

void check_dynamics(Inspection *inspection) {
    const ExtensionScores scores = extension_scores(&inspection->bins);
    ArfCheck *short_run = &inspection->checks->at[ARF_CHECK_AUTOCORRELATION];
    ArfCheck *low = &inspection->checks->at[ARF_CHECK_LOW_FREQUENCIES];
    double squares = 0;
    const Alternative many = likeliest_lags(&scores, 2, &squares);
    *short_run = score_check(inspection, scores.lags[0] * scores.lags[0], ONE_TERM);
    *low = score_check(inspection, scores.low_slope * scores.low_slope, NOISE.critical_value);
    if (is_suspicious(*short_run) || is_suspicious(*low) ||
        is_suspicious(score_check(inspection, squares, many.critical_value))) {
        fit_short_run(inspection, &scores);
        fit_low_frequencies(inspection, &scores);
    }
}
