/* Where the rows of a series lie in the local week, for series with several rows a day. */
#ifndef CORE_MODEL_CALENDAR_H
#define CORE_MODEL_CALENDAR_H

#include <stdbool.h>
#include <stddef.h>

enum { DAYS_PER_WEEK = 7, SATURDAY = 5 };

/* From this row on, the local clock is so many rows ahead of where it was at the first. */
typedef struct {
    size_t row;
    double ahead;
} ArfClockChange;

typedef struct {
    double day;   /* Its length in rows. 0 without such a calendar. */
    double start; /* The rows from a Monday's midnight to the first row. */
    size_t change_count;
    const ArfClockChange *changes;
    size_t origin; /* The row that is the series' first, where it was cut from a longer one. */
} ArfCalendar;

/* How far the local clock has been put forward at index t, in rows. */
double clock_ahead(const ArfCalendar *calendar, size_t t);

/* From 0 for Monday. */
int weekday_at(const ArfCalendar *calendar, size_t t);

/* Whether a cycle of this period follows the clock: whether it fits a week a whole number of times.
 */
bool follows_clock(const ArfCalendar *calendar, double period);

#endif
