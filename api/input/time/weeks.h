/* Weeks that are given by their year and their number in it. */
#ifndef API_INPUT_TIME_WEEKS_H
#define API_INPUT_TIME_WEEKS_H

#include <stddef.h>

#include "api/input/time/calendar.h"

enum { LAST_WEEK = 53, LAST_WEEK_YEAR = 9999 };

typedef struct {
    int16_t year, number; /* Up to LAST_WEEK_YEAR and LAST_WEEK, from 0. */
} Week;

/* Its Monday, by ISO 8601. */
double week_iso_start(Week week);

/* Sets the start of each week, under the numbering that best explains which years have a week 53.
 */
void weeks_start(const Week *weeks, size_t count, double *starts);

#endif
