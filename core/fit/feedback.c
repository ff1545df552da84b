/* Hausman's (1978) test. The whitened series is regressed again on a whitened regressor, over only
 * the lowest terms of their cosine transforms. If the regressor is exogenous, both coefficients
 * estimate one value, and their difference has the difference of their variances. The lowest
 * sqrt(n) terms are tried, and for a regressor that responds slowly, a half and a quarter of them.
 */
#include "core/fit/feedback.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/special.h"
#include "core/math/vector.h"
#include "core/postestimation/coefficients.h"

enum { LEAST_VALUES = 50, BLOCKS_BY_TERM = 8, BANDS = 3, FEWEST_TERMS = 5 };

/* The chance of a false alarm in each band of terms, over all regressors. */
static const double FALSE_ALARMS = 0.01;
/* A long-run coefficient within this share of the other tells the same story. */
static const double MATERIAL = 0.05;

/* The lowest terms of the cosine transform of a column's sums over blocks. They are orthonormal
 * combinations of its rows. `cosines` holds cos(pi i / (2 blocks)) over a whole turn. */
static void low_terms(const double *column, size_t rows, size_t blocks, const double *cosines,
                      size_t count, double *terms) {
    vector_fill(terms, count, 0);
    for (size_t block = 0; block < blocks; block++) {
        const size_t first = block * rows / blocks;
        const size_t length = (block + 1) * rows / blocks - first;
        const double sum = vector_sum(column + first, length) * sqrt(2 / (double)(length * blocks));
        for (size_t j = 0, angle = 0; j < count; j++) {
            terms[j] += sum * cosines[angle];
            angle += 2 * block + 1;
            angle -= angle >= 4 * blocks ? 4 * blocks : 0;
        }
    }
    terms[0] *= M_SQRT1_2;
}

/* For each column, `count` terms: of the residuals for the last, and of an orthonormal basis for
 * the others. One more column is spare. NULL if memory is short. */
static double *transform_columns(const Regression *regression, size_t count) {
    const size_t rows = regression->innovations.past;
    const size_t blocks = size_min(BLOCKS_BY_TERM * count, rows);
    const size_t last = regression->size - 1;
    double *terms = vector_new((regression->size + 1) * count + 4 * blocks);
    if (!terms) {
        return NULL;
    }
    double *cosines = terms + (regression->size + 1) * count;
    for (size_t i = 0; i < 4 * blocks; i++) {
        cosines[i] = cos(M_PI * (double)i / (double)(2 * blocks));
    }
    for (size_t j = 0; j <= last; j++) {
        low_terms(regression_column(regression, j), rows, blocks, cosines, count,
                  terms + j * count);
    }
    for (size_t j = 0; j < regression->first_trend; j++) {
        vector_add(-regression->last_change[j], terms + j * count, count, terms + last * count);
    }
    factor_divide(&regression->factor, (Rows){terms, count, count, .first_column = 0});
    return terms;
}

/* An event or a switch is set from outside. */
static bool takes_two_values(const double *column, size_t n) {
    double other = column[0];
    for (size_t t = 1; t < n; t++) {
        if (column[t] != column[0] && other != column[0] && column[t] != other) {
            return false;
        }
        other = column[t] != column[0] ? column[t] : other;
    }
    return true;
}

typedef struct {
    double change, std_error; /* Of the coefficient. */
    double degrees, p_value;
} LowFit;

/* `variance` is that of the coefficient over all the terms, for errors of 1. The errors' variance
 * is taken from the low terms alone. So a model that misses them raises no alarm, and a pair that
 * moves as one in the long run is soon found. */
static LowFit fit_low_terms(const double *regressor, const double *residuals, size_t count,
                            double variance) {
    const double degrees = (double)count - 1;
    const double squares = vector_dot(regressor, regressor, count);
    const double change = vector_dot(regressor, residuals, count) / squares;
    const double left = vector_dot(residuals, residuals, count) - change * change * squares;
    const double deviation = sqrt(fmax(left, 0) / degrees);
    const double t = fabs(change) / (deviation * sqrt(1 / squares - variance));
    return (LowFit){change, deviation / sqrt(squares), degrees,
                    isnan(t) ? 1 : 2 * student_tail(t * sqrt(1 - 2 / degrees), degrees)};
}

static void test_regressor(Regression *regression, double *terms, size_t count, size_t index,
                           double false_alarms, double level, ArfFit *fit) {
    const Data *data = regression->data;
    const size_t source = index - (size_t)data->trend;
    const long column = coefficient_column(regression, index);
    if (column < 0 || takes_two_values(data->columns + source * data->n, data->n)) {
        return;
    }
    /* The regressor less its fit by the other columns, whose sum of squares is 1 / variance. */
    const size_t last = regression->size - 1;
    const double *residuals = terms + last * count;
    double *own = terms + regression->size * count;
    vector_fill(regression->weights, regression->size, 0);
    regression->weights[column] = 1;
    const double variance = factor_variance(&regression->factor, regression->weights);
    vector_fill(own, count, 0);
    for (size_t j = 0; j < last; j++) {
        vector_add(regression->weights[j] / variance, terms + j * count, count, own);
    }
    const double unit = data->units.scale / data->column_units[source].scale;
    ArfCoefficient *coefficient = &fit->mean.coefficients[index];
    double least = false_alarms;
    for (size_t band = 0; band < BANDS && count >> band >= FEWEST_TERMS; band++) {
        const LowFit low = fit_low_terms(own, residuals, count >> band, variance);
        if (low.p_value < least &&
            fabs(unit * low.change) > MATERIAL * fabs(coefficient->value.estimate)) {
            const double estimate = coefficient->value.estimate + unit * low.change;
            const double reach = unit * low.std_error *
                                 student_quantile((1 + level) / 2, low.degrees) /
                                 sqrt(1 - 2 / low.degrees);
            least = low.p_value;
            coefficient->responds = true;
            coefficient->long_run =
                (ArfEstimate){estimate, unit * low.std_error, estimate - reach, estimate + reach};
        }
    }
    fit->warnings |= coefficient->responds ? ARF_WARN_REGRESSOR_FEEDBACK : 0;
}

ArfStatus feedback_test(const Data *data, const ArfSettings *settings, const ArfControl *control,
                        ArfFit *fit, ArfError *error) {
    double regressors = 0;
    for (size_t j = 0; j < data->column_count; j++) {
        regressors += data->terms[j].kind == ARF_REGRESSOR &&
                      !takes_two_values(data->columns + j * data->n, data->n);
    }
    if (regressors == 0 || data->n - data->gap_count < LEAST_VALUES) {
        return ARF_OK;
    }
    Process process;
    process_expand(&fit->model, &process);
    Regression regression;
    ArfStatus status = regression_init(&regression, data, &process, (Ahead){0}, control, error);
    const size_t count = (size_t)sqrt((double)regression.innovations.past);
    double *terms = status == ARF_OK ? transform_columns(&regression, count) : NULL;
    if (status == ARF_OK && !terms) {
        status = ARF_NO_MEMORY;
    }
    for (size_t i = 0; terms && count > 1 && i < fit->mean.count; i++) {
        if (fit->mean.coefficients[i].term.kind == ARF_REGRESSOR) {
            test_regressor(&regression, terms, count, i, FALSE_ALARMS / regressors, settings->level,
                           fit);
        }
    }
    free(terms);
    regression_free(&regression);
    return status;
}
