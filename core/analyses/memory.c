#include "core/analyses/memory.h"

#include <math.h>

#include "core/auto/auto.h"
#include "core/forecast/response_band.h"
#include "core/forecast/shape.h"
#include "core/likelihood/algorithms.h"
#include "core/likelihood/one_step/regression.h"
#include "core/likelihood/sine/sine.h"

enum {
    FIXED_BYTES =
        1 << 20,       /* The filter, the modes and the rest that does not grow with the series. */
    CHECK_ARRAYS = 13, /* Of n values, where a transform has up to twice as many. */
    CROSS_CHECK_ARRAYS = 30,
    ANSWER_ARRAYS = 32, /* For a convolution, or the one-step bands. */
    STEP_CELLS = 32,    /* For each step of a forecast, beside the regressors. */
    ORIGIN_CELLS = 11,  /* For each step of each origin. */
    LOADINGS = 24,      /* The trend's, and those of start values and of a few gaps. */
    DRAW_BYTES = 64     /* For each value of a series that is being drawn. */
};

/* An automatic fit also tries plainer models than its largest, with fewer columns. */
static size_t sine_bytes(const ArfSettings *settings, size_t n, size_t columns) {
    const ArfModel *model = &settings->model;
    const bool plain = ARF_METHODS[settings->method].exact && !arf_is_seasonal(model) &&
                       model->orders[ARF_NOISE] == 0 && columns < SINE_MAX_COLUMNS;
    return plain || settings->automatic
               ? sine_most_memory(model->orders[ARF_AR], model->orders[ARF_MA], n, columns)
               : 0;
}

static size_t named_fit(const ArfSeries *series, const ArfSettings *settings) {
    size_t gaps = series->outlier_count;
    for (size_t t = 0; t < series->n; t++) {
        gaps += isnan(series->values[t]) != 0;
    }
    /* A series past these limits is refused before anything is allocated. */
    const size_t n = size_max(series->n, 1);
    gaps = gaps > ARF_MAX_MISSING ? 0 : gaps;
    size_t columns = arf_mean_terms(settings, series, NULL);
    columns = columns * n > ARF_MAX_MEAN_CELLS ? 0 : columns;

    /* Arrays of n values: while the likelihood is maximised, and then in the regression. */
    Process process;
    process_expand(&settings->model, &process);
    const size_t terms = (size_t)arf_parameter_count(&settings->model) - 1;
    const size_t sine = sine_bytes(settings, n, gaps + columns + settings->trend);
    const size_t spectral = ARF_METHODS[settings->method].spectral ? 24 : (terms > 0 ? 7 : 0);
    const size_t estimating =
        3 * (columns + 1) + 4 + size_max(spectral, sine / (sizeof(double) * n) + 1);
    const size_t gap_columns =
        size_min(gaps, size_max(SCHUR_MAX_GAPS, (size_t)process.seasonal_lag + MAX_DIFFERENCES));
    const size_t describing = 2 * (columns + 1) + gap_columns + 2 * terms + 8 +
                              (settings->include || settings->checks ? 4 : 0);
    const size_t checking = settings->checks ? columns + 1 + settings->trend + CHECK_ARRAYS : 0;
    const size_t cross_checking =
        settings->include & (ARF_INCLUDE_SEMIPARAMETRIC | ARF_INCLUDE_SPECTRUM)
            ? columns + 1 + CROSS_CHECK_ARRAYS
            : 0;
    /* Robust errors, and a model of the errors, need a regression while the likelihood's workspace
     * is still held. */
    const bool layered = !arf_errors_are_plain(&settings->errors);
    const size_t fitting =
        settings->robust || layered
            ? estimating + describing + 2 +
                  (layered ? ARF_ERROR_PARAMETERS + 1 + MAX_SUMS + MAX_DIFFERENCES : 0) +
                  (size_t)arf_parameter_count(&settings->model)
            : size_max(estimating, describing);
    const size_t answering = settings->include & (ARF_INCLUDE_STABILITY | ARF_INCLUDE_DIFFERENCED |
                                                  ARF_INCLUDE_ANOMALIES | ARF_INCLUDE_HISTORY)
                                 ? ANSWER_ARRAYS
                                 : 0;
    const size_t arrays = size_max(fitting, size_max(checking, cross_checking)) + answering;
    return FIXED_BYTES + response_memory(settings) + algorithms_memory(&process, gaps, columns) +
           regression_gap_memory(&process, gaps, 0, columns + gap_columns) +
           sizeof(double) * n * arrays;
}

/* Outliers that are found become gaps. */
static size_t one_fit(const ArfSeries *series, const ArfSettings *settings) {
    if (!settings->automatic) {
        return named_fit(series, settings);
    }
    ArfSettings largest = *settings;
    ArfSeries gapped = *series;
    const size_t own = auto_memory(&gapped, &largest);
    return own + named_fit(&gapped, &largest);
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
