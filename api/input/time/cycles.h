/* The cycles that the calendar gives a series. */
#ifndef API_INPUT_TIME_CYCLES_H
#define API_INPUT_TIME_CYCLES_H

#include "api/input/time/timeline.h"

typedef enum { CYCLE_DAY, CYCLE_WEEK, CYCLE_YEAR, CYCLE_HOUR, CYCLE_COUNT } CalendarCycle;

/* The period of each in steps, likeliest first. It is 0 where the spacing does not tell. */
void cycles_of(const Timeline *timeline, double periods[CYCLE_COUNT]);

/* Those that a series covers twice. Returns their number. */
size_t cycles_suggest(const InputSeries *series, double periods[CYCLE_COUNT]);

/* Such as "yearly". NULL for a period that is no cycle of the calendar. */
const char *cycle_adjective(const InputSeries *series, double period);

/* Where its rows lie in the local week. All zeros unless they are dated, and several a day. */
ArfCalendar cycles_calendar(const InputSeries *series);

#endif
