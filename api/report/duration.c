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

/* The unit is the longest of which there are at least two, but none shorter than the step. */
void duration_write(Buffer *out, const InputSeries *series, double steps) {
    static const struct {
        const char *name;
        double seconds;
    } UNITS[] = {{"year", 365.25 * 86400},
                 {"month", 30.4375 * 86400},
                 {"week", 7 * 86400},
                 {"day", 86400},
                 {"hour", 3600},
                 {"minute", 60},
                 {"second", 1}};
    const double step = step_seconds(series);
    const char *unit = "step";
    double count = steps;
    for (size_t i = 0; step >= 1 && i < sizeof UNITS / sizeof *UNITS; i++) {
        if (steps * step >= 1.99 * UNITS[i].seconds || step >= 0.9 * UNITS[i].seconds) {
            unit = UNITS[i].name;
            count = round(steps * step / UNITS[i].seconds);
            break;
        }
    }
    buffer_printf(out, "%.0f %s%s", count, unit, count == 1 ? "" : "s");
}
