#include "api/routes/outlook.h"

#include "api/options/nearest.h"

#include <math.h>
#include <string.h>

static bool in_future(Problem *problem, const char *name) {
    problem_in_option(problem, "future_regressors");
    return name ? problem_in_member(problem, name) : false;
}

static bool check_known(Operation *operation, const ArfSeries *series, const char *name) {
    Nearest nearest = {.given = name};
    for (size_t i = 0; i < series->regressor_count; i++) {
        if (strcmp(series->regressor_names[i], name) == 0) {
            return true;
        }
    }
    for (size_t i = 0; i < series->regressor_count; i++) {
        nearest_offer(&nearest, series->regressor_names[i], series->regressor_names[i]);
    }
    problem_set(&operation->problem, 422, "unknown_regressor",
                "\"future_regressors\" has \"%.80s\", but no regressor has that name. The nearest "
                "is \"%.80s\".",
                name, nearest.best);
    return in_future(&operation->problem, name);
}

/* A longer list is refused too: it may well start with the past. */
static const double *find_values(Operation *operation, const char *name, size_t steps) {
    const Dataset *data = operation->data;
    for (size_t i = 0; i < data->future_count; i++) {
        const InputFuture *one = &data->future[i];
        if (strcmp(one->name, name) != 0) {
            continue;
        }
        if (one->count == steps) {
            return one->values;
        }
        problem_set(&operation->problem, 422, "future_regressor_length",
                    "The horizon is %zu, but the number of future values of \"%.80s\" is %zu. Give "
                    "one for each step after the last row%s.",
                    operation->options.horizon, name, one->count,
                    operation->options.holdout > 0 ? ", which is the last that is held out" : "");
        in_future(&operation->problem, name);
        return NULL;
    }
    problem_set(&operation->problem, 422, "missing_future_regressor",
                "The forecast needs the future values of the regressor \"%.80s\". Give one for "
                "each of the %zu steps in \"future_regressors\" (in a query string, "
                "future_regressors.%.80s=1.5,1.6,...).",
                name, steps, name);
    in_future(&operation->problem, NULL);
    return NULL;
}

/* No forecast of the skipped rows is returned, so any value serves for the regressor there. */
static const double *regressor_ahead(Operation *operation, const Outlook *outlook, size_t j) {
    const ArfSeries *series = &outlook->series.data;
    const ArfFuture *future = &outlook->future;
    const size_t known =
        outlook->held_count < future->horizon ? outlook->held_count : future->horizon;
    const size_t steps = future->horizon - known;
    const double *given = steps > 0 || operation->data->future_count > 0
                              ? find_values(operation, series->regressor_names[j], steps)
                              : series->regressors[j];
    double *values = given ? arena_take(&operation->options.arena, future->skip + future->horizon,
                                        sizeof *values, &operation->problem)
                           : NULL;
    if (values) {
        memcpy(values + future->skip, series->regressors[j] + series->n + future->skip,
               known * sizeof *values);
        memcpy(values + future->skip + known, given, steps * sizeof *values);
    }
    return values;
}

static bool match_regressors(Operation *operation, Outlook *outlook) {
    const Dataset *data = operation->data;
    const ArfSeries *series = &outlook->series.data;
    if (series->regressor_count == 0 && data->future_count > 0) {
        problem_set(&operation->problem, 422, "inapplicable_option",
                    "\"future_regressors\" does not apply to a model without regressors. Give "
                    "\"regressors\" or \"regressor_columns\", or leave it out.");
        return in_future(&operation->problem, NULL);
    }
    for (size_t i = 0; i < data->future_count; i++) {
        if (!check_known(operation, series, data->future[i].name)) {
            return false;
        }
    }
    const double **columns = arena_take(&operation->options.arena, series->regressor_count,
                                        sizeof *columns, &operation->problem);
    for (size_t j = 0; columns && j < series->regressor_count; j++) {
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
        (Outlook){*series, .future = {.skip = series->trimmed_end, .horizon = options->horizon}};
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
    return match_regressors(operation, outlook);
}
