#include "api/input/order/events.h"

#include <math.h>

bool events_row_is_blank(const Choice *choice, size_t row) {
    for (size_t i = 0; i < choice->series_count; i++) {
        if (!isnan(choice->series[i]->values[row])) {
            return false;
        }
    }
    return true;
}

/* An outage makes the times uneven, but most gaps are still alike. */
static bool find_grid(const double *times, size_t count, TimeScale scale, Spacing *spacing) {
    for (size_t i = 1; i < count; i++) {
        if (times[i] <= times[i - 1]) {
            return false;
        }
    }
    if (count < 3) {
        return false;
    }
    *spacing = spacing_of(times, count, scale);
    return spacing->kind != SPACING_UNEVEN || spacing_gap_quantile(times, count, 0.75) <=
                                                  1.01 * spacing_gap_quantile(times, count, 0.1);
}

/* `valued` has the times of the rows that have values. */
static void drop_off_grid(Reader *reader, const Choice *choice, const Spacing *grid,
                          const double *valued, size_t valued_count, Order *order) {
    double *times = order->timeline->times;
    size_t kept = 0;
    size_t next = 0;
    for (size_t place = 0; place < order->count; place++) {
        double time = times[place];
        if (!events_row_is_blank(choice, order->rows[place])) {
            next++;
        } else if ((kept > 0 && !spacing_fits(grid, times[kept - 1], time)) ||
                   (next < valued_count && !spacing_fits(grid, time, valued[next]))) {
            char text[INPUT_TIME_SIZE];
            timeline_format(order->timeline, time, text);
            reader_pass_over(reader, "row", 1, 0, span_of(text));
            continue;
        }
        order->rows[kept] = order->rows[place];
        times[kept++] = time;
    }
    order->count = order->timeline->count = kept;
}

bool events_drop(Reader *reader, const Choice *choice, Order *order) {
    size_t count = 0;
    for (size_t place = 0; place < order->count; place++) {
        count += !events_row_is_blank(choice, order_row(order, place));
    }
    if (count == order->count) {
        return true;
    }
    double *valued = reader_allocate(reader, count, sizeof *valued);
    if (!valued || !order_list_rows(reader, order)) {
        return false;
    }
    count = 0;
    for (size_t place = 0; place < order->count; place++) {
        if (!events_row_is_blank(choice, order->rows[place])) {
            valued[count++] = order->timeline->times[place];
        }
    }
    Spacing grid;
    if (find_grid(valued, count, timeline_scale(order->timeline), &grid)) {
        drop_off_grid(reader, choice, &grid, valued, count, order);
    }
    reader_release(valued);
    return true;
}
