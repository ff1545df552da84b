/* The stretch of time that the options from and to keep. */
#ifndef API_INPUT_ORDER_RANGE_H
#define API_INPUT_ORDER_RANGE_H

#include "api/input/order/places.h"
#include "api/input/order/times.h"

typedef struct {
    const double *times; /* Of the frame's rows. NULL if all are kept. */
    double from, to;     /* Both included. */
} Range;

/* A year, a month or a day lasts until the next. A time of day is one instant. */
typedef struct {
    double first, last;
} Stretch;

/* Reads a time that an option gives, on the scale of a frame's times. False if it is none. */
bool range_read_stretch(const Times *times, Span text, Stretch *stretch);

bool range_read(Reader *reader, const Times *times, Range *range);

static inline bool range_holds(const Range *range, size_t row) {
    return !range->times || (range->times[row] >= range->from && range->times[row] <= range->to);
}

/* Drops the other rows. It is an error if none are left. */
bool range_cut(Reader *reader, const Range *range, const Times *times, Order *order);

#endif
