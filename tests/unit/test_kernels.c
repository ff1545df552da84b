/* The core's building blocks against direct sums in long double. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#include "core/likelihood/filter.h"
#include "core/likelihood/objective.h"
#include "core/math/factor.h"
#include "core/math/periodogram.h"
#include "core/math/polynomial.h"
#include "core/math/product.h"
#include "core/math/sine_transform.h"
#include "core/math/special.h"
#include "core/math/vector.h"

static void assert_near(long double actual, long double expected, double tolerance) {
    if (!(fabsl(actual - expected) <= tolerance)) {
        fail_msg("%.17Lg is not within %g of %.17Lg", actual, tolerance, expected);
    }
}

static double *noise_new(size_t n) {
    double *x = vector_new(n);
    random_draws(1, n, 2, n, x);
    return x;
}

static void check_filter(size_t n, double delta) {
    double *x = noise_new(n);
    double *filtered = noise_new(n);
    Filter *filter = filter_new(n);
    filter_set(filter, delta);
    filter_column(filter, n, filtered);
    for (size_t back = 0; back < n; back = back < 70 && n < 5000 ? back + 1 : 9 * back + 1) {
        const size_t t = n - 1 - back;
        long double weight = 1;
        long double sum = 0;
        long double squares = 0;
        for (size_t j = 0; j <= t; j++) {
            sum += weight * x[t - j];
            squares += weight * weight;
            weight *= ((long double)j - delta) / (long double)(j + 1);
        }
        assert_near(filtered[t], sum, (n < 5000 ? 1e-13 : 1e-11) * sqrt((double)squares));
    }
    free(filter);
    free(filtered);
    free(x);
}

static void the_filter_is_the_convolution(void **state) {
    (void)state;
    const size_t lengths[] = {1, 31, 32, 33, 64, 65, 1023, 1024, 1025, 2049, 4100, 300000};
    const double deltas[] = {-0.75, -0.3, 0, 1e-9, 0.25, 0.499999, 0.75};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        for (size_t j = 0; j < sizeof deltas / sizeof *deltas; j++) {
            check_filter(lengths[i], deltas[j]);
        }
    }
}

static long double squared_transform(const double *x, size_t n, size_t j, size_t size) {
    long double real = 0;
    long double imaginary = 0;
    for (size_t t = 0; t < n; t++) {
        real += x[t] * cosl(2 * M_PIl * (long double)(j * t) / size);
        imaginary += x[t] * sinl(2 * M_PIl * (long double)(j * t) / size);
    }
    return (real * real + imaginary * imaginary) / n;
}

static void the_periodogram_is_the_squared_transform(void **state) {
    (void)state;
    for (size_t n = 5; n < 200; n += n < 46 ? 1 : 41) {
        double *x = noise_new(n);
        double *power = periodogram(x, n);
        for (size_t j = 0; j <= n / 2; j++) {
            assert_near(power[j], squared_transform(x, n, j, n), 1e-12);
        }
        free(power);
        size_t size = 0;
        power = periodogram_padded(x, n, &size);
        for (size_t j = 0; j <= size / 2; j++) {
            assert_near(power[j], squared_transform(x, n, j, size), 1e-12);
        }
        free(power);
        free(x);
    }
}

/* One plan serves each length up to its own, odd or even. */
static void the_sine_transform_is_its_sum(void **state) {
    (void)state;
    enum { LONGEST = 1025 };
    static const long double PI = 3.141592653589793238462643383279502884L;
    const size_t lengths[] = {1, 2, 99, 100, 511, 512, 1024, LONGEST};
    double *x = noise_new(LONGEST);
    double halves[2][LONGEST / 2 + 2];
    Chirp transform;
    assert_true(sine_transform_init(&transform, LONGEST));
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        const size_t n = lengths[i] + 1;
        sine_transform(&transform, n, x, (double *[]){halves[0], halves[1]});
        for (size_t j = 1; j < n; j += j < 9 || j + 30 > n ? 1 : 19) {
            long double sum = 0;
            for (size_t t = 1; t < n; t++) {
                sum += x[t - 1] * sinl(PI * (long double)(j * t % (2 * n)) / (long double)n);
            }
            assert_near(halves[j % 2][j / 2], sum * sqrtl(2 / (long double)n), 1e-14);
        }
    }
    chirp_free(&transform);
    free(x);
}

static void the_product_is_its_sum_at_each_width(void **state) {
    (void)state;
    enum { ROWS = 7, INNER = 11, STRIDE = 5, WIDEST = 64 };
    double *x = noise_new((size_t)INNER * WIDEST);
    for (size_t vector = vector_width(); vector >= 2; vector /= 2) {
        for (size_t width = LANE_COUNT; width <= WIDEST; width += LANE_COUNT) {
            double out[ROWS * WIDEST];
            product_compute(&(Product){x, x, ROWS, INNER, width, STRIDE, false, out}, vector);
            product_compute(&(Product){x, x, ROWS, INNER, width, STRIDE, true, out}, vector);
            for (size_t i = 0; i < ROWS * width; i++) {
                long double sum = 0;
                for (size_t k = 0; k < INNER; k++) {
                    sum += (long double)x[i / width * STRIDE + k] * x[k * width + i % width];
                }
                assert_near(out[i], 2 * sum, 2e-14);
            }
        }
    }
    free(x);
}

static void roots_on_the_circle_are_invertible_but_not_stationary(void **state) {
    (void)state;
    /* 1 - B, (1 - B)^2, (1 + B)^3, 1 + B^2, and (1 - B)(1 - B / 2). */
    const double on[][3] = {{1}, {2, -1}, {-3, -3, -1}, {0, -1}, {1.5, -0.5}};
    /* The second is (1 - 2 B)(1 - B / 2), whose last partial autocorrelation is -1 too. */
    const double inside[][3] = {{1.00001}, {2.5, -1}, {0.5, 0.6}, {0.3, 1}, {0, 0, -1.01}};
    double partials[3];
    for (size_t i = 0; i < 5; i++) {
        assert_true(polynomial_is_invertible(3, on[i]));
        assert_false(polynomial_to_partials(3, on[i], partials));
        assert_false(polynomial_is_invertible(3, inside[i]));
    }
    assert_true(polynomial_to_partials(2, (const double[]){1.6, -0.64}, partials));
    assert_near(partials[0], 1.6 / 1.64, 1e-15);
    assert_near(partials[1], -0.64, 0);
}

/* No pivot is a small share of its own column, yet the last has lost twelve digits. */
static void the_quick_factor_notices_cancellation_in_a_chain(void **state) {
    (void)state;
    Factor factor;
    assert_true(factor_init(&factor, 3));
    for (int careful = 0; careful < 2; careful++) {
        double columns[] = {1, 0, 0, 1, 2e-3, 0, 0, 1, 2e-3};
        factor_start(&factor, 3, careful);
        factor_add(&factor, (Rows){columns, 3, 3, .first_column = 0});
        assert_int_equal(factor_finish(&factor), careful);
    }
    assert_near(fabs(factor_at(&factor, 2, 2)), 2e-3, 1e-17);
    factor_free(&factor);
}

static void the_objective_refuses_a_model_outside_its_domain(void **state) {
    (void)state;
    double *x = noise_new(50);
    ArfSettings settings = arf_default_settings();
    settings.model.orders[ARF_AR] = 1;
    Objective objective;
    ArfError error;
    assert_int_equal(
        objective_init(&objective, &(ArfSeries){.n = 50, .values = x}, 1, &settings, NULL, &error),
        ARF_OK);
    assert_int_equal(objective_set_bound(&objective, 0.5), ARF_OK);
    const double cases[][2] = {{NAN, 0}, {-9, 0}, {0.5, 0}, {0, NAN}, {0, 1}, {0, -1.5}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const ArfModel model = {.orders[ARF_AR] = 1, .values = {cases[i][0], cases[i][1]}};
        assert_true(objective_value(&objective, &model) == -INFINITY);
    }
    assert_true(
        isfinite(objective_value(&objective, &(ArfModel){.orders[ARF_AR] = 1, .values = {0}})));
    objective_free(&objective);
    free(x);
}

static int compare_values(const void *left, const void *right) {
    return (*(const double *)left > *(const double *)right) -
           (*(const double *)left < *(const double *)right);
}

/* Random, tied, rising and falling, and with infinities. */
static void sorting_and_selecting_agree_with_the_library(void **state) {
    (void)state;
    enum { MOST = 3000, KINDS = 4 };
    for (size_t trial = 0; trial < 12 * KINDS; trial++) {
        const size_t n = 1 + trial * trial;
        double x[MOST];
        double sorted[MOST];
        double copy[MOST];
        random_draws(20, trial, 2, n, x);
        for (size_t t = 0; t < n; t++) {
            const double kinds[KINDS] = {x[t], round(x[t]), fabs((double)t - (double)n / 2),
                                         fabs(x[t]) < 0.3 ? x[t] : x[t] * INFINITY};
            sorted[t] = copy[t] = x[t] = kinds[trial % KINDS];
        }
        qsort(sorted, n, sizeof *sorted, compare_values);
        assert_true(vector_select(copy, n, n / 3) == sorted[n / 3]);
        vector_sort(x, n);
        for (size_t t = 0; t < n; t++) {
            assert_true(x[t] == sorted[t]);
        }
    }
}

int main(void) {
    arf_initialize();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_filter_is_the_convolution),
        cmocka_unit_test(the_periodogram_is_the_squared_transform),
        cmocka_unit_test(the_sine_transform_is_its_sum),
        cmocka_unit_test(the_product_is_its_sum_at_each_width),
        cmocka_unit_test(roots_on_the_circle_are_invertible_but_not_stationary),
        cmocka_unit_test(the_quick_factor_notices_cancellation_in_a_chain),
        cmocka_unit_test(the_objective_refuses_a_model_outside_its_domain),
        cmocka_unit_test(sorting_and_selecting_agree_with_the_library),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
