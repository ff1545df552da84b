/* The summary claims no more than the fit supports, and every warning has its words. */
#include "api/report/summary.h"
#include "api/report/warnings.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static ArfVerdict verdict(double z) {
    if (isnan(z)) {
        return ARF_UNDECIDED;
    }
    return z > 1.645 ? ARF_REJECTED : ARF_NOT_REJECTED;
}

static ArfFit fit_at(double d, double error) {
    ArfFit fit = {.model.d = d, .mode_count = 1, .modes[0].model.d = d};
    fit.parameters[0].value = (ArfEstimate){d, error, d - 1.96 * error, d + 1.96 * error};
    fit.tests[ARF_TEST_LONG_MEMORY].verdict = verdict(d / error);
    fit.tests[ARF_TEST_STATIONARY].verdict = verdict((0.5 - d) / error);
    fit.tests[ARF_TEST_MEAN_REVERTING].verdict = verdict((1 - d) / error);
    return fit;
}

static void assert_summary_with(ArfFit fit, ArfSettings settings, const char *expected) {
    Buffer out = {0};
    summary_write(&out, &(Report){.options = &(Options){.settings = settings}, .fit = &fit});
    assert_string_equal(buffer_string(&out), expected);
    buffer_free(&out);
}

static void assert_summary(ArfFit fit, const char *expected) {
    assert_summary_with(fit, arf_default_settings(), expected);
}

static void assert_summary_has(ArfFit fit, const char *words) {
    const ArfSettings settings = arf_default_settings();
    Buffer out = {0};
    summary_write(&out, &(Report){.options = &(Options){.settings = settings}, .fit = &fit});
    assert_non_null(strstr(buffer_string(&out), words));
    buffer_free(&out);
}

static void each_range_of_d_has_its_words(void **state) {
    (void)state;
    assert_summary(fit_at(-0.3, 0.05),
                   "Anti-persistent, d = -0.30 (95% interval -0.40 to -0.20). "
                   "Stationary and mean-reverting. The Hurst exponent is 0.20.");
    assert_summary(fit_at(-0.001, 0.05),
                   "No clear evidence of long memory, d = 0.00 (95% interval "
                   "-0.10 to 0.10). Stationary and mean-reverting. The Hurst exponent is 0.50.");
    assert_summary(fit_at(0.01, 0.002),
                   "Negligible memory, d = 0.010 (95% interval 0.006 to 0.014). Stationary and "
                   "mean-reverting. The Hurst exponent is 0.510.");
    assert_summary(fit_at(0.4266, 0.0548), "Long memory, d = 0.43 (95% interval 0.32 to 0.53). "
                                           "Mean-reverting; stationarity is not established.");
    assert_summary(fit_at(0.7, 0.001), "Non-stationary, d = 0.7000 (95% interval 0.6980 to "
                                       "0.7020). Mean-reverting: shocks fade, but slowly.");
    assert_summary(fit_at(1, 0.05), "Non-stationary, d = 1.00 (95% interval 0.90 to 1.10). Mean "
                                    "reversion is not established: shocks may be permanent.");
    assert_summary(fit_at(1.4, 0.05), "Non-stationary, d = 1.40 (95% interval 1.30 to 1.50). Not "
                                      "mean-reverting: shocks are permanent.");
}

static void a_second_mode_is_named_and_weakens_the_claims(void **state) {
    (void)state;
    ArfFit fit = fit_at(1.3, 0.05);
    fit.modes[fit.mode_count++].model.d = 0.31;
    assert_summary(fit, "Long memory, d = 1.30 (95% interval 1.20 to 1.40). A second mode, at d = "
                        "0.31, fits almost as well. Neither stationarity nor mean reversion is "
                        "established.");
}

static void a_claim_that_the_likelihood_ratio_does_not_confirm_is_doubted(void **state) {
    (void)state;
    ArfFit fit = fit_at(0.99, 0.05);
    fit.modes[fit.mode_count++].model.d = 0.01;
    fit.tests[ARF_TEST_LONG_MEMORY].lr_p = 0.34;
    assert_summary(fit,
                   "Long memory is not established, d = 0.99 (95% interval 0.89 to 1.09). A second "
                   "mode, at d = 0.01, "
                   "fits almost as well. Neither stationarity nor mean reversion is established. "
                   "Wald's test finds long memory, but the likelihood ratio does not.");
}

static void the_profile_set_is_quoted_where_it_differs(void **state) {
    (void)state;
    ArfFit fit = fit_at(0.8, 0.1);
    fit.profile = (ArfProfile){.piece_count = 1, .pieces = {{0.61, 1.01}}};
    assert_summary_has(fit, "(95% interval 0.60 to 1.00)");
    fit.profile.pieces[0][0] = 0.45;
    assert_summary_has(fit, "Long memory, d = 0.80 (95% profile interval 0.45 to 1.01)");
    fit.profile = (ArfProfile){.piece_count = 2, .pieces = {{0.1, 0.2}, {0.6, 1}}};
    assert_summary_has(fit, "(95% profile set 0.10 to 0.20 or 0.60 to 1.00)");
}

static void a_seasonal_difference_counts_towards_the_memory(void **state) {
    (void)state;
    ArfFit fit = fit_at(1.4, 0.05);
    fit.model.seasonal_differences = 1;
    fit.model.d = fit.modes[0].model.d = 0.4;
    fit.parameters[0].value = (ArfEstimate){0.4, 0.05, 0.3, 0.5};
    assert_summary(fit, "Non-stationary, d = 1.40 (95% interval 1.30 to 1.50). Not mean-reverting: "
                        "shocks are permanent. Here d includes 1 for the seasonal difference.");
}

static void a_model_in_doubt_claims_nothing(void **state) {
    (void)state;
    ArfFit fit = fit_at(1.45, 0.05);
    fit.doubts = arf_check_bit(ARF_CHECK_SEASON) | arf_check_bit(ARF_CHECK_OUTLIERS);
    assert_summary(fit, "The model is in doubt: the series has a cycle that the model lacks; "
                        "outliers distort the fit. It gives d = 1.45, but no conclusion can rest "
                        "on that. The warnings say what to try.");
}

static void without_a_standard_error_it_says_so(void **state) {
    (void)state;
    ArfFit fit = fit_at(0.5, NAN);
    fit.warnings = ARF_WARN_D_AT_MAX;
    assert_summary(fit, "Possibly non-stationary, d = 0.50 (no standard error). Stationarity and "
                        "mean reversion could not be tested. d is at d_max, and may truly be "
                        "higher.");
    fit = fit_at(0.2, 0.05);
    fit.parameters[0].value = (ArfEstimate){0.2, NAN, NAN, NAN};
    fit.profile = (ArfProfile){.piece_count = 1, .pieces = {{0.1, 0.33}}};
    assert_summary(fit, "Long memory, d = 0.20 (95% profile interval 0.10 to 0.33). Stationary and "
                        "mean-reverting. The Hurst exponent is 0.70.");
}

static void assumptions_and_approximations_are_named(void **state) {
    (void)state;
    ArfFit fit = fit_at(1, NAN);
    fit.parameters[0].fixed = true;
    ArfSettings settings = arf_default_settings();
    settings.method = ARF_WHITTLE;
    settings.trend = ARF_TREND_LINEAR;
    assert_summary_with(fit, settings,
                        "d is fixed at 1: non-stationary and not mean-reverting, by assumption and "
                        "not by test. This describes the series around its trend. Estimated by "
                        "Whittle's approximation, not by the exact likelihood.");
}

static void every_flag_has_one_warning(void **state) {
    (void)state;
    for (unsigned flag = 1; flag <= ARF_WARN_SEASONAL_MA_ROOT; flag <<= 1) {
        Buffer out = {0};
        warnings_json(&out, &(Report){.fit = &(ArfFit){.warnings = flag}});
        const char *first = strstr(buffer_string(&out), "\"code\"");
        assert_true(first && !strstr(first + 1, "\"code\""));
        buffer_free(&out);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_range_of_d_has_its_words),
        cmocka_unit_test(a_second_mode_is_named_and_weakens_the_claims),
        cmocka_unit_test(a_claim_that_the_likelihood_ratio_does_not_confirm_is_doubted),
        cmocka_unit_test(the_profile_set_is_quoted_where_it_differs),
        cmocka_unit_test(a_seasonal_difference_counts_towards_the_memory),
        cmocka_unit_test(a_model_in_doubt_claims_nothing),
        cmocka_unit_test(without_a_standard_error_it_says_so),
        cmocka_unit_test(assumptions_and_approximations_are_named),
        cmocka_unit_test(every_flag_has_one_warning)};
    api_initialize();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
