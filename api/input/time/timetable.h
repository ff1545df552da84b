/* The times of the week at which a series has rows: its working days, or its opening hours.
 *
 * The week is cut into slots of one step, counted from Monday's midnight. A session is a run of
 * slots that are open. Hourly rows from 09:00 to 16:00 on Monday and Tuesday are {9, 8}, {33, 8}.
 */
#ifndef API_INPUT_TIME_TIMETABLE_H
#define API_INPUT_TIME_TIMETABLE_H

#include <stddef.h>

#include "api/input/time/calendar.h"

enum { MOST_SESSIONS = 21 };

typedef struct {
    uint16_t first, count;
} Session;

typedef struct {
    double origin, step; /* The instant of some Monday's first slot, and the length of a slot. */
    int64_t day_slots;   /* Open or not. */
    int64_t week_steps;  /* The open slots of a week. */
    Session sessions[MOST_SESSIONS];
    size_t session_count;
} Timetable;

/* One row a day at about the time of day of `first`, except on the `closed` weekdays. */
Timetable timetable_of_days(double first, unsigned closed);

/* Whether the times, at this step of less than a day, keep to opening hours. `stray` is set to the
 * first of the few rows that may lie outside them, or to `count`. */
bool timetable_find_hours(const double *times, size_t count, double step, Timetable *timetable,
                          size_t *stray);

typedef struct {
    size_t steps; /* The open slots between two times. */
    bool holiday; /* They include all those of some day. */
} TimetableGap;

TimetableGap timetable_gap(const Timetable *timetable, double from, double to);

double timetable_advance(const Timetable *timetable, double from, size_t steps);

/* The steps of a day, or 0 if the days that are open differ in that. */
int64_t timetable_day_steps(const Timetable *timetable);

#endif
