#include "core/forecast/accuracy.h"

#include <math.h>

/* The one that is named, or else the one that the time step suggests. It never depends on what an
 * automatic fit finds, so that models can be compared. */
static size_t naive_period(const ArfSeries *series, const ArfSettings *settings) {
    const double period = settings->season.count > 0 ? settings->season.periods[0]
                          : series->period_count > 0 ? series->periods[0]
                                                     : 1;
    return round(period) < (double)series->n ? (size_t)round(period) : 1;
}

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

ArfAccuracy accuracy_of(const ArfSeries *whole, size_t fitted, size_t skip,
                        const ArfSettings *settings, ForecastBand band) {
    ArfSeries past = *whole;
    past.n = fitted;
    ArfAccuracy sums = {.period = naive_period(&past, settings)};
    for (size_t h = 0, t = fitted + skip; h < band.horizon && t < whole->n; h++, t++) {
        const double held = series_value(whole, t);
        if (isnan(held)) {
            continue;
        }
        const double error = fabs(held - band.median[h]);
        sums.count++;
        sums.mae += error;
        sums.rmse = hypot(sums.rmse, error);
        sums.smape += error > 0 ? 200 * error / (fabs(held) + fabs(band.median[h])) : 0;
        sums.naive_mase += fabs(held - naive_forecast(&past, sums.period, t));
        sums.coverage += band.lower[h] <= held && held <= band.upper[h];
    }
    const double size = (double)sums.count;
    const double scale = size * naive_scale(&past, sums.period);
    return (ArfAccuracy){
        sums.count,        sums.period,      sums.mae / size,         sums.rmse / sqrt(size),
        sums.smape / size, sums.mae / scale, sums.naive_mase / scale, sums.coverage / size};
}
