/* An occasion is a stretch of time, mostly one day. It marks the steps that it overlaps, where a
 * step of a day or more covers whole days, and a shorter one belongs to the day on which it starts.
 * A time of day marks the one step that holds it. Days are those of the rows' own clock. */
#include "api/input/gather/events.h"

#include <math.h>
#include <stdio.h>

#include "api/input/text/decimal.h"
#include "api/input/time/period.h"
#include "api/input/time/timeline.h"

enum { NUMBER_SIZE = 32, FIRST_DAY_OF_MONTH_END = 22 };

/* No row has so high a number, and epoch times since 1973 do. */
static const double LEAST_EPOCH_TIME = 1e8;

typedef enum { OCCASION_ROW, OCCASION_LOCAL, OCCASION_UTC } OccasionKind;

struct Occasion {
    OccasionKind kind;
    Stretch stretch; /* For a row, `first` is its number from 1. */
};

/* What each step covers on the rows' own clock: from its start, up to but not at its end. */
typedef struct {
    size_t count;
    double *times; /* As the timeline has them. */
    double *starts, *ends;
    bool within_days; /* The steps are shorter than a day, or are not of the calendar. */
} Steps;

static bool in_event(Problem *problem, const char *name) {
    problem_in_member(problem, "events");
    return problem_in_member(problem, name);
}

static bool refuse_occasion(Reader *reader, const Times *times, const char *name, Span text) {
    problem_set(reader->problem, 422, "invalid_option", "The event \"%.60s\" has \"%.*s\", ", name,
                SPAN_QUOTE(text));
    if (times->column) {
        char example[INPUT_TIME_SIZE];
        timeline_format(&times->all, times->all.times[0], example);
        problem_append(reader->problem,
                       "which is no time like those of column \"%.60s\". Write each in full, as "
                       "the first row's is written here: %s.",
                       times->column->name, example);
    } else {
        problem_append(reader->problem,
                       "but the rows have no times. Give rows by their numbers from 1 or, if a "
                       "column has the times, name it with time_column.");
    }
    return in_event(reader->problem, name);
}

/* A number that could be either a time or a row's number is the time. */
static bool is_row_number(const Times *times, Span text, double number) {
    if (!(number >= 1 && number < LEAST_EPOCH_TIME) || number != floor(number)) {
        return false;
    }
    if (!times->column || timeline_scale(&times->all) == SCALE_CLOCK) {
        return true;
    }
    Span period;
    return timeline_scale(&times->all) == SCALE_CALENDAR && number <= ARF_MAX_VALUES &&
           times->counting.counted != COUNTS_WEEKS && times->counting.counted != COUNTS_QUARTERS &&
           !period_in_name(text, &period);
}

static bool read_occasion(const Times *times, Span text, Occasion *occasion) {
    double number = NAN;
    if (span_size(text) == 0 || decimal_parse(text, &number) != text.end) {
        number = NAN;
    }
    if (is_row_number(times, text, number)) {
        *occasion = (Occasion){OCCASION_ROW, {number, number}};
        return true;
    }
    Stamp stamp;
    const bool zoned =
        isnan(number) ? stamp_parse(text, &stamp) && stamp.zoned : number >= LEAST_EPOCH_TIME;
    occasion->kind = zoned && times->all.utc ? OCCASION_UTC : OCCASION_LOCAL;
    return times->column && range_read_stretch(times, text, &occasion->stretch);
}

static Span text_of(const cJSON *item, char digits[NUMBER_SIZE]) {
    if (cJSON_IsString(item)) {
        return span_trim(span_of(item->valuestring));
    }
    (void)snprintf(digits, NUMBER_SIZE, "%.17g", item->valuedouble);
    return span_of(digits);
}

/* A lone date counts as a list of one. */
static bool read_event(Events *events, const Times *times, const cJSON *list, Event *event) {
    Reader *reader = events->reader;
    const bool listed = cJSON_IsArray(list);
    const size_t count = listed ? (size_t)cJSON_GetArraySize(list) : 1;
    Occasion *occasions = reader_allocate(reader, count, sizeof *occasions);
    if (!occasions || !reader_tick(reader, count)) {
        return false;
    }
    if (count == 0 || !*list->string) {
        problem_set(reader->problem, 422, "invalid_option",
                    "The event \"%.60s\" has no %s. Fill that in, or leave the event out.",
                    list->string, count == 0 ? "dates" : "name");
        return in_event(reader->problem, list->string);
    }
    const cJSON *item = listed ? list->child : list;
    for (size_t i = 0; i < count; i++, item = item->next) {
        char digits[NUMBER_SIZE];
        const Span text = text_of(item, digits);
        if (!read_occasion(times, text, &occasions[i])) {
            refuse_occasion(reader, times, list->string, text);
            return listed ? problem_in_element(reader->problem, i) : false;
        }
        events->by_row |= occasions[i].kind == OCCASION_ROW;
    }
    *event = (Event){list->string, occasions, count};
    return true;
}

typedef struct {
    const Frame *frame;
    float *offsets;
} OffsetPass;

static bool read_offset(void *context, const Record *record) {
    const OffsetPass *pass = context;
    for (const Cell *cell = record->cells; cell < record->cells + record->count; cell++) {
        Stamp stamp;
        if (pass->frame->columns[cell->column].part != PART_NONE &&
            stamp_parse(cell->text, &stamp) && stamp.zoned) {
            pass->offsets[record->index] = (float)(stamp.offset / MINUTE);
        }
    }
    return true;
}

/* The timeline has times with a zone in UTC, but a holiday starts at the local midnight. */
static bool read_offsets(const Frame *frame, const Times *times, Events *events) {
    if (!times->all.utc || times->counting.utc) {
        return true;
    }
    events->offsets = reader_allocate(frame->reader, frame->rows, sizeof *events->offsets);
    return events->offsets &&
           frame->scan(frame, read_offset, &(OffsetPass){frame, events->offsets});
}

bool events_read(const Frame *frame, const Times *times, Events *events) {
    Reader *reader = frame->reader;
    const cJSON *given = reader->options->events;
    *events = (Events){.reader = reader};
    if (!given || !given->child || frame->rows == 0) {
        return true;
    }
    const size_t count = (size_t)cJSON_GetArraySize(given);
    if (!(events->items = reader_allocate(reader, count, sizeof *events->items))) {
        return false;
    }
    for (const cJSON *list = given->child; list; list = list->next) {
        if (!read_event(events, times, list, &events->items[events->count++])) {
            return false;
        }
    }
    return read_offsets(frame, times, events);
}

static double midnight_of(double time) {
    return time - calendar_clock(time);
}

/* A row that is dated at the end of a month ends its step, and any other is in its first month. */
static Stretch months_of_step(double time, int64_t months) {
    const Date date = calendar_date(time);
    const int64_t first =
        calendar_month_index(date) - (date.day >= FIRST_DAY_OF_MONTH_END ? months - 1 : 0);
    return (Stretch){calendar_instant(calendar_month_at(first)),
                     calendar_instant(calendar_month_at(first + months))};
}

/* The start and the end of the step at `time`, which a step at `next` follows. */
static Stretch cover_of(const Steps *steps, const Spacing *spacing, double time, double next) {
    if (steps->within_days) {
        return (Stretch){
            time, spacing->kind == SPACING_OPENING_HOURS ? fmin(next, time + spacing->step) : next};
    }
    if (spacing->kind == SPACING_MONTHS) {
        return months_of_step(time, (int64_t)spacing->step);
    }
    const double start = midnight_of(time);
    const bool one_day = spacing->kind == SPACING_TRADING_DAYS ||
                         (spacing->kind == SPACING_UNEVEN && spacing->step < 2 * DAY);
    return (Stretch){start, one_day ? start + DAY : fmax(midnight_of(next), start + DAY)};
}

static bool has_steps_within_days(const Timeline *timeline) {
    const Spacing *spacing = &timeline->spacing;
    return timeline_scale(timeline) != SCALE_CALENDAR || spacing->kind == SPACING_OPENING_HOURS ||
           ((spacing->kind == SPACING_FIXED || spacing->kind == SPACING_UNEVEN) &&
            spacing->step < DAY);
}

/* A step without a row, as in the future, keeps the zone of the row before it. */
static bool list_steps(const Events *events, const Order *order, Steps *steps) {
    const Timeline *timeline = order->timeline;
    if (!(steps->times = reader_allocate(events->reader, 3 * steps->count, sizeof(double)))) {
        return false;
    }
    steps->starts = steps->times + steps->count;
    steps->ends = steps->starts + steps->count;
    steps->within_days = has_steps_within_days(timeline);
    const bool zoned =
        events->offsets && (steps->within_days || !events->reader->options->resample);
    double offset = 0;
    double next = timeline_at(timeline, 0);
    for (size_t place = 0; place < steps->count; place++) {
        const double time = steps->times[place] = next;
        next = timeline_at(timeline, place + 1);
        if (zoned && place < order->count && order_first_row(order, place) != ORDER_NO_ROW) {
            offset = events->offsets[order_first_row(order, place)] * MINUTE;
        }
        const double local = timeline_local(timeline, time) + offset;
        const Stretch cover = cover_of(steps, &timeline->spacing, local, local + (next - time));
        steps->starts[place] = cover.first;
        steps->ends[place] = cover.last;
    }
    return reader_tick(events->reader, steps->count);
}

/* The number of the rising times that are at or before this one. */
static size_t count_until(const double *times, size_t count, double time) {
    return times_before(times, count, nextafter(time, INFINITY));
}

/* Marks the step that holds an instant, if one does. */
static void mark_instant(const Steps *steps, const Occasion *occasion, double *values) {
    const double time = occasion->stretch.first;
    const double *starts =
        occasion->kind == OCCASION_UTC && steps->within_days ? steps->times : steps->starts;
    const size_t passed = count_until(starts, steps->count, time);
    if (passed > 0 &&
        time - starts[passed - 1] < steps->ends[passed - 1] - steps->starts[passed - 1]) {
        values[passed - 1] = 1;
    }
}

/* Returns the number of steps that it marks. */
static size_t mark_stretch(const Steps *steps, Stretch stretch, double *values) {
    const size_t first = steps->within_days ? count_until(steps->starts, steps->count,
                                                          nextafter(stretch.first, -INFINITY))
                                            : count_until(steps->ends, steps->count, stretch.first);
    size_t place = first;
    for (; place < steps->count && steps->starts[place] <= stretch.last; place++) {
        values[place] = 1;
    }
    return place - first;
}

/* Returns the work done, in steps. Without times, there are only rows by number. */
static size_t mark_occasion(const Steps *steps, const Occasion *occasion, size_t first,
                            double *values) {
    if (occasion->kind == OCCASION_ROW || !steps->times) {
        const size_t place = first + (size_t)occasion->stretch.first - 1;
        if (place < steps->count) {
            values[place] = 1;
        }
        return 1;
    }
    if (occasion->stretch.first == occasion->stretch.last) {
        mark_instant(steps, occasion, values);
        return 1;
    }
    return 1 + mark_stretch(steps, occasion->stretch, values);
}

static const double *event_values(Reader *reader, const Event *event, const Steps *steps,
                                  size_t first) {
    double *values = reader_allocate(reader, steps->count, sizeof *values);
    for (size_t i = 0; values && i < event->count; i++) {
        if (!reader_tick(reader, mark_occasion(steps, &event->occasions[i], first, values))) {
            return NULL;
        }
    }
    return values;
}

bool events_values(const Events *events, const Order *order, size_t first, const double **values) {
    Reader *reader = events->reader;
    Steps steps = {.count = order->count + reader->options->horizon};
    if (events->count == 0) {
        return true;
    }
    reader->event_values += events->count * steps.count;
    if (reader->event_values > ARF_MAX_MEAN_CELLS) {
        return problem_set(reader->problem, 422, "limit_exceeded",
                           "The events, times the rows and the steps ahead, come to more than %d "
                           "values, which is the limit. Name fewer, or split the request.",
                           ARF_MAX_MEAN_CELLS);
    }
    if (order->timeline && !list_steps(events, order, &steps)) {
        return false;
    }
    for (size_t i = 0; i < events->count; i++) {
        if (!(values[i] = event_values(reader, &events->items[i], &steps, first))) {
            return false;
        }
    }
    reader_release(steps.times);
    return true;
}
