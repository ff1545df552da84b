/* The proleptic Gregorian calendar. An instant is a count of microseconds since 1970, in a double,
 * which holds it exactly for 285 years either way and to the second for all four-digit years. */
#ifndef API_INPUT_TIME_CALENDAR_H
#define API_INPUT_TIME_CALENDAR_H

#include <stdbool.h>
#include <stdint.h>

#define SECOND 1e6
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)

/* Sets of weekdays, with a bit for each and Monday lowest. */
enum { WORKING_DAYS = 0x1F, WEEKEND = 0x60, EVERY_DAY = 0x7F };

typedef struct {
    int64_t year;
    int month, day; /* From 1. */
} Date;

/* Rounds down. `b` is positive. */
static inline int64_t floor_divide(int64_t a, int64_t b) {
    return a / b - (a % b < 0);
}

/* Months from January of the year 0, and the first day of such a month. */
int64_t calendar_month_index(Date date);
Date calendar_month_at(int64_t index);

int calendar_month_length(int64_t year, int month);
bool calendar_is_valid(Date date);
double calendar_instant(Date date);
Date calendar_date(double instant);

/* 0 is Monday. */
int calendar_weekday(double instant);

/* The time since midnight. */
double calendar_clock(double instant);

#endif
