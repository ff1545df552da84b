#include "api/input/gather/regressors.h"

#include <math.h>

static bool fail_in_shared(Problem *problem, const char *name) {
    problem_in_member(problem, "regressors");
    return problem_in_member(problem, name);
}

static bool name_events(const Regressors *list) {
    for (size_t i = 0; i < list->events.count; i++) {
        const char *name = list->names[list->count + i] = list->events.items[i].name;
        for (size_t j = 0; j < list->count; j++) {
            if (strcmp(name, list->names[j]) == 0) {
                Problem *problem = list->frame->reader->problem;
                problem_set(problem, 422, "repeated_column",
                            "An event and a regressor are both called \"%.60s\". Rename the event.",
                            name);
                problem_in_member(problem, "events");
                return problem_in_member(problem, name);
            }
        }
    }
    return true;
}

bool regressors_list(const Frame *frame, const Choice *choice, const Times *times,
                     const InputFuture *shared, size_t shared_count, Regressors *list) {
    Reader *reader = frame->reader;
    size_t own = choice->regressor_count;
    *list = (Regressors){frame, choice, shared, .count = own + shared_count};
    if (!events_read(frame, times, &list->events)) {
        return false;
    }
    const size_t total = list->count + list->events.count;
    if (total > ARF_MAX_REGRESSORS) {
        return problem_set(reader->problem, 422, "limit_exceeded",
                           "There are more than %d regressors%s, which is the limit. Use fewer.",
                           ARF_MAX_REGRESSORS, list->events.count > 0 ? " and events" : "");
    }
    if (total > 0 && (!(list->names = reader_allocate(reader, total, sizeof *list->names)) ||
                      !(list->values = reader_allocate(reader, total, sizeof *list->values)))) {
        return false;
    }
    for (size_t i = 0; i < list->count; i++) {
        list->names[i] = i < own ? choice->regressors[i]->name : shared[i - own].name;
        if (i >= own && shared[i - own].count != frame->rows) {
            problem_set(reader->problem, 422, "regressor_length",
                        "The regressor \"%.60s\" has %zu values, but the series has %zu. Give one "
                        "for each value of the series.",
                        list->names[i], shared[i - own].count, frame->rows);
            return fail_in_shared(reader->problem, list->names[i]);
        }
        for (size_t j = 0; j < i && j < own; j++) {
            if (strcmp(list->names[i], list->names[j]) == 0) {
                return problem_set(reader->problem, 422, "repeated_column",
                                   "Two regressors are called \"%.60s\". Rename one of them.",
                                   list->names[i]);
            }
        }
    }
    return name_events(list);
}

static bool put_in_order(Regressors *list, const Order *order) {
    Reader *reader = list->frame->reader;
    size_t own = list->choice->regressor_count;
    if (!list->order && !reader_count_values(reader, own * order->count)) {
        return false;
    }
    list->order = NULL;
    Order own_order = *order;
    if (order->bins.aggregate == INPUT_COUNT) {
        own_order.bins.aggregate = INPUT_MEAN;
        own_order.empty_is_zero = false;
    }
    for (size_t i = 0; i < list->count; i++) {
        const double *values =
            i < own ? list->choice->regressors[i]->values : list->shared[i - own].values;
        if (!(list->values[i] = order_values(reader, &own_order, values))) {
            return false;
        }
    }
    list->order = order;
    return true;
}

static bool refuse_regressor_gap(const Regressors *list, size_t index, size_t place) {
    Problem *problem = list->frame->reader->problem;
    size_t row = order_first_row(list->order, place);
    if (row == ORDER_NO_ROW) {
        char time[INPUT_TIME_SIZE];
        timeline_format(list->order->timeline, list->order->timeline->times[place], time);
        return problem_set(problem, 422, "missing_regressor_value",
                           "The step at %s has no rows, so it has a count of 0 but no value of the "
                           "regressor \"%.60s\". Give resample a longer step.",
                           time, list->names[index]);
    }
    problem_set(problem, 422, "missing_regressor_value",
                "The regressor \"%.60s\" has no value in row %zu of the data, where the series has "
                "one. Fill it in, or mark the series as missing there too.",
                list->names[index], row + 1);
    if (index < list->choice->regressor_count) {
        return frame_fail_at(list->frame, row, list->choice->regressors[index]);
    }
    fail_in_shared(problem, list->names[index]);
    return problem_in_element(problem, row);
}

/* Where the series is missing the likelihood does not depend on a regressor, so a gap in both is
 * filled with the value before. */
static const double *fit_regressor(const Regressors *list, size_t index,
                                   const InputSeries *series) {
    Reader *reader = list->frame->reader;
    const double *values = list->values[index] + series->trimmed_start;
    size_t gaps = 0;
    for (size_t t = 0; t < series->data.n; t++) {
        if (isnan(values[t]) && !isnan(series->data.values[t])) {
            refuse_regressor_gap(list, index, series->trimmed_start + t);
            return NULL;
        }
        gaps += isnan(values[t]) != 0;
    }
    if (gaps == 0) {
        return values;
    }
    size_t count = series->data.n + series->trimmed_end;
    double *filled = reader_allocate(reader, count, sizeof *filled);
    for (size_t t = 0; filled && t < count; t++) {
        filled[t] = t < series->data.n && isnan(values[t]) ? filled[t - 1] : values[t];
    }
    reader_warn(
        reader, "filled_regressors",
        "The regressor \"%.60s\" is missing where the series is. That leaves the fit alone, "
        "but imputed values there use the regressor's last value. Give its own to do better.",
        list->names[index]);
    return filled;
}

bool regressors_attach(Regressors *list, const Order *order, InputSeries *series) {
    Reader *reader = list->frame->reader;
    const Events *events = &list->events;
    const size_t total = list->count + events->count;
    if (total == 0) {
        return true;
    }
    const bool reordered = order != list->order;
    if (reordered && !put_in_order(list, order)) {
        return false;
    }
    if ((reordered || events->by_row) &&
        !events_values(events, order, series->trimmed_start, list->values + list->count)) {
        return false;
    }
    const double **values = reader_allocate(reader, total, sizeof *values);
    for (size_t i = list->count; values && i < total; i++) {
        values[i] = list->values[i] + series->trimmed_start;
    }
    for (size_t i = 0; values && i < list->count; i++) {
        if (!(values[i] = fit_regressor(list, i, series)) || !reader_tick(reader, series->data.n)) {
            return false;
        }
    }
    series->event_count = events->count;
    series->data.regressor_count = total;
    series->data.regressors = values;
    series->data.regressor_names = list->names;
    return values != NULL;
}
