#include "api/input/order/range.h"

#include <math.h>

#include "api/input/text/decimal.h"

static Stretch stretch_of_months(Date first, int months) {
    Date next = calendar_month_at(calendar_month_index(first) + months);
    double end = calendar_instant(next);
    return (Stretch){calendar_instant(first), nextafter(end, -INFINITY)};
}

static Stretch stretch_of_days(double first, int days) {
    return (Stretch){first, nextafter(first + days * DAY, -INFINITY)};
}

/* A year, a date without separators, or a number like those of the column. */
static bool read_number_as_date(const Times *times, double number, Stretch *stretch) {
    const Counting *counting = &times->counting;
    if (number >= 1 && number <= LAST_WEEK_YEAR && number == floor(number)) {
        *stretch = stretch_of_months((Date){(int64_t)number, 1, 1}, 12);
        return true;
    }
    bool like_column = counting->counted == COUNTS_WEEKS || counting->counted == COUNTS_QUARTERS ||
                       (counting->utc && number >= 1e8);
    double time = like_column ? counted_time(counting, number) : compact_date_instant(number);
    *stretch = (Stretch){time, time};
    if (isnan(time)) {
        return false;
    }
    if (counting->counted == COUNTS_WEEKS) { /* It may start on the Sunday before. */
        *stretch = stretch_of_days(time - DAY, 7);
    } else if (!like_column && number < 1e6) {
        *stretch = stretch_of_months(calendar_date(time), 1);
    } else if (!like_column && number < 1e8) {
        *stretch = stretch_of_days(time, 1);
    }
    return true;
}

static bool read_date(const Times *times, Stamp stamp, Stretch *stretch) {
    if (stamp.kind > STAMP_QUARTER || stamp.short_year || (stamp.unordered && !times->date_order) ||
        !stamp_settle(&stamp, times->reading, 0)) {
        return false;
    }
    /* Times without a zone are compared by the clock. */
    double time = stamp_instant(&stamp) - (times->all.utc ? stamp.offset : 0);
    if (stamp.kind != STAMP_DATE) {
        *stretch = stretch_of_months(calendar_date(time), stamp.kind == STAMP_MONTH ? 1 : 3);
    } else if (stamp.week.year) {
        *stretch = stretch_of_days(times->weekly ? time - DAY : time, 7);
    } else {
        *stretch = stamp.has_clock ? (Stretch){time, time} : stretch_of_days(time, 1);
    }
    return true;
}

/* Where the rows run past midnight, a time before the first is one of the next day. */
static double clock_among_rows(const Timeline *all, double clock) {
    double first = fmin(all->times[0], all->times[all->count - 1]);
    double last = fmax(all->times[0], all->times[all->count - 1]);
    double time = first - calendar_clock(first) + clock;
    return time < first && time + DAY <= last + (first - time) ? time + DAY : time;
}

bool range_read_stretch(const Times *times, Span text, Stretch *stretch) {
    TimeScale scale = timeline_scale(&times->all);
    double number = NAN;
    Stamp stamp;
    if (span_size(text) > 0 && decimal_parse(text, &number) == text.end) {
        *stretch = (Stretch){number, number};
        return scale == SCALE_NUMBER ||
               (scale == SCALE_CALENDAR && read_number_as_date(times, number, stretch));
    }
    if (!stamp_parse(text, &stamp)) {
        return false;
    }
    if (scale == SCALE_CALENDAR) {
        return read_date(times, stamp, stretch);
    }
    if (scale == SCALE_CLOCK) {
        stretch->first = stretch->last = clock_among_rows(&times->all, stamp.clock);
        return stamp.kind == STAMP_CLOCK;
    }
    stretch->first = stretch->last = stamp.fields[0];
    return !stamp.short_year && (stamp.two_years || stamp.kind == STAMP_YEAR);
}

static bool read_option(Reader *reader, const Times *times, const char *option, const char *text,
                        Stretch *stretch) {
    if (!text || range_read_stretch(times, span_trim(span_of(text)), stretch)) {
        return true;
    }
    char example[INPUT_TIME_SIZE];
    timeline_format(&times->all, times->all.times[0], example);
    problem_set(reader->problem, 422, "invalid_option",
                "\"%.60s\" is no time like those of column \"%.60s\". Write it as the first row's "
                "is written here: %s=%s.",
                text, times->column->name, option, example);
    return problem_in_member(reader->problem, option);
}

bool range_read(Reader *reader, const Times *times, Range *range) {
    const InputOptions *options = reader->options;
    Stretch from = {-INFINITY, INFINITY};
    Stretch to = from;
    *range = (Range){0};
    if (!times->column || (!options->from && !options->to)) {
        return true;
    }
    if (!read_option(reader, times, "from", options->from, &from) ||
        !read_option(reader, times, "to", options->to, &to)) {
        return false;
    }
    if (from.first > to.last) {
        problem_set(reader->problem, 422, "invalid_option",
                    "The time in from, %.60s, is later than that in to, %.60s. Swap them.",
                    options->from, options->to);
        return problem_in_member(reader->problem, "from");
    }
    *range = (Range){times->all.times, from.first, to.last};
    return true;
}

bool range_cut(Reader *reader, const Range *range, const Times *times, Order *order) {
    if (!range->times) {
        return true;
    }
    if (!order_list_rows(reader, order)) {
        return false;
    }
    size_t kept = 0;
    double first = INFINITY;
    double last = -INFINITY;
    for (size_t place = 0; place < order->count; place++) {
        uint32_t row = order->rows[place];
        first = fmin(first, range->times[row]);
        last = fmax(last, range->times[row]);
        order->rows[kept] = row;
        kept += range_holds(range, row);
    }
    order->count = kept;
    if (kept > 0) {
        return true;
    }
    char texts[2][INPUT_TIME_SIZE];
    timeline_format(&times->all, first, texts[0]);
    timeline_format(&times->all, last, texts[1]);
    return problem_set(reader->problem, 422, "no_matching_rows",
                       "No row lies between the options from and to. The times run from %s to %s.",
                       texts[0], texts[1]);
}
