/* The parts of the checks that work on plain arrays. */
#include "core/checks/semiparametric.h"
#include "core/detect/outliers.h"
#include "core/detect/periods.h"
#include "core/detect/variance.h"
#include "core/math/special.h"
#include "core/math/vector.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum { N = 3000 };

static double noise[N];

static int draw_noise(void **state) {
    (void)state;
    random_draws(1, 0, 2, N, noise);
    return 0;
}

static void an_expected_period_comes_first_and_a_line_is_refined(void **state) {
    (void)state;
    for (size_t t = 0; t < N; t++) {
        noise[t] += 0.5 * cos(2 * M_PI * 3 * (double)t / 24) + sin(2 * M_PI * (double)t / 37.25);
    }
    ResidualSeries residuals;
    assert_true(residual_series_init(&residuals, noise, N));
    const PeriodSearch search = {.count = 2, .expected = (const double[]){7, 24}};
    ArfCycle found[3];
    size_t count = 0;
    assert_int_equal(periods_find(&residuals, &search, 3, found, &count), ARF_OK);
    assert_int_equal(count, 2);
    assert_true(found[0].period == 24 && found[0].harmonics == 3);
    assert_true(fabs(found[1].period - 37.25) < 0.02 && found[1].harmonics == 1);
    residual_series_free(&residuals);
}

/* With d = 2 the echo, -2, is larger than the outlier itself. */
static void an_outlier_is_placed_before_its_larger_echo(void **state) {
    (void)state;
    vector_add(5, (const double[]){1, -2, 1}, 3, noise + 700);
    noise[2000] += 12; /* A shock, with no echo. */
    noise[2500] = NAN;
    ResidualSeries residuals;
    Outliers outliers;
    assert_true(residual_series_init(&residuals, noise, N));
    assert_int_equal(outliers_find(&(Process){.d = 2}, &residuals, NULL, &outliers), ARF_OK);
    assert_int_equal(outliers.count, 1);
    assert_int_equal(outliers.at[0].index, 700);
    assert_true(fabs(outliers.at[0].size * residuals.scale - 5) < 1.5);
    free(outliers.at);
    residual_series_free(&residuals);
}

static void the_variance_ratio_is_that_of_its_definition(void **state) {
    (void)state;
    vector_scale(3, N / 4, noise);
    double pasts = 0;
    double products = 0;
    for (size_t t = 0; t < N; t++) {
        double past = 0;
        for (size_t j = 1; j <= t; j++) {
            past += noise[t - j] / (double)j;
        }
        pasts += past * past;
        products += past * past * noise[t] * noise[t];
    }
    const double expected = N * products / (pasts * vector_dot(noise, noise, N));
    ResidualSeries residuals;
    assert_true(residual_series_init(&residuals, noise, N));
    assert_true(expected > 2 && fabs(variance_ratio(&residuals).ratio / expected - 1) < 0.01);
    residual_series_free(&residuals);
}

static void each_sum_adds_one_to_the_exact_local_whittle_estimate(void **state) {
    (void)state;
    const size_t bandwidth = default_bandwidth(N);
    for (int sums = 0; sums < 4; sums++) {
        double d = NAN;
        assert_int_equal(exact_local_whittle(noise, N, bandwidth, NULL, &d), ARF_OK);
        assert_true(fabs(d - sums) < 1.5 / sqrt((double)bandwidth));
        for (size_t t = 1; t < N; t++) {
            noise[t] += noise[t - 1];
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(an_expected_period_comes_first_and_a_line_is_refined, draw_noise),
        cmocka_unit_test_setup(an_outlier_is_placed_before_its_larger_echo, draw_noise),
        cmocka_unit_test_setup(the_variance_ratio_is_that_of_its_definition, draw_noise),
        cmocka_unit_test_setup(each_sum_adds_one_to_the_exact_local_whittle_estimate, draw_noise)};
    arf_initialize();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
