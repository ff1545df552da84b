#include "core/detect/exact_pattern.h"

#include <math.h>
#include <stdint.h>

/* The values that must agree with an earlier one, beside those that set the pattern. */
enum { LEAST_REPEATS = 8 };
/* Of the largest value: what rounding to binary leaves of a pattern that is exact in decimals. */
static const double ROUNDING = 1e-14;

/* Each value is compared with the last at its phase, so a series without the pattern fails at once.
 */
static bool has_period(const ArfSeries *series, size_t period, double tolerance,
                       ExactPattern *pattern) {
    double rise = 0;
    double run = 0;
    size_t repeats = 0;
    size_t phases = 0;
    for (size_t t = 0; t < series->n; t++) {
        size_t *anchor = &pattern->anchors[t % period];
        *anchor = t < period ? SIZE_MAX : *anchor;
        const double value = series_value(series, t);
        if (isnan(value)) {
            continue;
        }
        if (*anchor == SIZE_MAX) {
            phases++;
        } else {
            const double change = value - series->values[*anchor];
            const double distance = (double)(t - *anchor);
            if (run > 0 &&
                fabs(change - rise / run * distance) > tolerance * (1 + distance / run)) {
                return false;
            }
            rise += change;
            run += distance;
            repeats++;
        }
        *anchor = t;
    }
    pattern->slope = rise / run;
    return phases == period && repeats > LEAST_REPEATS && 4 * repeats >= 3 * period;
}

void exact_pattern_find(const ArfSeries *series, ExactPattern *pattern) {
    double largest = 0;
    for (size_t t = 0; t < series->n; t++) {
        largest = fabs(series->values[t]) > largest ? fabs(series->values[t]) : largest;
    }
    for (size_t period = 1; period <= ARF_MAX_WHOLE_PERIOD && 2 * period <= series->n; period++) {
        if (has_period(series, period, ROUNDING * largest, pattern) && isfinite(pattern->slope)) {
            pattern->period = period;
            return;
        }
    }
    pattern->period = 0;
}

double exact_pattern_value(const ExactPattern *pattern, const ArfSeries *series, size_t t) {
    const size_t anchor = pattern->anchors[t % pattern->period];
    return series->values[anchor] + pattern->slope * ((double)t - (double)anchor);
}
