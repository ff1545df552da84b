#include "api/input/order/gaps.h"

typedef size_t (*GapCount)(const Spacing *spacing, double from, double to);

/* Spreads the rows out to make room for `added` steps. The old arrays are left as they are. */
static bool insert(Reader *reader, GapCount count_gap, size_t added, Order *order) {
    Timeline *timeline = order->timeline;
    size_t count = order->count + added;
    double *times = reader_allocate(reader, count, sizeof *times);
    uint32_t *rows = times ? reader_allocate(reader, count, sizeof *rows) : NULL;
    if (!rows) {
        return false;
    }
    size_t place = 0;
    for (size_t i = 0; i < order->count; i++) {
        double before = timeline->times[i ? i - 1 : 0];
        size_t steps = i ? count_gap(&timeline->spacing, before, timeline->times[i]) : 0;
        for (size_t step = 1; step <= steps && place - i < added; step++) {
            rows[place] = ORDER_NO_ROW;
            times[place++] = spacing_advance(&timeline->spacing, before, step);
        }
        rows[place] = (uint32_t)order_row(order, i);
        times[place++] = timeline->times[i];
    }
    reader->facts.inserted_rows += place - order->count;
    timeline->times = times;
    order->rows = rows;
    order->count = timeline->count = place;
    return true;
}

bool gaps_insert_skipped(Reader *reader, Order *order) {
    Timeline *timeline = order->timeline;
    size_t skipped = timeline->spacing.skipped;
    double *old_times = timeline->times;
    if (skipped > ARF_MAX_MISSING) {
        char step[SPACING_TEXT_SIZE];
        spacing_describe(&timeline->spacing, timeline_scale(timeline), step, sizeof step);
        return problem_set(reader->problem, 422, "too_many_skipped_steps",
                           "The times go in steps of %s but skip %zu of %zu, which is more missing "
                           "values than a fit can take. Keep a shorter stretch with the options "
                           "from and to, give resample a longer step, or add time_column=none to "
                           "take the rows as they stand.",
                           step, skipped, order->count + skipped);
    }
    if (skipped == 0) {
        return true;
    }
    if (!insert(reader, spacing_skipped, skipped, order)) {
        return false;
    }
    reader_release(old_times);
    return true;
}

bool gaps_insert_holidays(Reader *reader, Order *order) {
    return insert(reader, spacing_holidays, order->timeline->spacing.holidays, order);
}

void gaps_warn(Reader *reader, const Order *order) {
    const Timeline *timeline = order->timeline;
    if (!timeline || !timeline->spacing.odd_row) {
        return;
    }
    char from[INPUT_TIME_SIZE];
    char to[INPUT_TIME_SIZE];
    char step[SPACING_TEXT_SIZE];
    timeline_format(timeline, order->odd_times[0], from);
    timeline_format(timeline, order->odd_times[1], to);
    spacing_describe(&timeline->spacing, timeline_scale(timeline), step, sizeof step);
    if (timeline->spacing.skipped) {
        reader_warn(
            reader, "skipped_steps",
            "The times go in steps of %s but skip %zu, first between %s and %s. Those count "
            "as missing values. To take the rows as they stand, add time_column=none.",
            step, timeline->spacing.skipped, from, to);
    } else {
        reader_warn(reader, "uneven_spacing",
                    "The times are not evenly spaced, as between %s and %s, but the fit counts "
                    "each row as one step. To put the rows on an even grid, add resample=%s.",
                    from, to, order->even_step);
    }
}
