/* What the numbers in a time column count: dates without separators, epoch times, a spreadsheet's
 * days, or nothing that is known. */
#ifndef API_INPUT_ORDER_COUNTING_H
#define API_INPUT_ORDER_COUNTING_H

#include "api/input/frame/frame.h"
#include "api/input/time/timeline.h"

typedef enum { COUNTS_UNITS, COUNTS_DATES, COUNTS_WEEKS, COUNTS_QUARTERS } Counted;

typedef struct {
    TimeStyle style;
    Counted counted; /* The last three are as 20240131, 202453 and 20244. */
    bool utc;
    double origin, unit; /* The instant of 0, and the length of 1. */
    double grain;        /* What instants are rounded to. */
} Counting;

Counting counting_of(const Column *column);

/* NaN if the number is no such time. A week is taken as ISO 8601 numbers it. */
double counted_time(const Counting *counting, double number);

/* Its year is 0 if the number is no week. */
Week counted_week(double number);

#endif
