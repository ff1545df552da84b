/* Putting a frame's rows in order of time, with room for the steps that they skip. */
#ifndef API_INPUT_FRAME_ORDER_H
#define API_INPUT_FRAME_ORDER_H

#include "api/input/frame/times.h"

typedef struct {
    size_t body_rows, rows; /* Before and after skipped steps are put in. */
    uint32_t *places;       /* Where each row of the body goes; NULL if it stays. */
    Timeline *timeline;     /* NULL without times. */
} Order;

/* `anchor` is the time column, or NULL to take the rows as they stand. */
bool order_rows(const Frame *frame, const Column *anchor, Order *order);

static inline size_t order_place(const Order *order, size_t body_row) {
    return order->places ? order->places[body_row] : body_row;
}

size_t order_body_row(const Order *order, size_t place);

#endif
