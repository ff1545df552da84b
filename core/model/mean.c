#include "core/model/mean.h"

#include <math.h>

static const double SAME_FREQUENCY = 1e-12;

static void append(ArfTerm term, ArfTerm *terms, size_t *count) {
    if (terms) {
        terms[*count] = term;
    }
    ++*count;
}

size_t arf_harmonics(const ArfSettings *settings, size_t period) {
    const ArfSeason *season = &settings->season;
    if (season->harmonics[period] >= 0) {
        return (size_t)season->harmonics[period];
    }
    if (period == 0 && arf_is_seasonal(&settings->model)) {
        return 0;
    }
    return (size_t)fmin(floor(season->periods[period] / 2), ARF_DEFAULT_HARMONICS);
}

bool arf_harmonic_is_new(const ArfSettings *settings, size_t period, size_t harmonic) {
    const double *periods = settings->season.periods;
    for (size_t other = 0; other <= period; other++) {
        const double same = (double)harmonic * periods[other] / periods[period];
        const bool differenced = other == 0 && settings->model.seasonal_differences > 0;
        const bool there =
            differenced || (other < period && same < (double)arf_harmonics(settings, other) + 0.5);
        if (there && fabs(same - round(same)) < SAME_FREQUENCY * same) {
            return false;
        }
    }
    return true;
}

static void append_season(const ArfSettings *settings, ArfTerm *terms, size_t *count) {
    for (size_t i = 0; i < settings->season.count; i++) {
        const double period = settings->season.periods[i];
        for (size_t j = 1; j <= arf_harmonics(settings, i); j++) {
            if (!arf_harmonic_is_new(settings, i, j)) {
                continue;
            }
            append((ArfTerm){ARF_COSINE, j, period}, terms, count);
            if (2 * (double)j != period) { /* That sine is zero at every whole time. */
                append((ArfTerm){ARF_SINE, j, period}, terms, count);
            }
        }
    }
}

/* Monday has the intercept's level. */
static void append_week(const ArfSeason *season, double day, ArfTerm *terms, size_t *count) {
    for (size_t weekday = 1; season->weekdays && weekday < DAYS_PER_WEEK; weekday++) {
        append((ArfTerm){ARF_WEEKDAY, weekday, DAYS_PER_WEEK * day}, terms, count);
    }
    for (size_t j = 1; j <= (size_t)season->weekend_harmonics; j++) {
        append((ArfTerm){ARF_WEEKEND_COSINE, j, day}, terms, count);
        if (2 * (double)j != day) {
            append((ArfTerm){ARF_WEEKEND_SINE, j, day}, terms, count);
        }
    }
}

size_t arf_mean_terms(const ArfSettings *settings, const ArfSeries *series, ArfTerm *terms) {
    size_t count = 0;
    append_season(settings, terms, &count);
    append_week(&settings->season, series->calendar.day, terms, &count);
    for (size_t j = 0; j < series->regressor_count; j++) {
        append((ArfTerm){.kind = ARF_REGRESSOR, .index = j}, terms, &count);
    }
    for (size_t j = 0; j < series->shift_count; j++) {
        append((ArfTerm){.kind = ARF_SHIFT, .index = series->shifts[j]}, terms, &count);
    }
    return count;
}

double term_value(ArfTerm term, ArfCalendar calendar, size_t t) {
    if (term.kind == ARF_SHIFT) {
        return t >= term.index;
    }
    if (term.kind == ARF_WEEKDAY) {
        return weekday_at(calendar, t) == term.index;
    }
    if ((term.kind == ARF_WEEKEND_COSINE || term.kind == ARF_WEEKEND_SINE) &&
        weekday_at(calendar, t) < SATURDAY) {
        return 0;
    }
    const double angle = 2 * M_PI * fmod((double)(term.index * (t + 1)), term.period) / term.period;
    return term.kind == ARF_SINE || term.kind == ARF_WEEKEND_SINE ? sin(angle) : cos(angle);
}
