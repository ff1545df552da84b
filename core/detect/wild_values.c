#include "core/detect/wild_values.h"

#include <math.h>

#include "core/detect/thresholds.h"
#include "core/results/checks.h"

enum { KEPT = MAX_WILD_VALUES + 1 };

/* The indexes of the highest values of side * x, highest first. */
typedef struct {
    size_t count;
    size_t at[KEPT];
} Extremes;

static Extremes find_extremes(const double *x, size_t n, double side) {
    Extremes extremes = {0};
    for (size_t t = 0; t < n; t++) {
        if (isnan(x[t]) ||
            (extremes.count == KEPT && side * x[t] <= side * x[extremes.at[KEPT - 1]])) {
            continue;
        }
        size_t place = extremes.count < KEPT ? extremes.count++ : KEPT - 1;
        for (; place > 0 && side * x[extremes.at[place - 1]] < side * x[t]; place--) {
            extremes.at[place] = extremes.at[place - 1];
        }
        extremes.at[place] = t;
    }
    return extremes;
}

/* Neighbours are a burst or a new level. Values of one size, spread over the series, are a season.
 */
static bool are_accidents(const double *x, size_t n, const size_t *indexes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            const double distance = fabs((double)indexes[i] - (double)indexes[j]);
            const double ratio = x[indexes[i]] / x[indexes[j]];
            if (distance == 1 ||
                (distance * (double)(count + 1) > (double)n && ratio > 0.5 && ratio < 2)) {
                return false;
            }
        }
    }
    return true;
}

size_t wild_values_find(const double *values, size_t n, size_t indexes[MAX_WILD_VALUES]) {
    const Extremes high = find_extremes(values, n, 1);
    const Extremes low = find_extremes(values, n, -1);
    for (size_t count = MAX_WILD_VALUES; count > 0; count--) {
        for (size_t above = 0;
             above <= count && n >= VALUES_BY_WILD_VALUE * count && high.count == KEPT; above++) {
            const size_t below = count - above;
            const double top = values[high.at[above]];
            const double bottom = values[low.at[below]];
            const double margin = WILD_RANGES * (top - bottom);
            for (size_t i = 0; i < count; i++) {
                indexes[i] = i < above ? high.at[i] : low.at[i - above];
            }
            if (margin > 0 && (above == 0 || values[high.at[above - 1]] > top + margin) &&
                (below == 0 || values[low.at[below - 1]] < bottom - margin) &&
                are_accidents(values, n, indexes, count)) {
                return count;
            }
        }
    }
    return 0;
}

/* Boyer and Moore's vote finds the only value that could be the usual one. */
bool is_nearly_constant(const ArfSeries *series) {
    double usual = NAN;
    size_t lead = 0;
    size_t observed = 0;
    for (size_t t = 0; t < series->n; t++) {
        const double value = series_value(series, t);
        if (!isnan(value)) {
            usual = lead == 0 ? value : usual;
            lead = value == usual ? lead + 1 : lead - 1;
            observed++;
        }
    }
    size_t others = 0;
    size_t run = 0;
    for (size_t t = 0; t < series->n && run < SHORTEST_LEVEL; t++) {
        const bool other = fabs(series_value(series, t) - usual) > 0;
        others += other;
        run = other ? run + 1 : 0;
    }
    return others > 0 && run < SHORTEST_LEVEL && others <= MOST_UNUSUAL_VALUES &&
           (others == 1 || others * ARF_OUTLIER_RARITY <= observed);
}
