#include "api/routes/outlook.h"

#include <string.h>

/* No forecast of the skipped rows is returned, so any value serves for the regressor there. */
static const double *regressor_ahead(Operation *operation, const Outlook *outlook, size_t j) {
    const InputSeries *series = &outlook->series;
    const ArfFuture *future = &outlook->future;
    const size_t held =
        outlook->held_count < future->horizon ? outlook->held_count : future->horizon;
    double *values = arena_take(&operation->options.arena, future->skip + future->horizon,
                                sizeof *values, &operation->problem);
    if (values) {
        memcpy(values + future->skip, series->data.regressors[j] + series->data.n + future->skip,
               held * sizeof *values);
        memcpy(values + future->skip + held, series->future.regressors[j],
               (future->horizon - held) * sizeof *values);
    }
    return values;
}

static bool list_regressors(Operation *operation, Outlook *outlook) {
    const size_t count = outlook->series.data.regressor_count;
    const double **columns =
        arena_take(&operation->options.arena, count, sizeof *columns, &operation->problem);
    for (size_t j = 0; columns && j < count; j++) {
        columns[j] = regressor_ahead(operation, outlook, j);
        if (!columns[j]) {
            return false;
        }
    }
    outlook->future.regressors = columns;
    return columns != NULL;
}

static bool refuse_holdout(Operation *operation, InputSeries *series) {
    Problem *problem =
        arena_take(&operation->options.arena, 1, sizeof *problem, &operation->problem);
    if (problem) {
        problem_set(
            problem, 422, "series_too_short",
            "The series has %zu values, so a holdout of %zu leaves none to fit. Hold out fewer.",
            series->data.n, operation->options.holdout);
        problem_in_option(problem, "holdout");
        series->problem = problem;
    }
    return problem != NULL;
}

bool outlook_build(Operation *operation, const InputSeries *series, Outlook *outlook) {
    const Options *options = &operation->options;
    *outlook =
        (Outlook){*series, .future = {.skip = series->future.skip, .horizon = options->horizon}};
    if (series->problem || options->horizon == 0) {
        return true;
    }
    if (options->holdout > 0 && options->holdout >= series->data.n) {
        return refuse_holdout(operation, &outlook->series);
    }
    if (options->holdout > 0) {
        outlook->series.data = arf_hold_out(&series->data, options->holdout, &outlook->future);
        outlook->held = series->data.values + series->data.n - options->holdout;
        outlook->held_count = options->holdout;
    }
    return list_regressors(operation, outlook);
}

bool outlook_build_one(Operation *operation, Outlook *outlook) {
    if (!outlook_build(operation, operation->data->series, outlook)) {
        return false;
    }
    if (outlook->series.problem) {
        operation->problem = *outlook->series.problem;
        return false;
    }
    return true;
}
