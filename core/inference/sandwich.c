/* With the residuals e scaled to a mean square of 1, and g their derivatives by the parameters, a
 * row's score is -e g. The usual covariance is the inverse of J = sum g g', and the robust one is
 * J^-1 M J^-1, where M = sum e^2 g g'. Only their ratio is used, so the standard errors still rest
 * on the exact Hessian. The derivatives are numerical, and so serve every kind of parameter. */
#include "core/inference/sandwich.h"

#include <math.h>
#include <stdlib.h>

#include "core/inference/error_parameters.h"
#include "core/inference/thresholds.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/matrix.h"
#include "core/math/vector.h"

static const double STEP = 1e-6;
/* This share of its diagonal is added to J, so that roots that cancel leave it invertible. */
static const double RIDGE = 1e-9;

typedef struct {
    ArfModel model;
    int count;
    int numbers[ARF_MAX_PARAMETERS]; /* Of the free parameters. */
    Matrix bread, meat;
    double fourths[ARF_MAX_PARAMETERS]; /* Of each score. */
} Sandwich;

static ArfStatus scaled_residuals(const Data *data, const ArfModel *model,
                                  const ArfControl *control, double *x, ArfError *error) {
    const ArfStatus status = residuals_of_model(data, model, control, x, error);
    double count = 0;
    for (size_t t = 0; status == ARF_OK && t < data->n; t++) {
        count += !isnan(x[t]);
        x[t] = isnan(x[t]) ? 0 : x[t] / data->units.scale;
    }
    if (status == ARF_OK) {
        vector_scale(sqrt(count / vector_dot(x, x, data->n)), data->n, x);
    }
    return status;
}

static ArfStatus add_series(Sandwich *sandwich, const Data *data, const ArfControl *control,
                            ArfError *error) {
    const size_t n = data->n;
    double *residuals = vector_new(n * (size_t)(sandwich->count + 1));
    ArfStatus status = residuals
                           ? scaled_residuals(data, &sandwich->model, control, residuals, error)
                           : ARF_NO_MEMORY;
    for (int i = 0; status == ARF_OK && i < sandwich->count; i++) {
        /* The step is away from the ends of the parameter's range, which may be 0, 1 or -1. */
        const double value = arf_parameter(&sandwich->model, sandwich->numbers[i]);
        const double step = value > 0.75 ? -STEP * value : STEP;
        ArfModel moved = sandwich->model;
        arf_set_parameter(&moved, sandwich->numbers[i], value + step);
        double *derivative = residuals + (size_t)(i + 1) * n;
        status = scaled_residuals(data, &moved, control, derivative, error);
        if (status == ARF_OK) {
            vector_add(-1, residuals, n, derivative);
            vector_scale(1 / step, n, derivative);
        }
    }
    for (int pass = 0; status == ARF_OK && pass < 2; pass++) {
        Matrix *sums = pass == 0 ? &sandwich->bread : &sandwich->meat;
        for (int i = 0; i < sandwich->count; i++) {
            double *row = residuals + (size_t)(i + 1) * n;
            if (pass > 0) {
                vector_multiply(row, residuals, n, row);
            }
            for (int j = 0; j <= i; j++) {
                sums->at[i][j] += vector_dot(row, residuals + (size_t)(j + 1) * n, n);
                sums->at[j][i] = sums->at[i][j];
            }
        }
    }
    for (int i = 0; status == ARF_OK && i < sandwich->count; i++) {
        double *score = residuals + (size_t)(i + 1) * n;
        vector_multiply(score, score, n, score);
        sandwich->fourths[i] += vector_dot(score, score, n);
    }
    free(residuals);
    return status;
}

/* Where a few rows make up most of M, it is a noisy estimate. The ratio is then raised as Student's
 * t would widen a 95% interval, with Satterthwaite's degrees of freedom. A ratio below 1 is nearly
 * always chance, and would cost coverage. */
static void set_ratios(Sandwich *sandwich, double *ratios) {
    Matrix inverse;
    for (int i = 0; i < sandwich->count; i++) {
        sandwich->bread.at[i][i] *= 1 + RIDGE;
    }
    if (!matrix_cholesky(sandwich->count, &sandwich->bread)) {
        return;
    }
    matrix_invert(sandwich->count, &sandwich->bread, &inverse);
    for (int i = 0; i < sandwich->count; i++) {
        const double squares = sandwich->meat.at[i][i];
        const double degrees = 2 * squares * squares / sandwich->fourths[i];
        const double ratio =
            matrix_quadratic(sandwich->count, &sandwich->meat, inverse.at[i]) / inverse.at[i][i];
        ratios[sandwich->numbers[i]] = fmax(ratio * (1 + STUDENT_WIDENING / degrees), 1);
    }
}

static ArfStatus apply_under_error_model(Estimation *estimation, ArfError *error) {
    const ArfStatus status = error_parameters_measure(estimation);
    if (status != ARF_OK) {
        return status;
    }
    if (estimation->variance_ratios[0] > DEEPER_SET && estimation->reparam.dimension > 1 &&
        !estimation->settings.start.alone) {
        const ArfModel best = estimation_model(estimation, 0);
        warm_starts_add(&estimation->warm, &best);
        estimation->solved = false;
    }
    return estimation_finish(estimation, error);
}

ArfStatus sandwich_apply(Estimation *estimation, ArfError *error) {
    const Objective *objective = &estimation->objective;
    if (objective->layered) {
        return apply_under_error_model(estimation, error);
    }
    if (!estimation->settings.robust || !objective->traits->likelihood) {
        return ARF_OK;
    }
    Sandwich sandwich = {.model = estimation_model(estimation, 0)};
    for (int i = 0; i < arf_parameter_count(&sandwich.model); i++) {
        if (isnan(arf_parameter(&estimation->settings.model, i))) {
            sandwich.numbers[sandwich.count++] = i;
        }
    }
    ArfStatus status = ARF_OK;
    for (size_t i = 0; status == ARF_OK && i < objective->count; i++) {
        status = add_series(&sandwich, &objective->members[i].data, objective->control, error);
    }
    if (status != ARF_OK) {
        return status;
    }
    set_ratios(&sandwich, estimation->variance_ratios);
    /* The confidence set is now deeper, and may hold modes that the search gave up on. */
    estimation->solved = sandwich.count <= 1 || estimation->settings.start.alone;
    warm_starts_add(&estimation->warm, &sandwich.model);
    return estimation_finish(estimation, error);
}
