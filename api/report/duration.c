#include "api/report/duration.h"

#include <math.h>

#include "api/input/time/calendar.h"
#include "api/input/time/timeline.h"

enum { FIRST_YEAR = 1000, LAST_YEAR = 3000 };

static const double SECONDS_IN_YEAR = 365.25 * 86400;

/* The mean step in seconds, or NaN where the times have no known unit. */
static double step_seconds(const InputSeries *series) {
    const Timeline *timeline = series->times;
    if (!timeline || timeline->count < 2) {
        return NAN;
    }
    const double first = timeline->times[0];
    const double step =
        (timeline->times[timeline->count - 1] - first) / (double)(timeline->count - 1);
    if (timeline_scale(timeline) != SCALE_NUMBER) {
        return step / SECOND;
    }
    return first >= FIRST_YEAR && first < LAST_YEAR && step <= 1 ? step * SECONDS_IN_YEAR : NAN;
}

typedef struct {
    const char *name;
    double seconds;
} Unit;

enum { YEAR_UNIT, DAY_UNIT = 3, HOUR_UNIT, UNIT_COUNT = 7 };

static const Unit UNITS[UNIT_COUNT] = {{"year", 365.25 * 86400},
                                       {"month", 30.4375 * 86400},
                                       {"week", 7 * 86400},
                                       {"day", 86400},
                                       {"hour", 3600},
                                       {"minute", 60},
                                       {"second", 1}};

typedef struct {
    const char *unit;
    double count;
} Duration;

/* The unit is the longest of which there are at least two, but none shorter than the step. */
static Duration duration_of(const InputSeries *series, double steps) {
    const double step = step_seconds(series);
    for (size_t i = 0; step >= 1 && i < UNIT_COUNT; i++) {
        if (steps * step >= 1.99 * UNITS[i].seconds || step >= 0.9 * UNITS[i].seconds) {
            return (Duration){UNITS[i].name, round(steps * step / UNITS[i].seconds)};
        }
    }
    return (Duration){"step", steps};
}

void duration_write(Buffer *out, const InputSeries *series, double steps) {
    const Duration duration = duration_of(series, steps);
    buffer_printf(out, "%.0f %s%s", duration.count, duration.unit, duration.count == 1 ? "" : "s");
}

void duration_range_write(Buffer *out, const InputSeries *series, double from, double to) {
    const Duration shortest = duration_of(series, from);
    const Duration longest = duration_of(series, to);
    if (shortest.unit != longest.unit) {
        duration_write(out, series, from);
        buffer_text(out, " to ");
    } else if (shortest.count != longest.count) {
        buffer_printf(out, "%.0f to ", shortest.count);
    }
    duration_write(out, series, to);
}

/* Months and years differ in length, so their mean step only comes near a whole number of them. */
RateUnit rate_unit(const InputSeries *series) {
    const double step = step_seconds(series);
    if (!(step > 0)) {
        return (RateUnit){NULL, NAN};
    }
    if (timeline_scale(series->times) != SCALE_NUMBER &&
        series->times->spacing.kind == SPACING_MONTHS) {
        return (RateUnit){UNITS[YEAR_UNIT].name, 12 / series->times->spacing.step};
    }
    const Unit unit = UNITS[step >= 0.9 * UNITS[DAY_UNIT].seconds ? YEAR_UNIT
                            : step >= 60                          ? DAY_UNIT
                                                                  : HOUR_UNIT];
    return (RateUnit){unit.name, unit.seconds / step};
}
