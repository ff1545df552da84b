/* Which rows of a frame give the value at each place of a series. */
#ifndef API_INPUT_ORDER_PLACES_H
#define API_INPUT_ORDER_PLACES_H

#include "api/input/reader.h"
#include "api/input/time/step.h"

#define ORDER_NO_ROW UINT32_MAX

/* Rows that are joined into one value. Bin i has rows[starts[i]] up to rows[starts[i + 1]]. */
typedef struct {
    InputAggregate aggregate;
    const uint32_t *rows; /* NULL for 0, 1, 2 and so on. */
    uint32_t *starts;     /* NULL if no rows are joined. */
} Bins;

typedef struct {
    size_t count;
    /* The frame's row at each place, or its bin if rows are joined, or ORDER_NO_ROW. NULL if place
     * i has row or bin i. */
    uint32_t *rows;
    Bins bins;
    bool empty_is_zero;             /* A place without a row is 0, and not a missing value. */
    Timeline *timeline;             /* NULL without times. */
    double odd_times[2];            /* On either side of the first skipped or uneven step. */
    char even_step[STEP_TEXT_SIZE]; /* For uneven times: the value of resample that suits them. */
} Order;

static inline size_t order_row(const Order *order, size_t place) {
    return order->rows ? order->rows[place] : place;
}

/* The first of the frame's rows at a place, or ORDER_NO_ROW. */
size_t order_first_row(const Order *order, size_t place);

/* Lists the rows, if `rows` is NULL. */
bool order_list_rows(Reader *reader, Order *order);

/* Makes one place of each run of places that have one time. No rows may be joined yet. */
bool order_join(Reader *reader, InputAggregate aggregate, Order *order);

/* The values of a frame's rows, one for each place. NULL on failure. */
const double *order_values(Reader *reader, const Order *order, const double *values);

#endif
