/* The time of each row, oldest first, and how to write it. */
#ifndef API_INPUT_TIME_TIMELINE_H
#define API_INPUT_TIME_TIMELINE_H

#include "api/input/input.h"
#include "api/input/time/spacing.h"

typedef enum {
    STYLE_NUMBER,
    STYLE_FISCAL_YEAR, /* The number of the year in which it starts. */
    STYLE_CLOCK,
    STYLE_QUARTER,
    STYLE_MONTH,
    STYLE_DATE,
    STYLE_DATE_TIME
} TimeStyle;

/* From the time `at` on, a row's local time is its time plus `offset`. */
typedef struct {
    double at, offset;
} ClockChange;

struct Timeline {
    double *times; /* They go evenly through clock changes. */
    size_t count;
    TimeStyle style;
    bool utc;     /* The times had zones, or were epoch times. */
    int decimals; /* Of a second: 0, 3 or 6. */
    Spacing spacing;
    ClockChange *changes;
    size_t change_count;
};

TimeScale timeline_scale(const Timeline *timeline);

/* Writes dates without a time of day, and seconds without a fraction, where no row has one. */
void timeline_choose_precision(Timeline *timeline);

/* From the even time of the rows to that on the clock, and back. Of an hour that the clock repeats,
 * the first round is meant. */
double timeline_local(const Timeline *timeline, double time);
double timeline_from_local(const Timeline *timeline, double local);

/* The row may pass the end. */
double timeline_at(const Timeline *timeline, size_t row);

void timeline_format(const Timeline *timeline, double time, char text[INPUT_TIME_SIZE]);

/* How many of these rising times lie before `time`. */
size_t times_before(const double *times, size_t count, double time);

#endif
