/* Where the rows of a series lie in the week, for series with several rows a day. */
#ifndef CORE_MODEL_CALENDAR_H
#define CORE_MODEL_CALENDAR_H

#include <stddef.h>

enum { DAYS_PER_WEEK = 7, SATURDAY = 5 };

typedef struct {
    double day;   /* Its length in rows. 0 without such a calendar. */
    double start; /* The rows from a Monday's midnight to the first row. */
} ArfCalendar;

/* At index t, from 0 for Monday. */
static inline size_t weekday_at(ArfCalendar calendar, size_t t) {
    return (size_t)((calendar.start + (double)t) / calendar.day + 1e-9) % DAYS_PER_WEEK;
}

#endif
