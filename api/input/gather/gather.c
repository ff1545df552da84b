#include "api/input/gather/gather.h"

#include <math.h>

#include "api/input/choose/keys.h"
#include "api/input/gather/regressors.h"
#include "api/input/gather/values.h"
#include "api/input/order/gaps.h"
#include "api/input/order/order.h"
#include "api/input/order/phase.h"
#include "api/input/order/untimed.h"
#include "api/input/reshape/reshape.h"

/* One frame, and what the stages have found in it. */
typedef struct {
    Frame *frame;
    const Wishes *wishes;
    const char *name;
    Choice choice;
    Times times;
    Range range;
    Groups groups;
    Regressors regressors;
    const char **column_names; /* Of the chosen series. */
} Work;

/* One group of its rows. */
typedef struct {
    size_t index;
    const Problem *problem; /* That of the whole group, or NULL. */
    Order order;
    Order calendar; /* Made for the first series that needs it. */
} Group;

bool gather_add(Gathering *gathering, Reader *reader, const InputSeries *series) {
    InputSeries *all =
        reader_grow(reader, gathering->series, gathering->count, &gathering->capacity, sizeof *all);
    if (!all) {
        return false;
    }
    all[gathering->count++] = *series;
    gathering->series = all;
    return true;
}

static bool trim(Reader *reader, const double *values, size_t rows, InputSeries *series) {
    size_t start = 0;
    size_t end = rows;
    while (start < end && isnan(values[start])) {
        start++;
    }
    while (start < end && isnan(values[end - 1])) {
        end--;
    }
    if (start == end) {
        problem_set(reader->problem, 422, "empty_series",
                    "The series%s%.60s%s %s. Send at least a few dozen numbers, oldest first.",
                    series->name ? " \"" : "", series->name ? series->name : "",
                    series->name ? "\"" : "", rows ? "has only missing values" : "is empty");
        if (strlen(series->pointer) < sizeof reader->problem->pointer) {
            memcpy(reader->problem->pointer, series->pointer, strlen(series->pointer) + 1);
        }
        return false;
    }
    series->data = (ArfSeries){.n = end - start, .values = values + start};
    series->trimmed_start = start;
    series->trimmed_end = rows - end;
    for (size_t t = start; t < end; t++) {
        series->missing += isnan(values[t]) != 0;
    }
    return true;
}

/* A name that an earlier series has gets its column's number, so that results can be told apart. */
static bool name_columns(Work *work) {
    Reader *reader = work->frame->reader;
    size_t count = work->choice.series_count;
    Dictionary seen = {0};
    const char **names = work->column_names = reader_allocate(reader, count, sizeof *names);
    for (size_t i = 0; names && i < count; i++) {
        const Column *column = work->choice.series[i];
        size_t known = seen.count;
        uint32_t number = 0;
        if (count > 1 && !dictionary_number(reader, &seen, span_of(column->name), &number)) {
            return false;
        }
        names[i] = number == known ? column->name
                                   : reader_format(reader, "%s (%zu)", column->name,
                                                   frame_index_of(work->frame, column) + 1);
        if (!names[i]) {
            return false;
        }
    }
    return names != NULL;
}

/* From the frame's own name, the group's and the column's, as far as they are needed. */
static bool name_series(const Work *work, size_t group, size_t index, const char **name) {
    const Frame *frame = work->frame;
    bool grouped = work->groups.key_count > 0;
    bool needs_column = work->choice.series_count > 1 ||
                        (!work->name && !grouped &&
                         (work->wishes->many || work->choice.series[index]->named ||
                          frame->width > (frame->key ? 2U : 1U)));
    const char *parts[] = {work->name,
                           grouped ? groups_name(frame->reader, &work->groups, group) : NULL,
                           needs_column ? work->column_names[index] : NULL};
    if (grouped && !parts[1]) {
        return false;
    }
    *name = NULL;
    for (size_t i = 0; i < 3; i++) {
        if (parts[i] &&
            !(*name = *name ? reader_format(frame->reader, "%s/%s", *name, parts[i]) : parts[i])) {
            return false;
        }
    }
    return true;
}

/* Sets `order` to the grid that the values are on. NULL on failure. */
static const double *place_values(Reader *reader, const Column *column, Group *group,
                                  const Order **order) {
    *order = &group->order;
    const double *values = order_values(reader, *order, column->values);
    if (!values || !phase_needs_calendar(reader, *order, values)) {
        return values;
    }
    Order calendar = group->calendar;
    if (!calendar.timeline && !phase_follow_calendar(reader, *order, &calendar)) {
        return NULL;
    }
    group->calendar = calendar;
    *order = &group->calendar;
    phase_warn(reader, &group->order);
    return order_values(reader, *order, column->values);
}

static bool fill_series(Work *work, const Column *column, Group *group, InputSeries *series) {
    Reader *reader = work->frame->reader;
    const Order *order = NULL;
    values_warn(reader, column, group->index);
    gaps_warn(reader, &group->order);
    const double *values = reader_count_values(reader, group->order.count)
                               ? place_values(reader, column, group, &order)
                               : NULL;
    if (!values || !trim(reader, values, order->count, series) ||
        !regressors_attach(&work->regressors, order, series)) {
        return false;
    }
    for (size_t i = 0; i < work->choice.regressor_count; i++) {
        values_warn(reader, work->choice.regressors[i], group->index);
    }
    series->times = order->timeline;
    values_check_for_sentinel(reader, series->data.values, series->data.n);
    return reader_keep_warnings(reader, series);
}

static bool gather_series(Gathering *gathering, Work *work, Group *group, size_t index) {
    const Frame *frame = work->frame;
    const Column *column = work->choice.series[index];
    const Problem *problem = group->problem;
    InputSeries series = {0};
    if (!name_series(work, group->index, index, &series.name) ||
        !(series.pointer =
              frame->pointer ? frame->pointer(frame, frame_index_of(frame, column)) : "")) {
        return false;
    }
    if (!problem && column->problems) {
        problem = column->problems[group->index];
    }
    if (!problem && !fill_series(work, column, group, &series) &&
        !(work->wishes->many && (problem = reader_isolate_problem(frame->reader)))) {
        return false;
    }
    if (problem) {
        series = (InputSeries){series.name, series.pointer, .problem = problem};
    }
    return gather_add(gathering, frame->reader, &series);
}

static bool gather_group(Gathering *gathering, Work *work, size_t index) {
    Reader *reader = work->frame->reader;
    const Groups *groups = &work->groups;
    Group group = {index, .order.count = work->frame->rows};
    Order *order = &group.order;
    if (groups->key_count) {
        order->count = groups->starts[index + 1] - groups->starts[index];
        order->rows = groups->rows + groups->starts[index];
    }
    reader->facts.rows = order->count > reader->facts.rows ? order->count : reader->facts.rows;
    work->regressors.order = NULL;
    if (!order_rows(work->frame, &work->choice, &work->times, &work->range, order) &&
        !(groups->count > 1 && (group.problem = reader_isolate_problem(reader)))) {
        return false;
    }
    size_t shared_warnings = reader->current.count;
    for (size_t i = 0; i < work->choice.series_count; i++) {
        reader->current.count = shared_warnings;
        if (!gather_series(gathering, work, &group, i)) {
            return false;
        }
    }
    return true;
}

static bool varies_in_a_group(const Work *work, const Column *column) {
    const Groups *groups = &work->groups;
    for (size_t group = 0; group < groups->count; group++) {
        double before = NAN;
        for (size_t i = groups->starts[group]; i < groups->starts[group + 1]; i++) {
            double value = column->values[groups->rows[i]];
            if (value < before || value > before) {
                return true;
            }
            before = isnan(value) ? before : value;
        }
    }
    return false;
}

/* A long table may repeat a property of each series, such as its latitude, on every row. */
static void drop_properties(Work *work) {
    Choice *choice = &work->choice;
    size_t kept = 0;
    for (size_t i = 0; i < choice->series_count; i++) {
        if (varies_in_a_group(work, choice->series[i])) {
            choice->series[kept++] = choice->series[i];
        }
    }
    choice->series_count = kept ? kept : choice->series_count;
}

static bool read_times(Work *work) {
    InputFacts *facts = &work->frame->reader->facts;
    Reader *reader = work->frame->reader;
    if (work->frame->rows == 0) {
        return true;
    }
    if (!work->choice.time) {
        return order_check_options(reader, &work->times);
    }
    if (!times_read(work->frame, work->choice.time, &work->times) ||
        !order_check_options(reader, &work->times) ||
        !range_read(reader, &work->times, &work->range)) {
        return false;
    }
    facts->time_column = work->choice.time->name;
    facts->date_order = work->times.date_order ? work->times.date_order : facts->date_order;
    return true;
}

static bool choose(Work *work) {
    Frame *frame = work->frame;
    const Wishes *wishes = work->wishes;
    if (!frame_survey(frame) || !choose_named(frame, wishes, &work->choice) || !read_times(work) ||
        !keys_split(frame, &work->times.all, &work->groups)) {
        return false;
    }
    if (!wishes->many && work->groups.count > 1) {
        return groups_ask(frame, &work->groups);
    }
    return choose_series(frame, wishes, work->groups.count > 1, &work->choice) &&
           (work->times.column || untimed_warn(frame, &work->choice, &work->groups));
}

static bool read_values(const Gathering *gathering, Work *work) {
    const Frame *frame = work->frame;
    const Choice *choice = &work->choice;
    if (!regressors_list(frame, choice, &work->times, gathering->shared, gathering->shared_count,
                         &work->regressors)) {
        return false;
    }
    if (frame->rows * (choice->series_count + choice->regressor_count) > ARF_MAX_VALUES) {
        return reader_too_many_values(frame->reader);
    }
    if (work->groups.count > ARF_MAX_SERIES) {
        return reader_too_many_series(frame->reader);
    }
    if (!values_read(frame, choice, &work->groups, &work->range, work->wishes->many)) {
        return false;
    }
    if (work->groups.count > 1 && !work->wishes->series.count && !choice->counts) {
        drop_properties(work);
    }
    return gathering->count + work->groups.count * choice->series_count <= ARF_MAX_SERIES ||
           reader_too_many_series(frame->reader);
}

bool gather_frame(Gathering *gathering, Frame *frame, const Wishes *wishes, const char *name) {
    Warnings *warnings = &frame->reader->current;
    size_t outer_warnings = warnings->count;
    Work work = {.frame = reshape(frame, wishes), .wishes = wishes, .name = name};
    bool read = work.frame && choose(&work) && read_values(gathering, &work) && name_columns(&work);
    size_t frame_warnings = warnings->count;
    for (size_t group = 0; read && group < work.groups.count; group++) {
        warnings->count = frame_warnings;
        read = gather_group(gathering, &work, group);
    }
    warnings->count = outer_warnings;
    return read;
}

double *gather_lone_values(Frame *frame) {
    Column *column = frame->columns;
    Choice choice = {.series = &column, .series_count = 1};
    return frame_name_columns(frame) && frame_survey(frame) &&
                   reader_count_values(frame->reader, frame->rows) &&
                   values_read(frame, &choice, &(Groups){.count = 1}, &(Range){0}, false)
               ? column->values
               : NULL;
}
