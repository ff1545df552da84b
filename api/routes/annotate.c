#include "api/routes/annotate.h"

#include "api/input/time/cycles.h"
#include "api/report/positions.h"
#include "api/routes/regressors.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_NAMED = 5 };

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

/* The terms that a series has slid past. */
typedef struct {
    size_t count;
    Buffer names;
} Passed;

static void note_passed(Passed *passed, RowList list, size_t item) {
    if (passed->count++ < MOST_NAMED) {
        buffer_printf(&passed->names, "%s%s=%.40s", passed->count > 1 ? ", " : "", list.name,
                      list.given.items[item]);
    }
}

/* The first value that is neither missing nor named as an outlier; n if there is none. */
static size_t first_fitted(const ArfSeries *data) {
    size_t t = 0;
    while (t < data->n && isnan(series_value(data, t))) {
        t++;
    }
    return t;
}

/* In rising order. A row that is named twice counts once. Times before the row `earliest` have been
 * passed, and are left out. */
static bool find_rows(const Subject *subject, RowList list, size_t earliest, size_t *rows,
                      size_t *count, Passed *passed) {
    const InputSeries *series = subject->series;
    size_t found = 0;
    for (size_t i = 0; i < list.given.count; i++) {
        const char *text = list.given.items[i];
        const PositionMatch match = position_find(series, text, &rows[found]);
        if (match == POSITION_UNKNOWN || (match == POSITION_BETWEEN && !list.between_rows)) {
            return refuse_row(series, list, i, &subject->operation->problem);
        }
        if (match == POSITION_BEFORE ||
            (rows[found] < earliest && position_is_time(series, text))) {
            note_passed(passed, list, i);
        } else {
            found++;
        }
    }
    qsort(rows, found, sizeof *rows, by_index);
    for (size_t i = 0; i < found; i++) {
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

static bool warn_of_passed(const Subject *subject, Passed *passed) {
    char first[INPUT_TIME_SIZE];
    input_time(subject->series, 0, first);
    Buffer message = {0};
    buffer_printf(&message, "As it starts at %s, ", first);
    notice_name_series(&message, subject);
    buffer_text(&message, " has moved past ");
    buffer_move(&message, &passed->names);
    if (passed->count > MOST_NAMED) {
        buffer_printf(&message, " and %zu more", passed->count - MOST_NAMED);
    }
    buffer_printf(&message, ". %s left out of the model.",
                  passed->count > 1 ? "They were" : "That was");
    return notice_warn(subject, "dropped_terms", &message);
}

/* A shift needs a fitted value before it, so the outliers are placed first. */
static bool place_rows(const Subject *subject, RowList shifts, RowList outliers) {
    Operation *operation = subject->operation;
    ArfSeries *data = &subject->series->data;
    size_t *rows = arena_take(&operation->options.arena, shifts.given.count + outliers.given.count,
                              sizeof *rows, &operation->problem);
    if (!rows) {
        return false;
    }
    data->shifts = rows;
    data->outliers = rows + shifts.given.count;
    Passed passed = {0};
    if (!find_rows(subject, outliers, 0, rows + shifts.given.count, &data->outlier_count,
                   &passed) ||
        !find_rows(subject, shifts, first_fitted(data) + 1, rows, &data->shift_count, &passed)) {
        buffer_free(&passed.names);
        return notice_set_aside(subject);
    }
    return passed.count == 0 || warn_of_passed(subject, &passed);
}

static bool place_change(const Subject *subject, const char *text) {
    ArfSeries *data = &subject->series->data;
    const PositionMatch match = position_find(subject->series, text, &data->change_at);
    if (match == POSITION_EXACT || match == POSITION_BETWEEN) {
        /* The first row has too few before it, as the second has, but 0 would ask for a search. */
        data->change_at += data->change_at == 0;
        return true;
    }
    refuse_row(subject->series, (RowList){"stability_at", .given = {&text, 1}}, 0,
               &subject->operation->problem);
    return notice_set_aside(subject);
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
    const bool future_rows = regressors_have_future_rows(data);
    for (size_t i = 0; i < count; i++, periods += CYCLE_COUNT) {
        all[i] = data->series[i];
        if (all[i].problem) {
            continue;
        }
        all[i].data.periods = periods;
        all[i].data.calendar = cycles_calendar(&all[i]);
        all[i].data.period_count = cycles_suggest(&all[i], periods);
        const Subject subject = {operation, data, &all[i]};
        if (shifts.given.count + outliers.given.count > 0 &&
            !place_rows(&subject, shifts, outliers)) {
            return false;
        }
        if (!all[i].problem && options->stability_at &&
            !place_change(&subject, options->stability_at)) {
            return false;
        }
        if (!all[i].problem && (!problem_poll(problem, operation->host) ||
                                !regressors_settle(&subject, future_rows))) {
            return false;
        }
    }
    data->series = all;
    operation->data = data;
    return true;
}
