/* The careful factor against the definition of R: R'R = X'X. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>

#include "core/math/factor.h"

enum { ROWS = 90, COLUMNS = 20, PIECE = 45, ZERO_IN_LAST_PIECE = 3, ALWAYS_ZERO = 7 };

static double entry(size_t row, size_t column) {
    if (column == ALWAYS_ZERO || (row >= PIECE && column < ZERO_IN_LAST_PIECE)) {
        return 0;
    }
    return sin((double)((row + 1) * (row + column * column)));
}

/* In two pieces. The columns that the second calls zero hold NaN, which must not be read. */
static void factorise(Factor *factor, double scale) {
    double values[COLUMNS * ROWS];
    for (size_t j = 0; j < COLUMNS; j++) {
        for (size_t t = 0; t < ROWS; t++) {
            values[j * ROWS + t] = t >= PIECE && j < ZERO_IN_LAST_PIECE ? NAN : scale * entry(t, j);
        }
    }
    factor_start(factor, COLUMNS, true);
    factor_add(factor, (Rows){values, ROWS, PIECE, .first_column = 0});
    factor_add(factor, (Rows){values + PIECE, ROWS, PIECE, .first_column = ZERO_IN_LAST_PIECE});
    assert_true(factor_finish(factor));
}

static void assert_same_products(const Factor *factor, double scale) {
    for (size_t j = 0; j < COLUMNS; j++) {
        for (size_t i = 0; i <= j; i++) {
            double difference = 0;
            for (size_t t = 0; t < ROWS; t++) {
                difference += entry(t, i) * entry(t, j);
            }
            for (size_t k = 0; k <= i; k++) {
                difference -= (factor_at(factor, k, i) / scale) * (factor_at(factor, k, j) / scale);
            }
            assert_true(fabs(difference) < 1e-12);
        }
    }
}

static void reflections_keep_the_products_at_any_scale(void **state) {
    (void)state;
    static const double SCALES[] = {1, 1e-200, 1e200};
    Factor factor;
    assert_true(factor_init(&factor, COLUMNS));
    for (size_t i = 0; i < sizeof SCALES / sizeof *SCALES; i++) {
        factorise(&factor, SCALES[i]);
        assert_same_products(&factor, SCALES[i]);
    }
    factor_free(&factor);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reflections_keep_the_products_at_any_scale)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
