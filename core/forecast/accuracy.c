#include "core/forecast/accuracy.h"

#include <math.h>

#include "core/results/automatic.h"

static double naive_scale(const ArfSeries *series, size_t period) {
    double sum = 0;
    double count = 0;
    for (size_t t = period; t < series->n; t++) {
        const double error = fabs(series_value(series, t) - series_value(series, t - period));
        sum += isnan(error) ? 0 : error;
        count += !isnan(error);
    }
    return sum > 0 ? sum / count : NAN;
}

/* The last value that was observed at the same place in the season as index t. */
static double naive_forecast(const ArfSeries *series, size_t period, size_t t) {
    t -= (t - series->n) / period * period;
    while (t >= period && (t >= series->n || isnan(series_value(series, t)))) {
        t -= period;
    }
    return series_value(series, t);
}

static void try_period(const ArfSeries *series, double period, Baseline *best) {
    if (round(period) < 1 || round(period) >= (double)series->n) {
        return;
    }
    const Baseline tried = {(size_t)round(period), naive_scale(series, (size_t)round(period))};
    if (best->period == 0 || tried.scale < best->scale) {
        *best = tried;
    }
}

Baseline baseline_choose(const ArfSeries *fitted, const ArfSettings *request, const ArfFit *fit) {
    const ArfSeason *season =
        fit->automatic ? &fit->automatic->candidates[0].settings.season : &request->season;
    Baseline best = {0};
    for (size_t i = 0; i < request->season.count; i++) {
        try_period(fitted, request->season.periods[i], &best);
    }
    if (request->season.count == 0 && fitted->period_count > 0) {
        try_period(fitted, fitted->periods[0], &best);
    }
    for (size_t i = 0; i < season->count; i++) {
        try_period(fitted, season->periods[i], &best);
    }
    if (season->weekdays || season->weekend_harmonics > 0) {
        try_period(fitted, DAYS_PER_WEEK * fitted->calendar.day, &best);
    }
    return best.period > 0 ? best : (Baseline){1, naive_scale(fitted, 1)};
}

AccuracySums accuracy_at(const ArfSeries *whole, size_t fitted, size_t t, Baseline baseline,
                         ArfEstimate forecast, double level) {
    const double held = series_value(whole, t);
    if (isnan(held)) {
        return (AccuracySums){0};
    }
    ArfSeries past = *whole;
    past.n = fitted;
    const double error = fabs(held - forecast.estimate);
    const double outside = fmax(fmax(forecast.lower - held, held - forecast.upper), 0);
    return (AccuracySums){
        .count = 1,
        .absolute = error,
        .root_squares = error,
        .symmetric = error > 0 ? 200 * error / (fabs(held) + fabs(forecast.estimate)) : 0,
        .covered = outside == 0,
        .interval = forecast.upper - forecast.lower + 2 / (1 - level) * outside,
        .scaled = error / baseline.scale,
        .naive_scaled = fabs(held - naive_forecast(&past, baseline.period, t)) / baseline.scale};
}

void accuracy_join(AccuracySums *sums, const AccuracySums *more) {
    sums->count += more->count;
    sums->absolute += more->absolute;
    sums->root_squares = hypot(sums->root_squares, more->root_squares);
    sums->symmetric += more->symmetric;
    sums->covered += more->covered;
    sums->interval += more->interval;
    sums->scaled += more->scaled;
    sums->naive_scaled += more->naive_scaled;
}

ArfAccuracy arf_accuracy(const AccuracySums *sums) {
    const double count = (double)sums->count;
    return (ArfAccuracy){sums->absolute / count,     sums->root_squares / sqrt(count),
                         sums->symmetric / count,    sums->scaled / count,
                         sums->naive_scaled / count, sums->covered / count,
                         sums->interval / count};
}
