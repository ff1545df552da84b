#include "api/input/time/calendar.h"

#include <math.h>

enum { DAYS_TO_1970 = 719468 }; /* From 1 March of the year 0. */

/* Years that start on 1 March have their leap day last. */
static int64_t days_to_march(int64_t year) {
    return 365 * year + floor_divide(year, 4) - floor_divide(year, 100) + floor_divide(year, 400);
}

static int days_from_march(int months) {
    return (153 * months + 2) / 5;
}

static int64_t day_number(double instant) {
    return (int64_t)round((instant - calendar_clock(instant)) / DAY);
}

int64_t calendar_month_index(Date date) {
    return 12 * date.year + date.month - 1;
}

Date calendar_month_at(int64_t index) {
    int64_t year = floor_divide(index, 12);
    return (Date){year, (int)(index - 12 * year) + 1, 1};
}

int calendar_month_length(int64_t year, int month) {
    if (month == 2) {
        return (int)(days_to_march(year) - days_to_march(year - 1)) - 337;
    }
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

bool calendar_is_valid(Date date) {
    return date.month >= 1 && date.month <= 12 && date.day >= 1 &&
           (date.day <= 28 || date.day <= calendar_month_length(date.year, date.month));
}

double calendar_instant(Date date) {
    int64_t days = days_to_march(date.year - (date.month < 3)) +
                   days_from_march((date.month + 9) % 12) + date.day - 1;
    return (double)(days - DAYS_TO_1970) * DAY;
}

Date calendar_date(double instant) {
    int64_t days = day_number(instant) + DAYS_TO_1970;
    int64_t year = floor_divide(days * 400, 146097) + 1;
    while (days_to_march(year) > days) {
        year--;
    }
    int rest = (int)(days - days_to_march(year));
    int months = (5 * rest + 2) / 153;
    return (Date){year + (months >= 10), (months + 2) % 12 + 1, rest - days_from_march(months) + 1};
}

int calendar_weekday(double instant) {
    int64_t since_monday = day_number(instant) + 3;
    return (int)(since_monday - 7 * floor_divide(since_monday, 7));
}

double calendar_clock(double instant) {
    double clock = instant - floor(instant / DAY) * DAY;
    if (clock < 0) {
        clock += DAY;
    }
    return clock >= 0 && clock < DAY ? clock : 0;
}
