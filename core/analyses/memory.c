#include "core/analyses/memory.h"

#include <math.h>

#include "core/auto/auto.h"
#include "core/fit/memory.h"
#include "core/forecast/shape.h"
#include "core/likelihood/algorithms.h"
#include "core/likelihood/one_step/regression.h"

enum {
    STEP_CELLS = 32,   /* For each step of a forecast, beside the regressors. */
    ORIGIN_CELLS = 11, /* For each step of each origin. */
    LOADINGS = 24,     /* The trend's, and those of start values and of a few gaps. */
    DRAW_BYTES = 64    /* For each value of a series that is being drawn. */
};

/* Outliers that are found become gaps. */
static size_t one_fit(const ArfSeries *series, const ArfSettings *settings) {
    if (!settings->automatic) {
        return single_memory(series, settings);
    }
    ArfSettings largest = *settings;
    ArfSeries gapped = *series;
    const size_t own = auto_memory(&gapped, &largest);
    return own + single_memory(&gapped, &largest);
}

size_t arf_fit_memory(const ArfSeries *series, const ArfSettings *settings, size_t count,
                      size_t workers) {
    const size_t at_once = size_min(count + (size_t)settings->bootstrap_replicates, workers);
    return one_fit(series, settings) * size_max(at_once, 1);
}

size_t arf_forecast_memory(const ArfSeries *series, const ArfSettings *settings,
                           const ArfFuture *future, size_t count, size_t workers) {
    const size_t ahead = future->skip + future->horizon;
    const size_t band = (size_t)settings->bootstrap_replicates * future->horizon;
    ArfSettings largest = *settings;
    ArfSeries gapped = *series;
    if (settings->automatic) {
        auto_memory(&gapped, &largest);
    }
    const size_t columns = arf_mean_terms(&largest, series, NULL);
    /* A component of the distribution has a centre, a scale and a response, and for paths a loading
     * for each column of its regression. */
    const size_t loadings = predictive_is_joint(settings)
                                ? columns + LOADINGS + (size_t)arf_seasonal_lag(&largest.model)
                                : 0;
    const size_t cells = columns + STEP_CELLS + settings->forecast.quantile_count +
                         ORIGIN_CELLS * settings->forecast.origins +
                         (settings->automatic ? MAX_DRAWS : 1) * (3 + loadings);
    count *= size_max(settings->forecast.origins, 1);
    Process process;
    process_expand(&largest.model, &process);
    const size_t filters = regression_gap_memory(&process, 0, ahead, columns) *
                           (settings->bootstrap_replicates > 0 ? workers : 1);
    const bool shaped = settings->automatic || !arf_errors_are_plain(&settings->errors);
    const size_t each =
        filters + joint_memory(settings, ahead) + (shaped ? shape_memory() : 0) +
        sizeof(double) * (ahead * cells + (band > ARF_MAX_BAND_CELLS ? 0 : 2 * band));
    return arf_fit_memory(series, settings, count, workers) + each * size_min(count, workers);
}

/* A pool holds all of its series at once, but a fit's fixed workspace only for each worker. */
size_t arf_pool_memory(const ArfPoolInput *input, const ArfSettings *settings, size_t workers) {
    ArfSeries empty = input->series[0];
    empty.n = 0;
    const size_t workspace = one_fit(&empty, settings);
    size_t bytes = arf_fit_memory(&empty, settings, input->series_count, workers);
    for (size_t i = 0; i < input->series_count; i++) {
        bytes += one_fit(&input->series[i], settings) - workspace + sizeof(ArfFit);
    }
    return bytes;
}

/* Gaps cost memory, so the window with the most is the one to allow for. */
static const double *gappiest_window(const ArfSeries *series, size_t window) {
    size_t best = 0;
    for (size_t t = 0, gaps = 0, most = 0; t < series->n; t++) {
        gaps += isnan(series->values[t]) != 0;
        gaps -= t >= window && isnan(series->values[t - window]);
        if (t + 1 >= window && gaps > most) {
            most = gaps;
            best = t + 1 - window;
        }
    }
    return series->values + best;
}

size_t arf_rolling_memory(const ArfSeries *series, const ArfSettings *settings,
                          ArfWindowing windowing, size_t workers) {
    const size_t count = arf_window_count(series->n, windowing);
    if (count == 0) {
        return 0;
    }
    ArfSeries window = *series;
    window.values = gappiest_window(series, windowing.window);
    window.n = windowing.window;
    return count * (sizeof(ArfWindow) +
                    size_max(sizeof(ArfError), settings->checks * sizeof(ArfChecks))) +
           arf_fit_memory(&window, settings, count, workers);
}

size_t arf_select_memory(const ArfSeries *series, const ArfSettings *settings, ArfOrders orders,
                         size_t workers) {
    ArfSettings largest = *settings;
    largest.model.orders[ARF_AR] = orders.max_p;
    largest.model.orders[ARF_MA] = orders.max_q;
    return arf_fit_memory(series, &largest, (size_t)(orders.max_p + 1) * (size_t)(orders.max_q + 1),
                          workers);
}

size_t arf_simulate_memory(const ArfSimulation *simulation, size_t workers) {
    Process process;
    process_expand(&simulation->model, &process);
    return covariance_memory(&process) * size_min(simulation->count, workers) +
           simulation->n * (simulation->count * sizeof(double) +
                            size_min(simulation->count, workers) * DRAW_BYTES);
}
