/* How the rows of a series are spaced in time. */
#ifndef API_INPUT_TIME_SPACING_H
#define API_INPUT_TIME_SPACING_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { SPACING_FIXED, SPACING_MONTHS, SPACING_TRADING_DAYS, SPACING_UNEVEN } SpacingKind;

typedef enum {
    SCALE_NUMBER,  /* Years, counters, or anything else without a unit. */
    SCALE_CLOCK,   /* Microseconds since some midnight. */
    SCALE_CALENDAR /* Instants. */
} TimeScale;

typedef struct {
    SpacingKind kind;
    double step;     /* In months for SPACING_MONTHS. If uneven, the typical one. */
    unsigned closed; /* For trading days: a bit for each weekday without rows, Monday lowest. */
    bool month_ends; /* For months: each row is on the last day of its own. */
    size_t skipped;  /* Steps that have no row. */
    size_t odd_row;  /* The first row after a skipped or uneven step; otherwise 0. */
} Spacing;

/* The times must rise strictly. */
Spacing spacing_of(const double *times, size_t count, TimeScale scale);

/* How many steps lead from the time of one row to that of the next. */
size_t spacing_steps(const Spacing *spacing, double from, double to);

double spacing_advance(const Spacing *spacing, double from, size_t steps);

/* As "5 minutes" or "1 trading day". */
void spacing_describe(const Spacing *spacing, TimeScale scale, char *text, size_t capacity);

#endif
