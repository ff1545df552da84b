#include "core/auto/error_choice.h"

#include <math.h>
#include <stdlib.h>

#include "core/auto/thresholds.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/vector.h"

/* `residuals` has room for n values. */
static ArfStatus candidate_errors(Space *space, const Candidate *candidate, double *residuals,
                                  ErrorSeries *series) {
    *series = (ErrorSeries){residuals, space->series->n,
                            space_transformed(space, candidate->choices)->rounding.variance};
    const ArfStatus status =
        residuals ? evidence_prepare(space, candidate->choices, &(ArfError){0}) : ARF_NO_MEMORY;
    if (status != ARF_OK) {
        return status;
    }
    return residuals_of_model(&space->data, candidate->modes, space->control, residuals,
                              &(ArfError){0});
}

/* With robust errors, the interval for d allows for a variance that the fit holds constant. */
static bool is_allowed(const Space *space, ArfVariance variance, ArfDistribution distribution) {
    const ArfSettings *request = space->request;
    const bool holds_variance = space_holds(space, ARF_HELD_VARIANCE);
    if (holds_variance && variance != request->errors.variance &&
        !(variance == ARF_GARCH && request->robust)) {
        return false;
    }
    if (variance == ARF_GARCH && !holds_variance && space->series->n < LEAST_FOR_GARCH) {
        return false;
    }
    if (distribution == ARF_STUDENT) {
        return space_weighs_tails(space);
    }
    return !space_holds(space, ARF_HELD_DISTRIBUTION) || request->errors.distribution == ARF_NORMAL;
}

/* The largest model comes first. If it gains little, so do those within it. */
ArfStatus error_choice_best(Space *space, const Candidate *candidate, ErrorFit *best) {
    const ErrorFit plain = {arf_default_settings().errors, 0};
    const bool may_be_plain = is_allowed(space, ARF_CONSTANT_VARIANCE, ARF_NORMAL);
    *best = (ErrorFit){plain.estimate, may_be_plain ? 0 : -INFINITY};
    double *residuals = vector_new(space->series->n);
    ErrorSeries series;
    ArfStatus status = candidate_errors(space, candidate, residuals, &series);
    double most = INFINITY;
    for (int parts = 3; status == ARF_OK && parts > 0; parts--) {
        ArfErrorModel model = space->request->errors;
        model.variance = parts & 1 ? ARF_GARCH : ARF_CONSTANT_VARIANCE;
        model.distribution = parts & 2 ? ARF_STUDENT : ARF_NORMAL;
        const double price = (parts & 1 ? GARCH_PRICE : 0) + (parts & 2 ? STUDENT_PRICE : 0);
        if (!is_allowed(space, model.variance, model.distribution) || most - price <= best->gain) {
            continue;
        }
        ErrorFit fit;
        if (!error_layer_fit(&model, series, &fit)) {
            status = ARF_NO_MEMORY;
            break;
        }
        most = parts == 3 ? fit.gain : most;
        if (fit.gain - price > best->gain) {
            *best = (ErrorFit){fit.estimate, fit.gain - price};
        }
    }
    free(residuals);
    if (!isfinite(best->gain)) {
        *best = plain;
    }
    return status == ARF_INVALID ? ARF_OK : status;
}

/* Turns the errors into what must be added to each to standardise it. They keep their mean square,
 * but for the clipping, and their mean. `work` has room for n values. */
static void find_changes(const ArfErrorModel *model, ErrorSeries series, double *errors,
                         double *work) {
    error_variances(model, series, work);
    double count = 0;
    double squares = 0;
    for (size_t t = 0; t < series.n; t++) {
        work[t] = isnan(errors[t]) ? 0 : errors[t] / sqrt(work[t]);
        count += !isnan(errors[t]);
        squares += isnan(errors[t]) ? 0 : errors[t] * errors[t];
    }
    const double unit = sqrt(squares / vector_dot(work, work, series.n));
    for (int round = 0; round < 2; round++) {
        const double limit = CLIPPING * sqrt(vector_dot(work, work, series.n) / count);
        for (size_t t = 0; t < series.n; t++) {
            work[t] = clamp(work[t], -limit, limit);
        }
    }
    double mean = 0;
    for (size_t t = 0; t < series.n; t++) {
        work[t] = unit * work[t] - errors[t];
        mean += isnan(work[t]) ? 0 : work[t] / count;
    }
    for (size_t t = 0; t < series.n; t++) {
        errors[t] = isnan(work[t]) ? 0 : work[t] - mean;
    }
}

/* Adds to the values what these errors would cause. */
static ArfStatus add_coloured(const ArfModel *model, const double *errors, size_t n,
                              double *values) {
    Process process;
    process_expand(model, &process);
    Innovations innovations;
    double *rows = NULL;
    ArfStatus status = innovations_init(
        &innovations, &process, innovations_fewest_differences(&process), n, 0, 0, &(ArfError){0});
    if (status != ARF_OK) {
        goto done;
    }
    rows = vector_new(innovations.rows);
    if (!rows) {
        status = ARF_NO_MEMORY;
        goto done;
    }
    const long offset = differencing_offset(innovations_differencing(&innovations));
    const size_t first = offset > 0 ? (size_t)offset : 0;
    double *series = innovations_series(&innovations, rows);
    vector_fill(rows, innovations.rows, 0);
    vector_copy(errors + first, n - first, series);
    innovations_colour(&innovations, 0, rows);
    vector_add(1, series, n - first, values + first);
done:
    free(rows);
    innovations_free(&innovations);
    return status;
}

ArfStatus error_choice_standardize(Space *space, const Candidate *candidate,
                                   const ErrorFit *chosen) {
    const size_t n = space->series->n;
    double *errors = vector_new(n);
    double *standardized = vector_new(n);
    ErrorSeries series;
    ArfStatus status =
        standardized ? candidate_errors(space, candidate, errors, &series) : ARF_NO_MEMORY;
    if (status == ARF_OK) {
        find_changes(&chosen->estimate, series, errors, standardized);
        vector_copy(space_transformed(space, candidate->choices)->values, n, standardized);
        status = add_coloured(candidate->modes, errors, n, standardized);
    }
    free(errors);
    if (status != ARF_OK) {
        free(standardized);
        return status;
    }
    space->errors = space->request->errors;
    space->errors.variance = chosen->estimate.variance;
    space->errors.distribution = chosen->estimate.distribution;
    space_standardize(space, candidate->choices.at[CHOOSE_TRANSFORM], standardized);
    return ARF_OK;
}
