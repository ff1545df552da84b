/* How the rows of a series are spaced in time. */
#ifndef API_INPUT_TIME_SPACING_H
#define API_INPUT_TIME_SPACING_H

#include "api/input/time/months.h"
#include "api/input/time/timetable.h"

typedef enum {
    SPACING_FIXED,
    SPACING_MONTHS,
    SPACING_MONTH_PARTS, /* Two or three rows a month. */
    SPACING_TRADING_DAYS,
    SPACING_OPENING_HOURS,
    SPACING_UNEVEN
} SpacingKind;

typedef enum {
    SCALE_NUMBER,  /* Years, counters, or anything else without a unit. */
    SCALE_CLOCK,   /* Microseconds since some midnight. */
    SCALE_CALENDAR /* Instants. */
} TimeScale;

typedef struct {
    SpacingKind kind;
    double step;     /* In months for SPACING_MONTHS. If uneven, the typical one. */
    unsigned closed; /* For trading days: a bit for each weekday without rows, Monday lowest. */
    MonthDay month_day;
    MonthParts month_parts;
    Timetable timetable; /* For trading days and opening hours. */
    size_t skipped;      /* Steps that have no row. */
    size_t holidays;     /* The same, in gaps that hold a whole day. They are not in `skipped`. */
    size_t odd_row;      /* The first row after a skipped or uneven step; otherwise 0. */
} Spacing;

/* The times must rise strictly. */
Spacing spacing_of(const double *times, size_t count, TimeScale scale);

/* The gap that this share of the gaps do not pass. There must be two times or more. */
double spacing_gap_quantile(const double *times, size_t count, double share);

/* The steps without a row between the times of two rows: those that were skipped, and those that
 * belong to a holiday. At most one of the two is not 0. */
size_t spacing_skipped(const Spacing *spacing, double from, double to);
size_t spacing_holidays(const Spacing *spacing, double from, double to);

/* Whether one or more whole steps, with hardly any jitter, lead from one time to the other. */
bool spacing_fits(const Spacing *spacing, double from, double to);

double spacing_advance(const Spacing *spacing, double from, size_t steps);

enum { SPACING_TEXT_SIZE = 48 };

/* As "5 minutes" or "1 trading day". */
void spacing_describe(const Spacing *spacing, TimeScale scale, char *text, size_t capacity);

#endif
