#include "core/likelihood/algorithms.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/detrend.h"

enum {
    CHUNK = 256,
    FILTER_COLUMN_BYTES = 10000,
    /* With up to this many columns, one process is quicker by the Kalman filter than in a lane. */
    FEW_COLUMNS = 3,
    /* The one-step errors of fewer columns in all are quicker by the fractional filter. */
    FILTERED_COLUMNS = 13
};

/* Schur's recursion loses digits where the spectrum has a deep zero or a tall peak, and the filter
 * does not. Up to the first condition number the log-likelihood keeps eight decimals, and up to the
 * second as many as in the sine basis. A long series loses more than that by any algorithm, so the
 * limits grow from this length on. */
static const double WORST_PRECISE_CONDITION = 2e8;
static const double WORST_CONDITION = 2e9;
static const double LONG_SERIES = 5000;

static size_t kalman_columns(const Process *largest, size_t gaps, size_t columns) {
    return size_min(gaps, (size_t)largest->seasonal_lag + MAX_DIFFERENCES) + MAX_POLYNOMIALS +
           columns + 1;
}

static KalmanLimits kalman_limits(const Process *largest, size_t gaps, size_t columns) {
    return (KalmanLimits){kalman_columns(largest, gaps, columns), .gaps = gaps};
}

bool algorithms_init(Algorithms *algorithms, const Process *largest, size_t n, size_t gaps,
                     size_t columns) {
    const FilterLimits limits = {n, size_min(gaps, SCHUR_MAX_GAPS), columns,
                                 (int)size_min((size_t)largest->p, ARF_MAX_ORDER),
                                 (int)size_min((size_t)largest->q, ARF_MAX_ORDER)};
    const size_t size = kalman_columns(largest, gaps, columns);
    *algorithms = (Algorithms){filter_work_new(limits),
                               covariance_new(largest),
                               schur_new(largest, gaps, columns),
                               vector_width(),
                               kalman_new(largest, kalman_limits(largest, gaps, columns)),
                               .chunk = vector_new((size + 1) * CHUNK)};
    return factor_init(&algorithms->factor, size) && algorithms->filter &&
           algorithms->covariances && algorithms->schur && algorithms->kalman && algorithms->chunk;
}

void algorithms_free(Algorithms *algorithms) {
    filter_work_free(algorithms->filter);
    free(algorithms->covariances);
    free(algorithms->schur);
    free(algorithms->kalman);
    factor_free(&algorithms->factor);
    free(algorithms->chunk);
    *algorithms = (Algorithms){0};
}

size_t algorithms_memory(const Process *largest, size_t gaps, size_t columns) {
    const size_t size =
        kalman_columns(largest, gaps, columns) + SCHUR_MAX_GAPS + 3 * (size_t)ARF_MAX_ORDER;
    return covariance_memory(largest) + schur_memory(largest, gaps, columns) +
           kalman_memory(largest, kalman_limits(largest, gaps, columns)) +
           size * (FILTER_COLUMN_BYTES + sizeof(double) * (CHUNK + 2 * size));
}

/* The columns are: early gaps | polynomials | mean | series. */
static void read_chunk(const Design *design, size_t early, size_t first, size_t count,
                       double *chunk) {
    for (size_t j = 0; j < early; j++) {
        for (size_t t = 0; t < count; t++) {
            chunk[j * CHUNK + t] =
                differencing_indicator(design_differencing(design), design->gaps[j], first + t);
        }
    }
    detrend_basis(design->rows, design->polynomials, first, count, CHUNK, chunk + early * CHUNK);
    for (size_t j = 0; j < design->column_count; j++) {
        vector_copy(design_column(design, j) + first, count,
                    chunk + (early + (size_t)design->polynomials + j) * CHUNK);
    }
}

/* Sends every row to the factor. Returns the sum of the logs of the variances, or NaN on failure.
 */
static double factorize(Algorithms *algorithms, const Design *design,
                        const Covariances *covariances, size_t early, bool careful,
                        const ArfControl *control) {
    const size_t size = early + (size_t)design->polynomials + design->column_count;
    double *variances = algorithms->chunk + size * CHUNK;
    kalman_start(algorithms->kalman, covariances,
                 (KalmanInput){design_differencing(design), size, design->gaps + early,
                               design->gap_count - early, design->rows, .likelihood_only = true});
    factor_start(&algorithms->factor, size, careful);
    double total = 0;
    for (size_t first = 0; first < design->rows; first += CHUNK) {
        const size_t count = size_min(CHUNK, design->rows - first);
        read_chunk(design, early, first, count, algorithms->chunk);
        kalman_whiten(algorithms->kalman, count, algorithms->chunk, CHUNK, variances);
        if (!(vector_sum(variances, count) < INFINITY) ||
            isnan(vector_sum(variances - CHUNK, count)) || arf_should_stop(control)) {
            return NAN;
        }
        for (size_t t = 0; t < count; t++) {
            variances[t] = variances[t] == 0 ? 1 : variances[t];
        }
        vector_log(count, variances);
        total += vector_sum(variances, count);
        factor_add(&algorithms->factor, (Rows){algorithms->chunk, CHUNK, count, .first_column = 0});
    }
    return total;
}

Likelihood kalman_likelihood(Algorithms *algorithms, const Design *design, const Process *process,
                             bool coarse, const ArfControl *control) {
    const Differencing differencing = design_differencing(design);
    const unsigned rounding = denormals_flush();
    const Covariances *covariances =
        covariance_compute(algorithms->covariances, process, 1, differencing, design->rows,
                           (CovarianceForm){true, coarse});
    const size_t early = kalman_early_gaps(differencing, design->gaps, design->gap_count);
    double log_determinant = factorize(algorithms, design, covariances, early, false, control);
    if (!isnan(log_determinant) && !factor_finish(&algorithms->factor)) {
        log_determinant = factorize(algorithms, design, covariances, early, true, control);
    }
    denormals_restore(rounding);
    const size_t integrated = design_integrated(design);
    for (size_t j = 0; j < early + integrated; j++) {
        const bool polynomial = j >= early && j < early + (size_t)design->polynomials;
        log_determinant += 2 * log(fabs(factor_at(&algorithms->factor, j, j))) +
                           (polynomial ? 2 * detrend_log_scale(design->rows, (int)(j - early)) : 0);
    }
    const double root =
        factor_at(&algorithms->factor, algorithms->factor.size - 1, algorithms->factor.size - 1);
    return likelihood_from_squares(root * root,
                                   (double)(design->rows - design->gap_count - integrated),
                                   log_determinant + 2 * design->log_jacobian);
}

double schur_in_lanes(Algorithms *algorithms, const Design *design, Processes group,
                      const ArfControl *control, Likelihood *results, LaneErrors *errors) {
    const unsigned rounding = denormals_flush();
    const Covariances *covariances = covariance_compute(
        algorithms->covariances, group.processes, group.count, design_differencing(design),
        design->rows, (CovarianceForm){.coarse = group.accuracy == ACCURACY_COARSE});
    const double condition = schur_likelihoods(algorithms->schur, design, covariances, group.count,
                                               algorithms->width, control, results, errors);
    denormals_restore(rounding);
    return condition;
}

/* A pass in lanes costs about as much as the filter does on five columns. */
static bool filter_is_quicker(const Design *design, Processes group) {
    const size_t own = design->column_count + (size_t)(group.processes->p + group.processes->q);
    return group.count * own < 4 + design->column_count - design->sinusoid_count;
}

static double worst_condition(const Design *design, Accuracy accuracy) {
    return (accuracy == ACCURACY_PRECISE ? WORST_PRECISE_CONDITION : WORST_CONDITION) *
           fmax(1, (double)design->rows / LONG_SERIES);
}

static bool are_plain(Processes group) {
    bool plain = true;
    for (size_t i = 0; i < group.count; i++) {
        plain = plain && process_is_plain(&group.processes[i]);
    }
    return plain;
}

bool algorithms_errors(Algorithms *algorithms, const Design *design, Processes group,
                       const ArfControl *control, Likelihood *results, LaneErrors *errors) {
    const bool plain = are_plain(group);
    const size_t columns = group.count * (design_size(design) + (size_t)group.processes->p);
    if (design->gap_count > SCHUR_MAX_GAPS ||
        (plain && group.accuracy != ACCURACY_COARSE && columns < FILTERED_COLUMNS)) {
        return false;
    }
    const double condition = schur_in_lanes(algorithms, design, group, control, results, errors);
    return !plain || condition < worst_condition(design, group.accuracy);
}

void algorithms_likelihoods(Algorithms *algorithms, const Design *design, Processes group,
                            const ArfControl *control, Likelihood *results) {
    const bool coarse = group.accuracy == ACCURACY_COARSE;
    const bool many_gaps = design->gap_count > SCHUR_MAX_GAPS;
    const bool plain = !many_gaps && are_plain(group);
    const bool in_lanes =
        plain ? coarse || !filter_is_quicker(design, group)
              : !many_gaps && (group.count > 1 || design_size(design) > FEW_COLUMNS);
    if (in_lanes && (schur_in_lanes(algorithms, design, group, control, results, NULL) <
                         worst_condition(design, group.accuracy) ||
                     !plain)) {
        return;
    }
    for (size_t i = 0; i < group.count; i++) {
        const Process *process = &group.processes[i];
        if (!plain) {
            results[i] = kalman_likelihood(algorithms, design, process, coarse, control);
        } else if (coarse) {
            results[i] = (Likelihood){NAN, NAN};
        } else {
            results[i] = filter_likelihood(design, process, control, algorithms->filter);
        }
    }
}
