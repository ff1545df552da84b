/* A line must stand out from the whole periodogram and from its own neighbourhood, so that the
 * broad peak of a stochastic cycle does not pass for one. Heights are in units of that background:
 * with no season each is exponential with a mean of 1, and twice it is a chi-squared. */
#include "core/detect/periods.h"

#include <math.h>
#include <stdlib.h>

#include "core/detect/harmonic.h"
#include "core/detect/thresholds.h"
#include "core/math/periodogram.h"
#include "core/math/special.h"
#include "core/math/vector.h"

enum {
    NEIGHBOURS = 20,    /* On each side of a line. */
    LEAST_CYCLES = 2,   /* Of a fixed season, as a fit requires. */
    LEAST_REPEATS = 4,  /* Of a seasonal lag. */
    MOST_OVERTONE = 12, /* The tallest line is taken to be at most this harmonic of its period. */
    MOST_DECIMALS = 8,
    SHORTEST_LAG = 3, /* Of a season. Those below it belong to AR and MA terms. */
    CELLS = 2048      /* The periodogram is summed into so many to give the autocorrelations. */
};

typedef struct {
    const ResidualSeries *residuals;
    PaddedPeriodogram periodogram;
    const ArfControl *control;
    double squares;
    double mean; /* Of the ordinates. */
} Lines;

static double background(const Lines *lines, size_t place) {
    const size_t from = place - size_min(place - 1, NEIGHBOURS);
    const size_t count = size_min(place + NEIGHBOURS, lines->periodogram.size / 2) - from + 1;
    double near[2 * NEIGHBOURS + 1];
    vector_copy(lines->periodogram.power + from, count, near);
    vector_sort(near, count);
    return fmax(near[count / 2] / M_LN2, lines->mean);
}

static double height_at(const Lines *lines, double frequency) {
    const PaddedPeriodogram *periodogram = &lines->periodogram;
    const size_t below = size_min((size_t)(frequency / (2 * M_PI) * (double)periodogram->size),
                                  periodogram->size / 2 - 1);
    const double rough = fmax(periodogram->power[below], periodogram->power[below + 1]);
    if (rough < LEAST_ORDINATE * lines->mean || arf_should_stop(lines->control)) {
        return fmin(rough / lines->mean, 1);
    }
    const ResidualSeries *residuals = lines->residuals;
    const double power = harmonic_fit(residuals, frequency).explained / 2 *
                         (double)residuals->count / (double)residuals->n;
    return power / background(lines, below + 1);
}

/* With the number of harmonics that gives the most. */
static PeriodEvidence test_period(const Lines *lines, double period) {
    const int most = (int)fmin(floor(period / 2), ARF_MAX_HARMONICS);
    PeriodEvidence best = {{period, 1}, 0, 0, false};
    double total = 0;
    for (int k = 1; k <= most; k++) {
        total += 2 * (height_at(lines, 2 * M_PI * k / period) - HARMONIC_COST);
        if (total > best.statistic) {
            best.statistic = total;
            best.season.harmonics = k;
        }
    }
    return best;
}

static double explained_at(double frequency, void *argument) {
    const Lines *lines = argument;
    return harmonic_fit(lines->residuals, fmin(frequency, M_PI)).explained;
}

/* Parabolas through ever closer points. The first three lie within the line's main lobe. */
static double refine_frequency(Lines *lines, double frequency) {
    static const double STEPS[] = {0.4, 0.1, 0.01}; /* In Fourier frequencies. */
    for (size_t i = 0; i < sizeof STEPS / sizeof *STEPS; i++) {
        const double step = STEPS[i] * 2 * M_PI / (double)lines->residuals->n;
        const double below = explained_at(frequency - step, lines);
        const double above = explained_at(frequency + step, lines);
        const double curvature = below + above - 2 * explained_at(frequency, lines);
        const double move = curvature < 0 ? (below - above) / (2 * curvature) : above - below;
        frequency = fmin(frequency + step * clamp(move, -2, 2), M_PI);
    }
    return frequency;
}

/* The period with the fewest decimals of which the line can be this harmonic. */
static double round_period(Lines *lines, double frequency, int harmonic) {
    const double period = 2 * M_PI * harmonic / frequency;
    const double best = explained_at(frequency, lines);
    const double variance = (lines->squares - best) / (double)lines->residuals->count;
    double power_of_ten = 1;
    for (int decimals = 0; decimals < MOST_DECIMALS; decimals++, power_of_ten *= 10) {
        const double rounded = round(period * power_of_ten) / power_of_ten;
        if (LEAST_CYCLES * rounded <= (double)lines->residuals->n &&
            explained_at(2 * M_PI * harmonic / rounded, lines) > best - ROUNDING_LOSS * variance) {
            return rounded;
        }
    }
    return period;
}

static PeriodEvidence tallest_line(Lines *lines, double surcharge) {
    const size_t n = lines->residuals->n;
    const size_t size = lines->periodogram.size;
    const double *power = lines->periodogram.power;
    size_t place = size / 2;
    for (size_t j = (LEAST_CYCLES * size + n - 1) / n; j < size / 2; j++) {
        place = power[j] > power[place] ? j : place;
    }
    double frequency = 2 * M_PI * (double)place / (double)size;
    PeriodEvidence line = {{2 * M_PI / frequency, 1},
                           2 * power[place] / lines->mean,
                           2 * log((double)n) + SEARCHED_LINE + surcharge,
                           false};
    /* Between two ordinates, a line shows at no less than 0.4 of its height. */
    if (line.statistic < 0.7 * line.critical_value) {
        return line;
    }
    frequency = refine_frequency(lines, frequency);
    line.statistic =
        frequency * (double)n > 2 * M_PI * LEAST_CYCLES ? 2 * height_at(lines, frequency) : 0;
    if (line.statistic <= line.critical_value) {
        return line;
    }
    int overtone = 1;
    double most = 0;
    for (int k = 1; k <= MOST_OVERTONE && LEAST_CYCLES * (2 * M_PI * k / frequency) <= (double)n;
         k++) {
        const double statistic = test_period(lines, 2 * M_PI * k / frequency).statistic;
        if (statistic > most + (k > 1 ? EXPECTED_LINES : 0)) {
            most = statistic;
            overtone = k;
        }
    }
    line.season = test_period(lines, round_period(lines, frequency, overtone)).season;
    return line;
}

static bool is_significant(PeriodEvidence evidence) {
    return evidence.statistic > evidence.critical_value;
}

PeriodEvidence period_of_lines(const ResidualSeries *residuals, PaddedPeriodogram periodogram,
                               const PeriodSearch *search) {
    const double squares = residual_squares(residuals);
    Lines lines = {residuals, periodogram, search->control, squares,
                   squares / (double)residuals->n};
    for (size_t i = 0; i < search->count; i++) {
        if (LEAST_CYCLES * search->expected[i] > (double)residuals->n) {
            continue;
        }
        PeriodEvidence evidence = test_period(&lines, search->expected[i]);
        evidence.critical_value = EXPECTED_LINES + search->surcharge;
        evidence.expected = true;
        if (is_significant(evidence)) {
            return evidence;
        }
    }
    return tallest_line(&lines, search->surcharge);
}

void season_remove(ResidualSeries *residuals, ArfCycle season, const ArfControl *control) {
    for (int k = 1; k <= season.harmonics && !arf_should_stop(control); k++) {
        harmonic_remove(residuals, harmonic_fit(residuals, 2 * M_PI * k / season.period));
    }
}

ArfStatus periods_find(ResidualSeries *residuals, const PeriodSearch *search, size_t capacity,
                       ArfCycle *found, size_t *count) {
    for (*count = 0; *count < capacity; ++*count) {
        PaddedPeriodogram periodogram;
        periodogram.power = periodogram_padded(residuals->values, residuals->n, &periodogram.size);
        if (!periodogram.power) {
            return ARF_NO_MEMORY;
        }
        const PeriodEvidence evidence = period_of_lines(residuals, periodogram, search);
        free(periodogram.power);
        if (!is_significant(evidence)) {
            break;
        }
        found[*count] = evidence.season;
        season_remove(residuals, evidence.season, search->control);
    }
    return arf_should_stop(search->control) ? ARF_STOPPED : ARF_OK;
}

double residual_correlation(const ResidualSeries *residuals, size_t lag) {
    return vector_dot(residuals->values, residuals->values + lag, residuals->n - lag) /
           residual_squares(residuals);
}

static PeriodEvidence test_lag(const ResidualSeries *residuals, size_t lag, double critical_value,
                               bool expected) {
    const double r = residual_correlation(residuals, lag);
    PeriodEvidence evidence = {
        {(double)lag, 0}, -(double)residuals->count * log1p(-r * r), critical_value, expected};
    if (is_significant(evidence) &&
        fabs(r) < LAG_PROMINENCE * fmax(fabs(residual_correlation(residuals, lag - 1)),
                                        fabs(residual_correlation(residuals, lag + 1)))) {
        evidence.statistic = 0;
    }
    return evidence;
}

/* The transform of the periodogram gives the autocovariances. 0 if memory is short. */
static size_t most_correlated_lag(PaddedPeriodogram periodogram, size_t longest) {
    const size_t count = size_min(periodogram.size, CELLS);
    const size_t width = periodogram.size / count;
    double cells[CELLS];
    cells[0] = cells[count / 2] = vector_sum(periodogram.power, width);
    for (size_t j = 1; j < count / 2; j++) {
        const double *first = periodogram.power + j * width - width / 2;
        cells[j] = cells[count - j] = width > 1 ? vector_sum(first, width) : *first;
    }
    size_t size = 0;
    double *squared = periodogram_padded(cells, count, &size);
    size_t best = squared ? SHORTEST_LAG : 0;
    for (size_t lag = SHORTEST_LAG; squared && lag <= longest; lag++) {
        best = squared[lag] > squared[best] ? lag : best;
    }
    free(squared);
    return best;
}

bool period_of_correlation(const ResidualSeries *residuals, PaddedPeriodogram periodogram,
                           const PeriodSearch *search, PeriodEvidence *evidence) {
    const size_t longest = residuals->n / LEAST_REPEATS;
    for (size_t i = 0; i < search->count; i++) {
        const double period = search->expected[i];
        if (period == floor(period) && period >= SHORTEST_LAG && period <= (double)longest) {
            *evidence = test_lag(residuals, (size_t)period, EXPECTED_LAG + search->surcharge, true);
            if (is_significant(*evidence)) {
                return true;
            }
        }
    }
    const size_t searched = size_min(longest, CELLS / 4);
    const size_t lag = most_correlated_lag(periodogram, searched);
    *evidence = test_lag(residuals, size_max(lag, SHORTEST_LAG),
                         2 * log((double)searched) + SEARCHED_LAG + search->surcharge, false);
    return lag > 0;
}
