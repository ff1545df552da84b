#include "api/input/time/cycles.h"

#include <math.h>

enum { FIRST_YEAR = 1000, LAST_YEAR = 3000 };

static const double DAYS_IN_YEAR = 365.25;
/* Decimal years are often printed with few digits, so their step is this rough. */
static const double ROUGH_STEP = 0.01;

static double steps_in_decimal_year(const Timeline *timeline) {
    double first = timeline->times[0];
    double steps = (double)(timeline->count - 1) / (timeline->times[timeline->count - 1] - first);
    bool years = first >= FIRST_YEAR && first < LAST_YEAR;
    return years && fabs(steps - round(steps)) < ROUGH_STEP * steps ? round(steps) : 0;
}

void cycles_of(const Timeline *timeline, double periods[CYCLE_COUNT]) {
    for (size_t i = 0; i < CYCLE_COUNT; i++) {
        periods[i] = 0;
    }
    if (!timeline || timeline->count < 2) {
        return;
    }
    const Spacing *spacing = &timeline->spacing;
    if (timeline_scale(timeline) == SCALE_NUMBER) {
        periods[CYCLE_YEAR] = steps_in_decimal_year(timeline);
    } else if (spacing->kind == SPACING_MONTHS) {
        periods[CYCLE_YEAR] = 12 / spacing->step;
    } else if (spacing->kind == SPACING_MONTH_PARTS) {
        periods[CYCLE_YEAR] = 12 * spacing->month_parts.count;
    } else if (spacing->kind == SPACING_TRADING_DAYS || spacing->kind == SPACING_OPENING_HOURS) {
        periods[CYCLE_DAY] = (double)timetable_day_steps(&spacing->timetable);
        periods[CYCLE_WEEK] = (double)spacing->timetable.week_steps;
    } else if (spacing->kind == SPACING_FIXED) {
        periods[CYCLE_DAY] = DAY / spacing->step;
        periods[CYCLE_WEEK] = 7 * DAY / spacing->step;
        periods[CYCLE_YEAR] = DAYS_IN_YEAR * DAY / spacing->step;
        periods[CYCLE_HOUR] = spacing->step <= 15 * MINUTE ? HOUR / spacing->step : 0;
    }
    if (periods[CYCLE_DAY] == periods[CYCLE_WEEK]) { /* It opens on one day of the week. */
        periods[CYCLE_DAY] = 0;
    }
}

size_t cycles_suggest(const InputSeries *series, double periods[CYCLE_COUNT]) {
    double all[CYCLE_COUNT];
    size_t count = 0;
    cycles_of(series->times, all);
    for (size_t i = 0; i < CYCLE_COUNT; i++) {
        if (all[i] >= 2 && 2 * all[i] <= (double)series->data.n) {
            periods[count++] = all[i];
        }
    }
    return count;
}

const char *cycle_adjective(const InputSeries *series, double period) {
    static const char *const ADJECTIVES[CYCLE_COUNT] = {"daily", "weekly", "yearly", "hourly"};
    double all[CYCLE_COUNT];
    cycles_of(series->times, all);
    for (size_t i = 0; i < CYCLE_COUNT; i++) {
        if (all[i] > 0 && all[i] == period) {
            return ADJECTIVES[i];
        }
    }
    return NULL;
}

ArfCalendar cycles_calendar(const InputSeries *series) {
    const Timeline *timeline = series->times;
    if (!timeline || timeline->count < 2 || timeline->style != STYLE_DATE_TIME ||
        timeline->spacing.kind != SPACING_FIXED || 2 * timeline->spacing.step > DAY) {
        return (ArfCalendar){0};
    }
    const double step = timeline->spacing.step;
    const double first = timeline_local(timeline, timeline->times[series->trimmed_start]);
    const double midnight = floor(first / DAY) * DAY;
    return (ArfCalendar){DAY / step, (calendar_weekday(first) * DAY + first - midnight) / step};
}
