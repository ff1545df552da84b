#include "api/input/order/order.h"

#include "api/input/frame/roles.h"
#include "api/input/order/clock.h"
#include "api/input/order/events.h"
#include "api/input/order/gaps.h"
#include "api/input/order/resample.h"
#include "api/input/order/sorting.h"

static bool joins_rows(const InputOptions *options) {
    return options->resample || options->aggregate;
}

bool order_check_options(Reader *reader, const Times *times) {
    const InputOptions *options = reader->options;
    const struct {
        const char *name;
        bool given;
    } timed[] = {{"resample", options->resample},
                 {"aggregate", options->aggregate},
                 {"from", options->from},
                 {"to", options->to},
                 {"grid", options->grid}};
    for (size_t i = 0; i < sizeof timed / sizeof *timed && !times->column; i++) {
        if (timed[i].given) {
            reader_refuse_option(reader, timed[i].name, "the rows have no times");
            problem_append(reader->problem, " If a column has them, name it with time_column.");
            return problem_in_member(reader->problem, timed[i].name);
        }
    }
    return resample_check(reader);
}

static bool refuse_repeat(const Frame *frame, const Times *times, const Order *order,
                          size_t place) {
    char time[INPUT_TIME_SIZE];
    timeline_format(order->timeline, order->timeline->times[place], time);
    problem_set(frame->reader->problem, 422, "repeated_time",
                "The time %s is repeated in column \"%.60s\". If the "
                "table holds several series, name the columns that tell them apart with "
                "by=COLUMN, or keep the rows of one with where.COLUMN=VALUE.",
                time, times->column->name);
    resample_offer(frame->reader, order->timeline);
    size_t row = order_row(order, place);
    size_t other = order_row(order, place - 1);
    return frame_fail_at(frame, row > other ? row : other, times->column);
}

static bool refuse_disorder(const Frame *frame, const Times *times, const size_t rows[2]) {
    char texts[2][INPUT_TIME_SIZE];
    timeline_format(&times->all, times->all.times[rows[0]], texts[0]);
    timeline_format(&times->all, times->all.times[rows[1]], texts[1]);
    problem_set(frame->reader->problem, 422, "unordered_time",
                "The times in column \"%.60s\" are out of order: %s follows %s. They do not say "
                "enough to sort the rows by. Send the rows oldest first or, if the column is no "
                "time, add time_column=none.",
                times->column->name, texts[1], texts[0]);
    return frame_fail_at(frame, rows[1], times->column);
}

static bool list_times(Reader *reader, const Times *times, Order *order) {
    Timeline *timeline = order->timeline = reader_allocate(reader, 1, sizeof *timeline);
    if (!timeline) {
        return false;
    }
    *timeline = times->all;
    timeline->count = order->count;
    if (order->rows &&
        !(timeline->times = (double *)order_values(reader, order, timeline->times))) {
        return false;
    }
    /* Rows are joined by the clock. */
    return timeline->style != STYLE_DATE_TIME || timeline->utc || joins_rows(reader->options) ||
           clock_undo_changes(reader, timeline, order->rows);
}

/* Times of day come round, and numbers that are uneven and unnamed may be no times at all. */
static bool can_sort_by(const Frame *frame, const Times *times, const Timeline *timeline) {
    return timeline->style != STYLE_CLOCK &&
           (timeline->style != STYLE_NUMBER || timeline->spacing.kind != SPACING_UNEVEN ||
            frame->reader->options->time_column || frame->reader->options->resample ||
            name_suggests_time(span_of(times->column->name)));
}

/* Says how the rows were moved. A repeated hour that was put back in place is no move. */
static bool note_moves(const Frame *frame, const Times *times, const Order *order,
                       size_t joined_rows, const size_t turn[2]) {
    Reader *reader = frame->reader;
    const Bins *bins = &order->bins;
    const uint32_t *rows = bins->starts ? bins->rows : order->rows;
    size_t count = bins->starts ? joined_rows : order->count;
    size_t backward = 0;
    for (size_t place = 1; rows && place < count; place++) {
        backward += rows[place] < rows[place - 1];
    }
    if (backward == 0 || backward + 1 == count) {
        reader->facts.reversed |= backward > 0;
        return true;
    }
    if (!can_sort_by(frame, times, order->timeline)) {
        return refuse_disorder(frame, times, turn);
    }
    reader->facts.sorted = true;
    if (!frame->time) { /* A wide table has no order of rows to speak of. */
        reader_warn(reader, "sorted_rows",
                    "The rows were out of order, and were sorted by the times in column \"%.60s\". "
                    "Check that those are right, and that all rows belong to one series.",
                    times->column->name);
    }
    return true;
}

/* The first place whose time does not rise, or 0. */
static size_t find_repeat(const Order *order) {
    const double *times = order->timeline->times;
    for (size_t place = 1; order->rows && place < order->count; place++) {
        if (times[place] <= times[place - 1]) {
            return place;
        }
    }
    return 0;
}

static void find_spacing(const Reader *reader, Timeline *timeline) {
    Spacing *spacing = &timeline->spacing;
    *spacing = spacing_of(timeline->times, timeline->count, timeline_scale(timeline));
    bool by_calendar =
        spacing->kind == SPACING_OPENING_HOURS || spacing->kind == SPACING_MONTH_PARTS;
    if (by_calendar && spacing->skipped && reader->options->refuses_gaps) {
        spacing->skipped = 0; /* Its odd row stays, and is told of as an uneven step. */
    }
}

/* Leaves one place for each time, and finds their spacing. */
static bool space_rows(const Frame *frame, const Choice *choice, const Times *times, Order *order) {
    Reader *reader = frame->reader;
    Timeline *timeline = order->timeline;
    if (reader->options->aggregate) {
        if (!order_join(reader, reader->options->aggregate, order)) {
            return false;
        }
        find_spacing(reader, timeline);
        return true;
    }
    size_t repeat = find_repeat(order);
    if (!repeat) {
        find_spacing(reader, timeline);
    }
    if (!repeat && timeline->spacing.kind != SPACING_UNEVEN) {
        return true;
    }
    size_t count = order->count;
    if (!events_drop(reader, choice, order)) {
        return false;
    }
    if (order->count < count && !(repeat = find_repeat(order))) {
        find_spacing(reader, timeline);
    }
    return !repeat || refuse_repeat(frame, times, order, repeat);
}

static bool note_spacing(Reader *reader, Order *order) {
    static const char *const AGGREGATES[] = {"mean",  "mean", "sum", "count",
                                             "first", "last", "min", "max"};
    const Timeline *timeline = order->timeline;
    const Spacing *spacing = &timeline->spacing;
    TimeScale scale = timeline_scale(timeline);
    if (spacing->odd_row) {
        order->odd_times[0] = timeline->times[spacing->odd_row - 1];
        order->odd_times[1] = timeline->times[spacing->odd_row];
    }
    if (spacing->odd_row && !spacing->skipped) {
        step_suggest(timeline->times, timeline->count, scale, spacing, order->even_step);
    }
    if (joins_rows(reader->options)) {
        reader->facts.aggregate = AGGREGATES[reader->options->aggregate];
    }
    reader->facts.clock_changes += timeline->change_count;
    if (!reader->facts.time_step) {
        char step[SPACING_TEXT_SIZE];
        spacing_describe(spacing, scale, step, sizeof step);
        reader->facts.time_step = reader_copy(reader, span_of(step));
    }
    return reader->facts.time_step != NULL;
}

bool order_rows(const Frame *frame, const Choice *choice, const Times *times, const Range *range,
                Order *order) {
    Reader *reader = frame->reader;
    if (!times->column) {
        return true;
    }
    while (frame->padded && order->count > 1 &&
           events_row_is_blank(choice, order_row(order, order->count - 1))) {
        order->count--;
    }
    size_t turn[2] = {0};
    if (!range_cut(reader, range, times, order) ||
        !order_oldest_first(reader, times->all.times, order, turn) ||
        !list_times(reader, times, order)) {
        return false;
    }
    size_t rows = order->count;
    bool spaced = reader->options->resample ? resample_rows(reader, order)
                                            : space_rows(frame, choice, times, order);
    return spaced && note_moves(frame, times, order, rows, turn) && note_spacing(reader, order) &&
           gaps_insert_skipped(reader, order);
}
