#include "core/detect/residual_series.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/filter.h"
#include "core/math/polynomial.h"
#include "core/math/vector.h"
#include "core/model/spectral.h"

VECTORIZED bool residual_series_init(ResidualSeries *series, const double *residuals, size_t n) {
    *series = (ResidualSeries){.n = n, .values = vector_new(n), .present = vector_new(n)};
    double *values = series->values;
    double *present = series->present;
    if (!values || !present) {
        return false;
    }
    for (size_t t = 0; t < n; t++) {
        present[t] = isnan(residuals[t]) ? 0 : 1;
        values[t] = isnan(residuals[t]) ? 0 : residuals[t];
    }
    const double count = vector_sum(present, n);
    series->scale = sqrt(residual_squares(series) / count);
    if (isnormal(series->scale)) {
        series->count = (size_t)count;
        vector_scale(1 / series->scale, n, values);
    }
    return true;
}

void residual_series_free(ResidualSeries *series) {
    free(series->values);
    free(series->present);
    *series = (ResidualSeries){0};
}

double residual_squares(const ResidualSeries *series) {
    return vector_dot(series->values, series->values, series->n);
}

/* Added noise stands as the MA term that lifts the spectrum as much at the highest frequency. A
 * filter that is not quite right costs the checks some power, but gives no false alarms. */
static void whiten_short_run(const Process *process, size_t n, double *x) {
    const double one = 1;
    polynomial_add_lagged(process->seasonal_lag > 0, &process->seasonal_lag, &one, -1, false, n, x);
    polynomial_add_lagged(process->p, process->ar_lags, process->ar, -1, false, n, x);
    polynomial_add_lagged(process->q, process->ma_lags, process->ma, -1, true, n, x);
    if (process->noise > 0) {
        Process signal = *process;
        signal.noise = 0;
        const double lift = sqrt(1 + process->noise / process_spectrum(&signal, M_PI));
        polynomial_add_lagged(1, &(int){1}, &(double){(lift - 1) / (lift + 1)}, 1, true, n, x);
    }
}

void whitened_impulse(const Process *process, int sums, size_t n, double *x) {
    const double exponent = process->d - sums;
    double weight = 1;
    for (size_t t = 0; t < n; t++) {
        x[t] = weight;
        weight *= ((double)t - exponent) / ((double)t + 1);
    }
    whiten_short_run(process, n, x);
}

bool whiten_truncated(const Process *process, size_t n, double *x) {
    Filter *filter = filter_new(n);
    if (!filter) {
        return false;
    }
    filter_difference(filter, process->d, n, x);
    free(filter);
    whiten_short_run(process, n, x);
    return true;
}
