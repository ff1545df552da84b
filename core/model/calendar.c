#include "core/model/calendar.h"

#include <math.h>

double clock_ahead(const ArfCalendar *calendar, size_t t) {
    size_t passed = 0;
    size_t end = calendar->change_count;
    while (passed < end) {
        const size_t middle = (passed + end) / 2;
        if (calendar->changes[middle].row <= calendar->origin + t) {
            passed = middle + 1;
        } else {
            end = middle;
        }
    }
    return passed > 0 ? calendar->changes[passed - 1].ahead : 0;
}

int weekday_at(const ArfCalendar *calendar, size_t t) {
    const double rows = calendar->start + (double)(calendar->origin + t) + clock_ahead(calendar, t);
    return (int)fmod(floor(rows / calendar->day + 1e-9) + DAYS_PER_WEEK, DAYS_PER_WEEK);
}

bool follows_clock(const ArfCalendar *calendar, double period) {
    const double cycles = DAYS_PER_WEEK * calendar->day / period;
    return calendar->day > 0 && fabs(cycles - round(cycles)) < 1e-9 * cycles;
}
