#include "api/input/order/sorting.h"

#include <stdlib.h>

typedef struct {
    size_t rises, falls;
} Moves;

static Moves count_moves(const double *times, const Order *order) {
    Moves moves = {0};
    for (size_t place = 1; place < order->count; place++) {
        double step = times[order_row(order, place)] - times[order_row(order, place - 1)];
        moves.rises += step > 0;
        moves.falls += step < 0;
    }
    return moves;
}

bool order_is_strict(const double *times, size_t count) {
    Moves moves = count_moves(times, &(Order){.count = count});
    return moves.rises + 1 >= count || moves.falls + 1 >= count;
}

size_t order_count_turns(const double *times, size_t count) {
    Moves moves = count_moves(times, &(Order){.count = count});
    return moves.rises < moves.falls ? moves.rises : moves.falls;
}

typedef struct {
    const double *times;
    bool backward; /* The rows were reversed before. */
} Sorting;

static int compare_rows(const void *first, const void *second, void *context) {
    const Sorting *sorting = context;
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    if (sorting->times[a] != sorting->times[b]) {
        return sorting->times[a] < sorting->times[b] ? -1 : 1;
    }
    return (a < b) == sorting->backward ? 1 : -1;
}

void order_sort(const double *times, uint32_t *rows, size_t count) {
    Sorting sorting = {times, count > 1 && rows[0] > rows[1]};
    qsort_r(rows, count, sizeof *rows, compare_rows, &sorting);
}

bool order_oldest_first(Reader *reader, const double *times, Order *order, size_t turn[2]) {
    size_t count = order->count;
    Moves moves = count_moves(times, order);
    if (moves.rises + 1 == count) {
        return true;
    }
    if (!order_list_rows(reader, order)) {
        return false;
    }
    uint32_t *rows = order->rows;
    bool falling = moves.falls > moves.rises;
    for (size_t i = count - 1; i > 0 && moves.rises && moves.falls; i--) {
        if (falling ? times[rows[i]] > times[rows[i - 1]] : times[rows[i]] < times[rows[i - 1]]) {
            turn[0] = rows[i - 1];
            turn[1] = rows[i];
        }
    }
    for (size_t i = 0; falling && i < count / 2; i++) {
        uint32_t row = rows[i];
        rows[i] = rows[count - 1 - i];
        rows[count - 1 - i] = row;
    }
    if (moves.rises && moves.falls) {
        order_sort(times, rows, count);
    }
    return reader_tick(reader, count);
}
