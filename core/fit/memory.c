#include "core/fit/memory.h"

#include <math.h>

#include "core/forecast/response_band.h"
#include "core/likelihood/algorithms.h"
#include "core/likelihood/one_step/regression.h"
#include "core/likelihood/sine/sine.h"

enum {
    FIXED_BYTES =
        1 << 20,       /* The filter, the modes and the rest that does not grow with the series. */
    CHECK_ARRAYS = 13, /* Of n values, where a transform has up to twice as many. */
    CROSS_CHECK_ARRAYS = 30,
    ANSWER_ARRAYS = 32 /* For a convolution, or the one-step bands. */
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

static size_t peak_bytes(const ArfSeries *series, const ArfSettings *settings, bool reported) {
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
    const bool answers =
        settings->difference_window > 0 ||
        settings->include & (ARF_INCLUDE_STABILITY | ARF_INCLUDE_ANOMALIES | ARF_INCLUDE_HISTORY);
    const size_t answering = answers ? ANSWER_ARRAYS : 0;
    /* The search under a model of the errors has a regression, but no copy of the data for it. */
    const size_t solving =
        estimating + (layered ? describing - columns + MAX_SUMS + MAX_DIFFERENCES : 0);
    const size_t arrays =
        reported ? size_max(fitting, size_max(checking, cross_checking)) + answering : solving;
    return FIXED_BYTES + (reported ? response_memory(settings) : 0) +
           algorithms_memory(&process, gaps, columns) +
           regression_gap_memory(&process, gaps, 0, columns + gap_columns) +
           sizeof(double) * n * arrays;
}

size_t single_memory(const ArfSeries *series, const ArfSettings *settings) {
    return peak_bytes(series, settings, true);
}

size_t single_solve_memory(const ArfSeries *series, const ArfSettings *settings) {
    return peak_bytes(series, settings, false);
}
