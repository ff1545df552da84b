#include "core/likelihood/one_step/regression.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/filter_likelihood.h"
#include "core/math/detrend.h"
#include "core/math/polynomial.h"
#include "core/math/vector.h"

enum { PIECE = 1024, KALMAN_PIECE = 64 };

/* Where the mean explains all but this share of the series, the filter's error would show. */
static const double STEEP = 1e-3;

size_t regression_begin(const Regression *regression, size_t j) {
    const Innovations *innovations = &regression->innovations;
    if (j < regression->first_gap || j >= regression->first_trend) {
        return j < regression->first_gap ? size_min(j, innovations->starts) : 0;
    }
    return innovations->starts +
           differencing_first_row(innovations_differencing(innovations),
                                  regression->data->gaps[j - regression->first_gap]);
}

void regression_scales(const Regression *regression, size_t first, size_t count, double *scales) {
    if (!regression->variances) {
        innovations_scales(&regression->innovations, first, count, scales);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        scales[i] = sqrt(regression->variances[first + i]);
    }
}

/* Adds `weight` times a mean column, before any differences, to `levels`. */
static void add_mean_column(const Regression *regression, Ahead ahead, size_t j, double weight,
                            double *levels) {
    const Data *data = regression->data;
    if (j < regression->first_column) {
        const int degree = regression->first_degree + (int)(j - regression->first_trend);
        const double step = 1 / (double)data->n;
        for (size_t t = 0; t < data->n + ahead.steps; t++) {
            const double time = degree > 0 ? (double)(t + 1) * step : 1;
            levels[t] += weight * (degree == 2 ? time * time : time);
        }
        return;
    }
    const size_t source = regression->sources[j - regression->first_column];
    const ArfTerm term = data->terms[source];
    const Units units = data->column_units[source];
    vector_add(weight, data->columns + source * data->n, data->n, levels);
    for (size_t t = 0; t < ahead.steps; t++) {
        const double value = term.kind == ARF_REGRESSOR
                                 ? ahead.regressors[term.index][t]
                                 : term_value(term, data->calendar, data->n + t);
        levels[data->n + t] += weight * (value - units.centre) / units.scale;
    }
}

void regression_mean(const Regression *regression, Ahead ahead, double *mean) {
    vector_fill(mean, regression->data->n + ahead.steps, 0);
    for (size_t j = regression->first_trend; j + 1 < regression->size; j++) {
        add_mean_column(regression, ahead, j, regression->coefficients[j], mean);
    }
}

/* The series has the mean at the present coefficients taken out. */
static void fill_column(Regression *regression, Ahead ahead, size_t j) {
    const Data *data = regression->data;
    Innovations *innovations = &regression->innovations;
    const size_t q = innovations->starts;
    double *column = regression_column(regression, j);
    double *levels = innovations_levels(innovations, column);
    vector_fill(column, regression->stride, 0);
    if (j < q) {
        column[j] = 1;
    } else if (j < regression->first_gap) {
        for (size_t t = 0; t + q < innovations->rows; t++) {
            levels[t] = binomial((double)t, (int)(j - q));
        }
    } else if (j < regression->first_trend) {
        levels[data->gaps[j - regression->first_gap]] = 1;
    } else if (j + 1 < regression->size) {
        add_mean_column(regression, ahead, j, 1, levels);
    } else {
        vector_copy(data->y, data->n, levels);
        vector_fill(levels + data->n, ahead.steps, data->y[data->n - 1]);
        for (size_t i = regression->first_trend; i < j; i++) {
            if (regression->coefficients[i] != 0) {
                add_mean_column(regression, ahead, i, -regression->coefficients[i], levels);
            }
        }
    }
    if (j >= regression->first_gap) {
        innovations_difference(innovations, column);
    }
}

static ArfStatus whiten_by_kalman(Regression *regression, Ahead ahead) {
    const Data *data = regression->data;
    const Innovations *innovations = &regression->innovations;
    const size_t early = regression->first_trend - regression->first_gap;
    smoother_clear(&regression->smoother);
    Kalman *kalman =
        kalman_new(&innovations->process,
                   (KalmanLimits){regression->size, data->gap_count + ahead.steps,
                                  ahead.impute ? smoother_record : NULL, &regression->smoother});
    if (!kalman) {
        return ARF_NO_MEMORY;
    }
    const unsigned rounding = denormals_flush();
    kalman_start(kalman, innovations->covariances,
                 (KalmanInput){innovations_differencing(innovations), regression->size,
                               data->gaps + early, data->gap_count - early,
                               .past = innovations->past});
    size_t row = 0;
    while (row < innovations->rows && !arf_should_stop(regression->control)) {
        const size_t count = size_min(
            KALMAN_PIECE, (row < innovations->past ? innovations->past : innovations->rows) - row);
        kalman_whiten(kalman, count, regression->white + row, regression->stride,
                      regression->variances + row);
        row += count;
        if (row == innovations->past) {
            kalman_close_epoch(kalman);
        }
    }
    denormals_restore(rounding);
    free(kalman);
    return row < innovations->rows ? ARF_STOPPED : ARF_OK;
}

/* Fills and whitens the columns from `first` on. The Kalman filter takes them all at once. */
static ArfStatus whiten(Regression *regression, Ahead ahead, size_t first) {
    for (size_t j = regression->variances ? 0 : first; j < regression->size; j++) {
        if (arf_should_stop(regression->control)) {
            return ARF_STOPPED;
        }
        fill_column(regression, ahead, j);
        if (!regression->variances) {
            innovations_whiten(&regression->innovations, regression_column(regression, j));
        }
    }
    return regression->variances ? whiten_by_kalman(regression, ahead) : ARF_OK;
}

/* A prior is one more row, which observes its coefficient as 0. */
static void add_priors(Regression *regression, const double *penalties) {
    double *row = regression->weights;
    for (size_t j = regression->first_column; penalties && j + 1 < regression->size; j++) {
        const double penalty = penalties[regression->sources[j - regression->first_column]];
        if (penalty > 0) {
            vector_fill(row, regression->size, 0);
            row[j] = penalty;
            row[regression->size - 1] = -penalty * regression->coefficients[j];
            factor_add(&regression->factor, (Rows){row, 1, 1, .first_column = 0});
        }
    }
}

static ArfStatus factorize(Regression *regression, const double *penalties, bool careful) {
    const size_t past = regression->innovations.past;
    const size_t size = regression->size;
    /* A careful factor destroys its rows, so it gets a copy. */
    double *copy = careful ? vector_new(size * PIECE) : NULL;
    ArfStatus status = careful && !copy ? ARF_NO_MEMORY : ARF_OK;
    factor_start(&regression->factor, size, careful);
    for (size_t first = 0; status == ARF_OK && first < past; first += PIECE) {
        Rows rows = {regression->white + first, regression->stride, size_min(PIECE, past - first),
                     .first_column = 0};
        for (size_t j = 0; copy && j < size; j++) {
            vector_copy(rows.values + j * rows.stride, rows.count, copy + j * PIECE);
        }
        factor_add(&regression->factor,
                   copy ? (Rows){copy, PIECE, rows.count, .first_column = 0} : rows);
        status = arf_should_stop(regression->control) ? ARF_STOPPED : ARF_OK;
    }
    free(copy);
    add_priors(regression, penalties);
    return status;
}

/* Adds to the coefficients those of the series as it now stands, which go to `weights`. */
static ArfStatus solve(Regression *regression, const double *penalties) {
    ArfStatus status = factorize(regression, penalties, false);
    if (status == ARF_OK && !factor_finish(&regression->factor)) {
        status = factorize(regression, penalties, true);
    }
    if (status == ARF_OK) {
        factor_coefficients(&regression->factor, regression->weights);
        vector_add(1, regression->weights, regression->size - 1, regression->coefficients);
    }
    return status;
}

/* Leaves the last column as the whitened series less its mean. */
static ArfStatus estimate(Regression *regression, Ahead ahead) {
    const size_t last = regression->size - 1;
    double *series = regression_column(regression, last);
    ArfStatus status = solve(regression, ahead.penalties);
    const double norm = sqrt(vector_dot(series, series, regression->innovations.past));
    if (status == ARF_OK && fabs(factor_at(&regression->factor, last, last)) < STEEP * norm) {
        status = whiten(regression, ahead, last);
        vector_fill(regression->coefficients, regression->first_trend, 0);
        if (status == ARF_OK) {
            status = solve(regression, ahead.penalties);
        }
    }
    vector_copy(regression->weights, last, regression->last_change);
    for (size_t j = regression->first_trend; status == ARF_OK && j < last; j++) {
        vector_add(-regression->weights[j], regression_column(regression, j),
                   regression->innovations.rows, series);
    }
    return status;
}

static void lay_out(Regression *regression) {
    const Data *data = regression->data;
    const Innovations *innovations = &regression->innovations;
    const int k = regression->differences;
    const int degree = regression->first_degree = k + (data->seasonal_lag > 0);
    regression->first_gap = innovations->starts + (size_t)(k - innovations->k);
    regression->first_trend =
        regression->first_gap +
        (innovations->covariances
             ? kalman_early_gaps(innovations_differencing(innovations), data->gaps, data->gap_count)
             : data->gap_count);
    regression->first_column =
        regression->first_trend + (size_t)(data->trend > degree ? data->trend - degree : 0);
    size_t count = 0;
    for (size_t j = 0; j < data->column_count; j++) {
        if (data->fates[k][j] != COLUMN_DROPPED) {
            regression->sources[count++] = j;
        }
    }
    regression->size = regression->first_column + count + 1;
    regression->stride = innovations_room(innovations);
}

/* The regression has its data, its control, its differences and its innovations. */
static ArfStatus run(Regression *regression, Ahead ahead, ArfError *error) {
    lay_out(regression);
    const size_t size = regression->size;
    regression->white = vector_new(size * regression->stride);
    regression->coefficients = vector_new(2 * size);
    const bool by_kalman = regression->innovations.covariances != NULL;
    regression->variances = by_kalman ? vector_new(regression->innovations.rows) : NULL;
    regression->smoother.columns = size;
    regression->weights = vector_new(size);
    if (!regression->white || !regression->coefficients || !regression->weights ||
        (by_kalman && !regression->variances) || !factor_init(&regression->factor, size)) {
        return ARF_NO_MEMORY;
    }
    vector_fill(regression->coefficients, size, 0);
    regression->last_change = regression->coefficients + size;
    ArfStatus status = whiten(regression, ahead, 0);
    if (status == ARF_OK) {
        status = estimate(regression, ahead);
    }
    if (status == ARF_OK && !isfinite(factor_at(&regression->factor, size - 1, size - 1))) {
        return innovations_singular(error);
    }
    return status;
}

ArfStatus regression_init(Regression *regression, const Data *data, const Process *process,
                          Ahead ahead, const ArfControl *control, ArfError *error) {
    *regression = (Regression){
        .data = data, .control = control, .differences = least_differences(process->d)};
    const ArfStatus status =
        innovations_init(&regression->innovations, process, innovations_fewest_differences(process),
                         data->n, data->gap_count, ahead.steps, error);
    return status == ARF_OK ? run(regression, ahead, error) : status;
}

ArfStatus regression_init_at_bound(Regression *regression, const Data *data, const Process *process,
                                   int m, const ArfControl *control, ArfError *error) {
    *regression = (Regression){.data = data, .control = control, .differences = m};
    const int k = differences_to_take(process->d, m);
    const ArfStatus status =
        innovations_init(&regression->innovations, process, k < 0 && process->noise > 0 ? 0 : k,
                         data->n, data->gap_count, 0, error);
    return status == ARF_OK ? run(regression, (Ahead){0}, error) : status;
}

ArfStatus regression_init_coarse(Regression *regression, const Data *data, const Process *process,
                                 int m, int k, const ArfControl *control) {
    *regression = (Regression){.data = data, .control = control, .differences = m};
    const ArfStatus status = innovations_init_coarse(&regression->innovations, process, k, data->n);
    return status == ARF_OK ? run(regression, (Ahead){0}, &(ArfError){0}) : status;
}

/* An epoch has a square of the root's rank, and at least a third as many gaps. */
size_t regression_gap_memory(const Process *process, size_t gaps, size_t ahead, size_t columns) {
    const size_t rank =
        size_min(gaps, 3 * (covariance_longest_window(process) + QUADRATURE_MAX_RATES) / 2);
    const KalmanLimits limits = {columns + MAX_POLYNOMIALS, gaps + ahead,
                                 .record = smoother_record};
    return kalman_memory(process, limits) +
           sizeof(double) * (4 * gaps * (rank + limits.columns) + 2 * rank * rank);
}

ArfStatus regression_impute(Regression *regression, double *values, double *variances) {
    const Data *data = regression->data;
    const size_t size = regression->size;
    const size_t early = regression->first_trend - regression->first_gap;
    double *smoothed = vector_new((data->gap_count - early) * (size + 1));
    ArfStatus status = smoothed ? smoother_run(&regression->smoother, regression->control, smoothed)
                                : ARF_NO_MEMORY;
    for (size_t i = 0; status == ARF_OK && i < data->gap_count; i++) {
        double *errors = regression->weights;
        double own_variance = 0;
        if (i < early) {
            vector_fill(errors, size, 0);
            errors[regression->first_gap + i] = 1;
        } else {
            errors = smoothed + (i - early) * (size + 1);
            own_variance = errors[size];
        }
        values[i] = data->y[data->gaps[i]] + errors[size - 1] -
                    vector_dot(errors, regression->last_change, size - 1);
        variances[i] = own_variance + factor_variance(&regression->factor, errors);
        status = arf_should_stop(regression->control) ? ARF_STOPPED : ARF_OK;
    }
    free(smoothed);
    return status;
}

void regression_free(Regression *regression) {
    innovations_free(&regression->innovations);
    factor_free(&regression->factor);
    smoother_clear(&regression->smoother);
    free(regression->variances);
    free(regression->white);
    free(regression->coefficients);
    free(regression->weights);
    *regression = (Regression){0};
}
