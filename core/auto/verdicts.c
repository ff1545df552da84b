#include "core/auto/verdicts.h"

#include <math.h>
#include <stdlib.h>

#include "core/auto/thresholds.h"
#include "core/checks/semiparametric.h"
#include "core/detect/deviations.h"
#include "core/inference/report.h"

/* These tell of a bound or of other modes, which the mixture has already allowed for. */
static const unsigned ALLOWED_FOR = ARF_WARN_MULTIPLE_MODES | ARF_WARN_NO_BOUND_PASSED |
                                    ARF_WARN_NOISE_AT_ZERO | ARF_WARN_HEAVY_TAILS;
/* These tell of an error model that the request did not name. */
static const unsigned OF_THE_ERRORS =
    ARF_WARN_GARCH_NEEDLESS | ARF_WARN_INTEGRATED_VARIANCE | ARF_WARN_DF_AT_MAX;
static const unsigned OF_THE_BOUND =
    ARF_WARN_NEAR_BOUND | ARF_WARN_SET_AT_BOUND | ARF_WARN_D_AT_MAX;

/* A trend, shifts and short memory were candidates, and have their weight already. */
static bool could_change_answer(const ArfAuto *result, const ArfFit *fit, ArfCheckId id) {
    const ArfSettings *settings = &result->candidates[0].settings;
    const double d = fit->checks.at[id].d + fit->model.seasonal_differences;
    const double moved = result->estimate + d - result->candidates[0].d;
    if (id == ARF_CHECK_VARIANCE) {
        return settings->held & (ARF_HELD_ROBUST | ARF_HELD_VARIANCE);
    }
    if ((id == ARF_CHECK_TREND && !(settings->held & ARF_HELD_TREND)) ||
        (id == ARF_CHECK_SHORT_MEMORY && !(settings->held & 1U << ARF_AR))) {
        return false;
    }
    const double from = result->lower - IMMATERIAL;
    const double to = result->upper + IMMATERIAL;
    /* The mended d is NaN where it moves too far for a refit to say where. */
    return fit->parameters[0].fixed || isnan(d) ||
           ((d < from || d > to) && (moved < from || moved > to));
}

static ArfStatus estimate_low_frequencies(const ArfSeries *series, const ArfControl *control,
                                          ArfAuto *result, const ArfFit *fit) {
    const ArfSettings *settings = &result->candidates[0].settings;
    const size_t bandwidth = default_bandwidth(series->n);
    Data data;
    double d = NAN;
    ArfStatus status = data_init(&data, series, settings, control, &(ArfError){0});
    double *deviations = status == ARF_OK ? deviations_new(&data, &fit->mean) : NULL;
    if (status == ARF_OK) {
        status = deviations ? exact_local_whittle(deviations, series->n, bandwidth, control, &d)
                            : ARF_NO_MEMORY;
    }
    result->low_frequency = report_wald(d, 1 / (2 * sqrt((double)bandwidth)), settings->level);
    free(deviations);
    data_free(&data);
    return status;
}

ArfStatus verdicts_follow_mixture(const ArfSeries *series, const ArfControl *control,
                                  ArfAuto *result, ArfFit *fit) {
    const ArfSettings *settings = &result->candidates[0].settings;
    for (int i = 0; i < ARF_TEST_COUNT && !fit->parameters[0].fixed; i++) {
        fit->tests[i].verdict =
            result->probabilities[i] < settings->alpha ? ARF_REJECTED : ARF_NOT_REJECTED;
    }
    for (ArfCheckId id = 0; id < ARF_CHECK_COUNT; id++) {
        if (fit->checks.at[id].failed && !could_change_answer(result, fit, id)) {
            fit->checks.at[id].failed = false;
            fit->doubts &= ~arf_check_bit(id);
        }
    }
    const bool bound_binds =
        settings->held & ARF_HELD_BOUND || result->upper >= ARF_LAST_BOUND - IMMATERIAL;
    fit->warnings &= ~(ALLOWED_FOR | (bound_binds ? 0 : OF_THE_BOUND));
    if (!(settings->held & ARF_HELD_TREND) && series->regressor_count == 0) {
        fit->warnings &= ~(unsigned)ARF_WARN_MEAN_WIPED_OUT;
    }
    if (!(settings->held & (ARF_HELD_VARIANCE | ARF_HELD_DISTRIBUTION))) {
        fit->warnings &= ~OF_THE_ERRORS;
    }
    /* The mixture has allowed for a season that hardly drifts, too. */
    if (settings->model.seasonal_differences > 0 &&
        !(settings->held & ARF_HELD_SEASONAL_DIFFERENCE)) {
        fit->warnings &= ~(unsigned)ARF_WARN_SEASONAL_MA_ROOT;
    }
    if (result->outlier_count > 0 && result->outliers[result->outlier_count - 1] + 1 == series->n) {
        fit->warnings |= ARF_WARN_LAST_VALUE;
    }
    result->low_frequency = (ArfEstimate){NAN, NAN, NAN, NAN};
    if (fit->doubts == 0 && series->n < LEAST_FOR_LOW_FREQUENCIES) {
        return ARF_OK;
    }
    return estimate_low_frequencies(series, control, result, fit);
}
