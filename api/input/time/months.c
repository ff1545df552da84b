#include "api/input/time/months.h"

#include <math.h>

enum { LAST_DAY = 31, FURTHEST_MOVE = 3, LATEST_ORDINAL = 5, FEWEST_ROWS = 8 };

static double instant_in_month(int64_t month_index, int day) {
    Date date = calendar_month_at(month_index);
    int length = calendar_month_length(date.year, date.month);
    date.day = day < length ? day : length;
    return calendar_instant(date);
}

/* Midnight on the day of a month that a rule names. */
static double day_by_rule(MonthDay rule, int64_t month_index) {
    bool last = rule.ordinal == MONTH_DAY_LAST;
    double step = last ? -DAY : DAY;
    double day = instant_in_month(month_index, last ? LAST_DAY : 1) - step;
    int weekday = calendar_weekday(day);
    for (int left = last ? 1 : rule.ordinal; left > 0;) {
        day += step;
        weekday = (weekday + (last ? 6 : 1)) % 7;
        left -= (int)(rule.weekdays >> weekday & 1);
    }
    return day;
}

/* A holiday may move one row in five. */
static bool keeps_to(MonthDay rule, const double *times, size_t count) {
    size_t moved = 0;
    for (size_t row = 0; row < count && 5 * moved <= count; row++) {
        double day = day_by_rule(rule, calendar_month_index(calendar_date(times[row])));
        moved += times[row] < day || times[row] >= day + DAY;
    }
    return 5 * moved <= count;
}

MonthDay month_day_of(const double *times, size_t count) {
    int first_day = calendar_date(times[0]).day;
    bool same_day = true;
    bool month_ends = true;
    for (size_t row = 0; row < count && (same_day || month_ends); row++) {
        Date date = calendar_date(times[row]);
        same_day &= date.day == first_day;
        month_ends &= date.day == calendar_month_length(date.year, date.month);
    }
    if (month_ends) {
        return (MonthDay){EVERY_DAY, MONTH_DAY_LAST};
    }
    if (same_day || count < FEWEST_ROWS) {
        return (MonthDay){0};
    }
    const unsigned counted[] = {WORKING_DAYS, 1U << calendar_weekday(times[0]),
                                1U << calendar_weekday(times[count - 1])};
    for (size_t i = 0; i < sizeof counted / sizeof *counted; i++) {
        for (int ordinal = MONTH_DAY_LAST; ordinal < LATEST_ORDINAL; ordinal++) {
            MonthDay rule = {counted[i], ordinal};
            if (ordinal != 0 && keeps_to(rule, times, count)) {
                return rule;
            }
        }
    }
    return (MonthDay){0};
}

double month_day_advance(MonthDay rule, double from, int64_t months) {
    Date date = calendar_date(from);
    int64_t month = calendar_month_index(date) + months;
    double day = rule.ordinal ? day_by_rule(rule, month) : instant_in_month(month, date.day);
    return day + calendar_clock(from);
}

static double part_instant(const MonthParts *parts, int64_t index) {
    int64_t month = floor_divide(index, parts->count);
    return instant_in_month(month, parts->days[index - month * parts->count]);
}

int64_t month_parts_index(const MonthParts *parts, double time) {
    double day = time - calendar_clock(time);
    int64_t first = calendar_month_index(calendar_date(time)) * parts->count;
    int64_t nearest = first - 1;
    for (int64_t index = first; index <= first + parts->count; index++) {
        if (fabs(part_instant(parts, index) - day) < fabs(part_instant(parts, nearest) - day)) {
            nearest = index;
        }
    }
    return nearest;
}

double month_parts_advance(const MonthParts *parts, double from, size_t steps) {
    return part_instant(parts, month_parts_index(parts, from) + (int64_t)steps) +
           calendar_clock(from);
}

/* Sets the days with the most rows, and returns how many rows they have. */
static size_t take_commonest_days(const double *times, size_t count, MonthParts *parts) {
    size_t rows_on[LAST_DAY + 1] = {0};
    for (size_t row = 0; row < count; row++) {
        Date date = calendar_date(times[row]);
        bool last = date.day == calendar_month_length(date.year, date.month);
        rows_on[last ? LAST_DAY : date.day]++;
    }
    size_t rows = 0;
    for (int taken = 0; taken < parts->count; taken++) {
        int best = 1;
        for (int day = 2; day <= LAST_DAY; day++) {
            best = rows_on[day] > rows_on[best] ? day : best;
        }
        rows += rows_on[best];
        rows_on[best] = 0;
        int place = taken;
        for (; place > 0 && parts->days[place - 1] > best; place--) {
            parts->days[place] = parts->days[place - 1];
        }
        parts->days[place] = best;
    }
    return rows;
}

bool month_parts_find(const double *times, size_t count, MonthParts *parts) {
    if (count < FEWEST_ROWS || 5 * take_commonest_days(times, count, parts) < 3 * count) {
        return false;
    }
    for (size_t row = 0; row < count; row++) {
        if (fabs(month_parts_advance(parts, times[row], 0) - times[row]) > FURTHEST_MOVE * DAY) {
            return false;
        }
    }
    return true;
}
