/* The series' changes are averaged by their phase in the cycle, once as the calendar counts it and
 * once as the rows do. Both fits have as many means, so their sums of squared errors compare. With
 * no cycle, m log(SSE_rows / SSE_calendar) over m changes and k means has a standard deviation of
 * at most about 3 sqrt(k). */
#include "api/input/order/phase.h"

#include <math.h>

#include "api/input/order/gaps.h"
#include "api/input/order/sorting.h"

enum { DAY_PHASES = 24, WEEK_PHASES = 7 * 24, MOST_CHANGES = 20000 };

static const double LEAST_EVIDENCE = 8; /* Times sqrt(k). */
/* Of the squared errors. Less is the faint weekday effect of a market, not worth the gaps. */
static const double LEAST_GAIN = 0.03;

typedef struct {
    double sums[WEEK_PHASES], counts[WEEK_PHASES];
} PhaseMeans;

typedef struct {
    int64_t period, phases;
    PhaseMeans by_rows, by_calendar;
    double squares, count;
} Comparison;

static void add_change(const Comparison *comparison, PhaseMeans *means, int64_t step,
                       double change) {
    int64_t period = comparison->period;
    int64_t phase = (step - floor_divide(step, period) * period) * comparison->phases / period;
    means->sums[phase] += change;
    means->counts[phase]++;
}

static double squared_error(const Comparison *comparison, const PhaseMeans *means) {
    double error = comparison->squares;
    for (int64_t phase = 0; phase < comparison->phases; phase++) {
        error -= means->sums[phase] * means->sums[phase] / fmax(1, means->counts[phase]);
    }
    return fmax(error, 1e-12 * comparison->squares);
}

/* The steps that the calendar gains on the rows between two places. */
static int64_t slip_between(const Timeline *timeline, size_t from, size_t to) {
    const double *times = timeline->times;
    if (timeline->spacing.kind == SPACING_FIXED) {
        double by_clock =
            timeline_local(timeline, times[to]) - timeline_local(timeline, times[from]);
        return llround((by_clock - (times[to] - times[from])) / timeline->spacing.step);
    }
    size_t slip = 0;
    for (size_t place = from; place < to; place++) {
        slip += spacing_holidays(&timeline->spacing, times[place], times[place + 1]);
    }
    return (int64_t)slip;
}

static bool follows_calendar(const Timeline *timeline, const double *values, int64_t period,
                             int64_t most_phases) {
    Comparison comparison = {period, .phases = period < most_phases ? period : most_phases};
    /* Over a short step, the cycle's change would be lost in the noise. */
    size_t lag = (size_t)(period / comparison.phases);
    int64_t slipped = 0;
    for (size_t place = lag; place < timeline->count && comparison.count < MOST_CHANGES;
         place += lag) {
        int64_t slip = slip_between(timeline, place - lag, place);
        double change = values[place] - values[place - lag];
        slipped += slip;
        if (slip == 0 && !isnan(change)) {
            add_change(&comparison, &comparison.by_rows, (int64_t)place, change);
            add_change(&comparison, &comparison.by_calendar, (int64_t)place + slipped, change);
            comparison.squares += change * change;
            comparison.count++;
        }
    }
    double gain = log(squared_error(&comparison, &comparison.by_rows) /
                      squared_error(&comparison, &comparison.by_calendar));
    double freedom = comparison.count - (double)comparison.phases;
    return gain > LEAST_GAIN && freedom * gain > LEAST_EVIDENCE * sqrt((double)comparison.phases);
}

static bool names_whole_weeks(const InputOptions *options, int64_t week_steps) {
    for (size_t i = 0; i < ARF_MAX_PERIODS && options->periods[i] > 0; i++) {
        if (fmod(options->periods[i], (double)week_steps) == 0) {
            return true;
        }
    }
    return false;
}

bool phase_needs_calendar(const Reader *reader, const Order *order, const double *values) {
    const InputOptions *options = reader->options;
    const Timeline *timeline = order->timeline;
    if (!timeline || options->grid == INPUT_ROW_GRID) {
        return false;
    }
    const Spacing *spacing = &timeline->spacing;
    bool changes_clock = timeline->change_count > 0 && spacing->kind == SPACING_FIXED &&
                         spacing->step >= SECOND && fmod(HOUR, spacing->step) == 0;
    if (!changes_clock && spacing->holidays == 0) {
        return false;
    }
    if (options->grid == INPUT_CALENDAR_GRID) {
        return true;
    }
    if (options->refuses_gaps || 3 * spacing->holidays > order->count ||
        2 * (spacing->holidays + spacing->skipped) > ARF_MAX_MISSING) {
        return false;
    }
    if (changes_clock) {
        return follows_calendar(timeline, values, llround(DAY / spacing->step), DAY_PHASES);
    }
    int64_t week_steps = spacing->timetable.week_steps;
    return names_whole_weeks(options, week_steps) ||
           follows_calendar(timeline, values, week_steps, WEEK_PHASES);
}

/* Sorts the rows by the clock, which puts the two rounds of a repeated hour side by side. */
static bool list_by_clock(Reader *reader, const Order *order, Order *calendar) {
    double *local = reader_allocate(reader, order->count, sizeof *local);
    double *times = local ? reader_allocate(reader, order->count, sizeof *times) : NULL;
    uint32_t *rows = times ? reader_allocate(reader, order->count, sizeof *rows) : NULL;
    if (!rows) {
        return false;
    }
    size_t count = 0;
    for (size_t place = 0; place < order->count; place++) {
        local[place] = timeline_local(order->timeline, order->timeline->times[place]);
        rows[count] = (uint32_t)place;
        count += order_row(order, place) != ORDER_NO_ROW;
    }
    if (order->timeline->spacing.step < HOUR) {
        order_sort(local, rows, count);
    }
    for (size_t i = 0; i < count; i++) {
        times[i] = local[rows[i]];
        rows[i] = (uint32_t)order_row(order, rows[i]);
    }
    reader_release(local);
    calendar->rows = rows;
    calendar->count = calendar->timeline->count = count;
    calendar->timeline->times = times;
    calendar->timeline->change_count = 0;
    return true;
}

bool phase_follow_calendar(Reader *reader, const Order *order, Order *calendar) {
    Timeline *timeline = reader_allocate(reader, 1, sizeof *timeline);
    if (!timeline) {
        return false;
    }
    *timeline = *order->timeline;
    *calendar = *order;
    calendar->timeline = timeline;
    Spacing *spacing = &timeline->spacing;
    if (spacing->holidays > ARF_MAX_MISSING) {
        return problem_set(reader->problem, 422, "too_many_skipped_steps",
                           "The holidays have %zu steps, which is more missing values than a fit "
                           "can take. Leave out the option grid.",
                           spacing->holidays);
    }
    if (spacing->holidays) {
        return gaps_insert_holidays(reader, calendar);
    }
    if (!list_by_clock(reader, order, calendar) || !order_join(reader, INPUT_MEAN, calendar)) {
        return false;
    }
    reader->facts.inserted_rows -= spacing->skipped; /* They are about to be counted again. */
    spacing->skipped = 0;
    for (size_t place = 1; place < calendar->count; place++) {
        spacing->skipped +=
            spacing_skipped(spacing, timeline->times[place - 1], timeline->times[place]);
    }
    return gaps_insert_skipped(reader, calendar);
}

void phase_warn(Reader *reader, const Order *order) {
    size_t holidays = order->timeline->spacing.holidays;
    if (reader->options->grid) {
        return;
    }
    if (holidays) {
        reader_warn(
            reader, "calendar_grid",
            "Holidays take up %zu of the steps. They count as missing values, so that the "
            "weekly cycle keeps its phase. To run the steps on through them, add grid=rows.",
            holidays);
    } else {
        reader_warn(reader, "calendar_grid",
                    "The daily cycle follows the clock through its changes, so a skipped hour "
                    "counts as missing and a repeated one is averaged. To count elapsed time "
                    "instead, add grid=rows.");
    }
}
