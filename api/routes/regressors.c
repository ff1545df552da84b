/* A regressor's future values come from the first of these that has them: the rows that are held
 * out, `future_regressors`, the dates of an event, and last rows that have regressors but no value.
 * A forecast starts at those last rows if it takes values from them, and otherwise after them. */
#include "api/routes/regressors.h"

#include "api/options/nearest.h"
#include "api/output/prose.h"

#include <math.h>
#include <string.h>

/* A future value is far if it lies this many widths of the past's range beyond that range. */
static const double FAR_IN_RANGES = 1;

enum { MOST_NAMED = 5 };

typedef struct {
    double low, high;
} Extent;

/* The regressors that are no events. They come first. */
static size_t count_measured(const InputSeries *series) {
    return series->data.regressor_count - series->event_count;
}

static const InputFuture *find_given(const Dataset *data, const char *name) {
    for (size_t i = 0; i < data->future_count; i++) {
        if (strcmp(data->future[i].name, name) == 0) {
            return &data->future[i];
        }
    }
    return NULL;
}

/* Of the rows after the last value, from 0. If none has a regressor, it is their number. */
static size_t first_future_row(const InputSeries *series) {
    for (size_t row = 0; row < series->trimmed_end; row++) {
        for (size_t j = 0; j < count_measured(series); j++) {
            if (!isnan(series->data.regressors[j][series->data.n + row])) {
                return row;
            }
        }
    }
    return series->trimmed_end;
}

bool regressors_have_future_rows(const Dataset *data) {
    for (size_t i = 0; i < data->series_count; i++) {
        if (first_future_row(&data->series[i]) < data->series[i].trimmed_end) {
            return true;
        }
    }
    return false;
}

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

/* The steps of the forecast that no held-out row covers. */
static size_t count_steps(const Options *options) {
    return options->horizon > options->holdout ? options->horizon - options->holdout : 0;
}

/* A longer list is refused too: it may well start with the past. */
static bool check_length(Operation *operation, const InputFuture *given) {
    const Options *options = &operation->options;
    if (given->count == count_steps(options)) {
        return true;
    }
    problem_set(&operation->problem, 422, "future_regressor_length",
                "The horizon is %zu, but the number of future values of \"%.80s\" is %zu. Give "
                "one for each step after the last row%s.",
                options->horizon, given->name, given->count,
                options->holdout > 0 ? ", which is the last that is held out" : "");
    return in_future(&operation->problem, given->name);
}

static bool check_given(const Subject *subject) {
    Operation *operation = subject->operation;
    const Dataset *data = subject->data;
    const ArfSeries *series = &subject->series->data;
    if (series->regressor_count == 0 && data->future_count > 0) {
        problem_set(&operation->problem, 422, "inapplicable_option",
                    "\"future_regressors\" does not apply to a model without regressors. Give "
                    "\"regressors\" or \"regressor_columns\", or leave it out.");
        return in_future(&operation->problem, NULL);
    }
    for (size_t i = 0; i < data->future_count; i++) {
        if (!check_known(operation, series, data->future[i].name) ||
            !check_length(operation, &data->future[i])) {
            return false;
        }
    }
    return true;
}

/* The series' rows have only the first `found` of the future values. */
static bool refuse_short_future(const Subject *subject, const char *name, size_t found) {
    Problem *problem = &subject->operation->problem;
    const size_t steps = count_steps(&subject->operation->options);
    problem_set(problem, 422, "missing_future_regressor",
                "The forecast needs the future values of the regressor \"%.80s\"", name);
    if (found > 0) {
        problem_append(problem,
                       ", and the last rows give only the first %zu of %zu. Add the others, or "
                       "shorten the horizon by %zu.",
                       found, steps, steps - found);
    } else {
        problem_append(problem,
                       ". Give one for each of the %zu steps: in last rows that leave the series "
                       "empty, or in \"future_regressors\" (in a query string, "
                       "future_regressors.%.80s=1.5,1.6,...).",
                       steps, name);
    }
    return in_future(problem, NULL);
}

static bool needs_future_rows(const Subject *subject) {
    const InputSeries *series = subject->series;
    for (size_t j = 0; j < count_measured(series); j++) {
        if (!find_given(subject->data, series->data.regressor_names[j])) {
            return true;
        }
    }
    return false;
}

/* NULL if the regressor lacks some. */
static const double *find_future(const Subject *subject, size_t j) {
    const InputSeries *series = subject->series;
    const char *name = series->data.regressor_names[j];
    const InputFuture *given = find_given(subject->data, name);
    const double *own = series->data.regressors[j] + series->data.n + series->future.skip;
    if (given || j >= count_measured(series)) {
        return given ? given->values : own;
    }
    const size_t steps = count_steps(&subject->operation->options);
    size_t found = 0;
    while (found < steps && series->future.skip + found < series->trimmed_end &&
           !isnan(own[found])) {
        found++;
    }
    if (found < steps) {
        refuse_short_future(subject, name, found);
        return NULL;
    }
    return own;
}

/* Of the values that are fitted: those that are not missing, held out or named as outliers. */
static Extent fitted_extent(const Subject *subject, size_t j) {
    const ArfSeries *data = &subject->series->data;
    Extent extent = {INFINITY, -INFINITY};
    for (size_t t = 0; t + subject->operation->options.holdout < data->n; t++) {
        const double value = data->regressors[j][t];
        if ((value < extent.low || value > extent.high) && !isnan(series_value(data, t))) {
            extent = (Extent){fmin(extent.low, value), fmax(extent.high, value)};
        }
    }
    return extent;
}

/* In a lone series, a constant column is more likely a mistake, and the core refuses it. Without a
 * trend, a constant regressor is the intercept. */
static bool should_drop(const Subject *subject, size_t j) {
    if (j < count_measured(subject->series) && !operation_has_many(subject->operation)) {
        return false;
    }
    const Extent extent = fitted_extent(subject, j);
    return extent.low == extent.high &&
           (extent.low == 0 || subject->operation->options.settings.trend != ARF_TREND_NONE);
}

static bool warn_of_dropped(const Subject *subject, const char *const *names, size_t count,
                            bool has_event) {
    Buffer message = {0};
    const size_t shown = count > MOST_NAMED ? MOST_NAMED : count;
    buffer_text(&message, count > 1 ? "The regressors " : "The regressor ");
    for (size_t i = 0; i < shown; i++) {
        buffer_printf(&message, "%s\"%.60s\"", prose_joint(i, shown + (count > shown), " and "),
                      names[i]);
    }
    if (count > shown) {
        buffer_printf(&message, " and %zu more", count - shown);
    }
    buffer_printf(&message, " %s not vary over the fitted values of ", count > 1 ? "do" : "does");
    notice_name_series(&message, subject);
    buffer_printf(&message,
                  ", so no effect can be estimated. %s left out of the model, and of any forecast.",
                  count > 1 ? "They were" : "It was");
    buffer_text(&message, has_event ? " An event needs its past dates too." : "");
    return notice_warn(subject, "constant_regressor", &message);
}

static bool drop_constant(const Subject *subject) {
    Operation *operation = subject->operation;
    Arena *arena = &operation->options.arena;
    InputSeries *series = subject->series;
    const size_t count = series->data.regressor_count;
    const char **names = arena_take(arena, 2 * count, sizeof *names, &operation->problem);
    const double **values =
        names ? arena_take(arena, count, sizeof *values, &operation->problem) : NULL;
    if (!values) {
        return false;
    }
    const char **dropped = names + count;
    size_t kept = 0;
    size_t events = 0;
    for (size_t j = 0; j < count; j++) {
        if (should_drop(subject, j)) {
            dropped[j - kept] = series->data.regressor_names[j];
            continue;
        }
        events += j >= count_measured(series);
        names[kept] = series->data.regressor_names[j];
        values[kept++] = series->data.regressors[j];
    }
    const bool has_event = events < series->event_count;
    series->data.regressor_names = names;
    series->data.regressors = values;
    series->data.regressor_count = kept;
    series->event_count = events;
    return kept == count || warn_of_dropped(subject, dropped, count - kept, has_event);
}

/* The regressor's value at a step of the forecast, from 0. */
static double value_ahead(const Subject *subject, size_t j, size_t step) {
    const InputSeries *series = subject->series;
    const size_t holdout = subject->operation->options.holdout;
    return step < holdout ? series->data.regressors[j][series->data.n - holdout + step]
                          : series->future.regressors[j][step - holdout];
}

/* Tells of the first such value. */
static bool warn_of_far_values(const Subject *subject) {
    const ArfSeries *data = &subject->series->data;
    for (size_t j = 0; j < data->regressor_count; j++) {
        const Extent seen = fitted_extent(subject, j);
        const double margin = FAR_IN_RANGES * (seen.high - seen.low);
        for (size_t step = 0; step < subject->operation->options.horizon; step++) {
            const double value = value_ahead(subject, j, step);
            if (value < seen.low - margin || value > seen.high + margin) {
                Buffer message = {0};
                buffer_printf(&message, "At step %zu of the forecast of ", step + 1);
                notice_name_series(&message, subject);
                buffer_printf(&message,
                              ", the regressor \"%.60s\" is %.6g, far outside the %.6g to %.6g "
                              "that was fitted. The forecast and its band assume that its effect "
                              "stays linear out there. Check the value and its unit.",
                              data->regressor_names[j], value, seen.low, seen.high);
                return notice_warn(subject, "far_regressor", &message);
            }
        }
    }
    return true;
}

static bool warn_of_unused_rows(const Subject *subject) {
    if (subject->series->future.skip <= first_future_row(subject->series)) {
        return true;
    }
    Buffer message = {0};
    buffer_text(&message, "The last rows of ");
    notice_name_series(&message, subject);
    buffer_text(&message, " have regressors and no value. As future_regressors is given, the "
                          "forecast starts after those rows. To forecast them, leave it out.");
    return notice_warn(subject, "unused_future_rows", &message);
}

/* Before any regressor is dropped, so that all series with such rows start at them. */
static void place_forecast(const Subject *subject) {
    InputSeries *series = subject->series;
    const Options *options = &subject->operation->options;
    const bool from_rows = needs_future_rows(subject) && count_steps(options) > 0;
    const size_t first = first_future_row(series);
    if (options->holdout > 0) {
        series->future.skip = 0;
    } else {
        series->future.skip = from_rows ? first : series->trimmed_end;
    }
    series->future.row_count = from_rows ? series->trimmed_end - first : 0;
}

bool regressors_settle(const Subject *subject, bool future_rows) {
    Operation *operation = subject->operation;
    const Options *options = &operation->options;
    InputSeries *series = subject->series;
    if (options->horizon == 0) {
        return series->data.regressor_count == 0 || drop_constant(subject);
    }
    if (options->holdout >= series->data.n) { /* The route refuses it. */
        return true;
    }
    if (!check_given(subject)) {
        return false;
    }
    place_forecast(subject);
    if (series->data.regressor_count == 0) {
        return true;
    }
    if (!warn_of_unused_rows(subject) || !drop_constant(subject)) {
        return false;
    }
    const size_t count = series->data.regressor_count;
    const double **values =
        arena_take(&operation->options.arena, count, sizeof *values, &operation->problem);
    if (!values) {
        return false;
    }
    for (size_t j = 0; j < count; j++) {
        if (!(values[j] = find_future(subject, j))) {
            return future_rows && notice_set_aside(subject);
        }
    }
    series->future.regressors = values;
    return warn_of_far_values(subject);
}
