/* Rows that keep to the calendar's months: on which day of its month a row falls. */
#ifndef API_INPUT_TIME_MONTHS_H
#define API_INPUT_TIME_MONTHS_H

#include <stddef.h>

#include "api/input/time/calendar.h"

#define MEAN_MONTH (365.2425 / 12 * DAY)

enum { MONTH_DAY_LAST = -1, MOST_MONTH_PARTS = 3 };

/* The third Friday is {FRIDAY, 3}, and the last working day {WORKING_DAYS, MONTH_DAY_LAST}. All
 * zeros is the same day in every month. */
typedef struct {
    unsigned weekdays; /* Those that are counted: a bit for each, Monday lowest. */
    int ordinal;
} MonthDay;

typedef struct {
    int count;
    int days[MOST_MONTH_PARTS]; /* Rising. 31 is the last of any month. */
} MonthParts;

/* The rule that the times keep to. */
MonthDay month_day_of(const double *times, size_t count);

double month_day_advance(MonthDay rule, double from, int64_t months);

/* Whether most times fall on `parts->count` days of the month, and the rest close to them, as pay
 * days do that move for a weekend. Sets those days. */
bool month_parts_find(const double *times, size_t count, MonthParts *parts);

/* Counts the parts from the year 0 up to the one that is nearest to a time. */
int64_t month_parts_index(const MonthParts *parts, double time);

double month_parts_advance(const MonthParts *parts, double from, size_t steps);

#endif
