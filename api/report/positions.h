/* How requests and replies name a row: by its time where it has one, or by its position from 1. */
#ifndef API_REPORT_POSITIONS_H
#define API_REPORT_POSITIONS_H

#include "api/input/input.h"

typedef enum {
    POSITION_EXACT,
    POSITION_BETWEEN, /* A time between two rows. The index is that of the later one. */
    POSITION_BEFORE,  /* A time before the first row. */
    POSITION_UNKNOWN  /* After the series, or neither a time nor a position. */
} PositionMatch;

/* A number that is both a row's time and a position is the time. */
PositionMatch position_find(const InputSeries *series, const char *text, size_t *index);

/* Whether the text is the time of a row, or lies between two, and is not only a position. */
bool position_is_time(const InputSeries *series, const char *text);

/* Appends the name of a row. It is safe in a query string, and position_find reads it back. */
void position_write(Buffer *out, const InputSeries *series, size_t index);

/* Appends a list of them, as the value of `shifts=` or `outliers=`. */
void positions_write(Buffer *out, const InputSeries *series, const size_t *indexes, size_t count);

/* The members `at`, which is that name, and `index`. */
void position_json(Buffer *out, const InputSeries *series, size_t index);

#endif
