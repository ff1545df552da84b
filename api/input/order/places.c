#include "api/input/order/places.h"

#include <math.h>

static size_t row_in_bins(const Bins *bins, size_t index) {
    return bins->rows ? bins->rows[index] : index;
}

size_t order_first_row(const Order *order, size_t place) {
    size_t row = order_row(order, place);
    if (row == ORDER_NO_ROW || !order->bins.starts) {
        return row;
    }
    return row_in_bins(&order->bins, order->bins.starts[row]);
}

bool order_list_rows(Reader *reader, Order *order) {
    if (order->rows) {
        return true;
    }
    order->rows = reader_allocate(reader, order->count, sizeof *order->rows);
    for (size_t place = 0; order->rows && place < order->count; place++) {
        order->rows[place] = (uint32_t)place;
    }
    return order->rows != NULL;
}

bool order_join(Reader *reader, InputAggregate aggregate, Order *order) {
    double *times = order->timeline->times;
    uint32_t *starts = reader_allocate(reader, order->count + 1, sizeof *starts);
    if (!starts) {
        return false;
    }
    size_t count = 0;
    for (size_t place = 0; place < order->count; place++) {
        if (count == 0 || times[place] != times[count - 1]) {
            starts[count] = (uint32_t)place;
            times[count++] = times[place];
        }
    }
    starts[count] = (uint32_t)order->count;
    order->bins = (Bins){aggregate, order->rows, starts};
    order->rows = NULL;
    order->count = order->timeline->count = count;
    return true;
}

static double join_two(InputAggregate aggregate, double joined, double value, size_t count) {
    switch (aggregate) {
    case INPUT_SUM:
    case INPUT_COUNT: /* Each of its values is 1. */
        return joined + value;
    case INPUT_FIRST:
        return joined;
    case INPUT_LAST:
        return value;
    case INPUT_MIN:
        return fmin(joined, value);
    case INPUT_MAX:
        return fmax(joined, value);
    default:
        return joined + (value / (double)count - joined / (double)count);
    }
}

/* Leaves out missing values. NaN if it has nothing else. */
static double join_bin(const Bins *bins, size_t bin, const double *values) {
    double joined = NAN;
    size_t count = 0;
    for (size_t i = bins->starts[bin]; i < bins->starts[bin + 1]; i++) {
        double value = values[row_in_bins(bins, i)];
        if (!isnan(value)) {
            joined = ++count == 1 ? value : join_two(bins->aggregate, joined, value, count);
        }
    }
    return joined;
}

const double *order_values(Reader *reader, const Order *order, const double *values) {
    if (!order->rows && !order->bins.starts) {
        return values;
    }
    double *ordered = reader_allocate(reader, order->count, sizeof *ordered);
    for (size_t place = 0; ordered && place < order->count; place++) {
        size_t row = order_row(order, place);
        if (row == ORDER_NO_ROW) {
            ordered[place] = order->empty_is_zero ? 0 : NAN;
        } else if (!order->bins.starts) {
            ordered[place] = values[row];
        } else if (isinf(ordered[place] = join_bin(&order->bins, row, values))) {
            problem_set(reader->problem, 422, "invalid_value",
                        "A sum of the rows of one step is too large for a 64-bit float. Rescale "
                        "the series.");
            return NULL;
        }
    }
    return ordered;
}
