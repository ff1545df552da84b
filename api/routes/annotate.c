#include "api/routes/annotate.h"

#include "api/input/time/cycles.h"
#include "api/report/positions.h"

#include <stdlib.h>

typedef struct {
    const char *name;
    InputList given;
    size_t limit;
    bool between_rows; /* A time between two rows stands for the later one. */
} RowList;

static int by_index(const void *left, const void *right) {
    const size_t a = *(const size_t *)left;
    const size_t b = *(const size_t *)right;
    return (a > b) - (a < b);
}

static bool refuse_row(const InputSeries *series, RowList list, size_t item, Problem *problem) {
    Buffer detail = {0};
    buffer_printf(&detail, "\"%s\" has \"%.80s\", which is no row of the series", list.name,
                  list.given.items[item]);
    if (series->name) {
        buffer_printf(&detail, " \"%.80s\"", series->name);
    }
    buffer_printf(&detail, ". Give a position from 1 to %zu", series->data.n);
    if (series->times) {
        char first[INPUT_TIME_SIZE];
        char last[INPUT_TIME_SIZE];
        input_time(series, 0, first);
        input_time(series, series->data.n - 1, last);
        buffer_printf(&detail, ", or a row's time, from %s to %s and written like those", first,
                      last);
    }
    buffer_char(&detail, '.');
    problem_take(problem, 422, "invalid_option", &detail);
    return problem_in_option(problem, list.name);
}

/* In rising order. A row that is named twice counts once. */
static bool find_rows(const InputSeries *series, RowList list, size_t *rows, size_t *count,
                      Problem *problem) {
    for (size_t i = 0; i < list.given.count; i++) {
        const PositionMatch match = position_find(series, list.given.items[i], &rows[i]);
        if (match == POSITION_UNKNOWN || (match == POSITION_BETWEEN && !list.between_rows)) {
            return refuse_row(series, list, i, problem);
        }
    }
    qsort(rows, list.given.count, sizeof *rows, by_index);
    for (size_t i = 0; i < list.given.count; i++) {
        if (*count == 0 || rows[i] != rows[*count - 1]) {
            rows[(*count)++] = rows[i];
        }
    }
    return true;
}

static bool check_length(RowList list, Problem *problem) {
    if (list.given.count <= list.limit) {
        return true;
    }
    problem_set(problem, 422, "limit_exceeded", "\"%s\" lists %zu rows, and the limit is %zu.",
                list.name, list.given.count, list.limit);
    return problem_in_option(problem, list.name);
}

/* Hands the operation's problem to one of many series. */
static bool set_aside(Operation *operation, InputSeries *series) {
    if (!(ON_MANY_SERIES & 1U << operation->options.route)) {
        return false;
    }
    Problem *own = arena_take(&operation->options.arena, 1, sizeof *own, &operation->problem);
    if (own) {
        *own = operation->problem;
        *series = (InputSeries){.name = series->name, .pointer = series->pointer, .problem = own};
    }
    return own != NULL;
}

static bool place_rows(Operation *operation, RowList shifts, RowList outliers,
                       InputSeries *series) {
    ArfSeries *data = &series->data;
    Problem *problem = &operation->problem;
    size_t *rows = arena_take(&operation->options.arena, shifts.given.count + outliers.given.count,
                              sizeof *rows, problem);
    if (!rows) {
        return false;
    }
    data->shifts = rows;
    data->outliers = rows + shifts.given.count;
    return (find_rows(series, shifts, rows, &data->shift_count, problem) &&
            find_rows(series, outliers, rows + shifts.given.count, &data->outlier_count,
                      problem)) ||
           set_aside(operation, series);
}

bool annotate_series(Operation *operation) {
    Options *options = &operation->options;
    Problem *problem = &operation->problem;
    const RowList shifts = {"shifts", options->shifts, ARF_MAX_SHIFTS, true};
    const RowList outliers = {"outliers", options->outliers, ARF_MAX_OUTLIERS, false};
    if (!check_length(shifts, problem) || !check_length(outliers, problem)) {
        return false;
    }
    const size_t count = operation->data->series_count;
    Dataset *data = arena_take(&options->arena, 1, sizeof *data, problem);
    InputSeries *all = data ? arena_take(&options->arena, count, sizeof *all, problem) : NULL;
    double *periods =
        all ? arena_take(&options->arena, count * CYCLE_COUNT, sizeof *periods, problem) : NULL;
    if (!periods) {
        return false;
    }
    *data = *operation->data;
    for (size_t i = 0; i < count; i++, periods += CYCLE_COUNT) {
        all[i] = data->series[i];
        if (all[i].problem) {
            continue;
        }
        all[i].data.periods = periods;
        all[i].data.calendar = cycles_calendar(&all[i]);
        all[i].data.period_count = cycles_suggest(&all[i], periods);
        if (shifts.given.count + outliers.given.count > 0 &&
            !place_rows(operation, shifts, outliers, &all[i])) {
            return false;
        }
    }
    data->series = all;
    operation->data = data;
    return true;
}
