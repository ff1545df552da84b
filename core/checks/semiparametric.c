/* Geweke and Porter-Hudak (1983); Robinson (1995), Annals of Statistics 23; Shimotsu (2010),
 * Econometric Theory 26; Qu (2011), Journal of Business and Economic Statistics 29.
 *
 * All but the exact local Whittle estimate hold only below d = 0.75, so from there up they are made
 * on differences. That one holds below 2, and takes one difference fewer. */
#include "core/checks/semiparametric.h"

#include <math.h>
#include <stdlib.h>

#include "core/inference/report.h"
#include "core/likelihood/data.h"
#include "core/likelihood/filter.h"
#include "core/math/detrend.h"
#include "core/math/periodogram.h"
#include "core/math/special.h"
#include "core/math/vector.h"
#include "core/model/spectral.h"

enum { MAX_STRIDES = 40, LONG_FOR_QU = 500, QU_LEVELS = 3 };

static const double BANDWIDTH_EXPONENT = 0.65;
static const double HIGHEST_VALID_D = 0.75;
static const double STRIDE = 0.1;
static const double TOLERANCE = 1e-7;

/* Qu's table 1, for a series up to LONG_FOR_QU and for a longer one. */
static const double QU_ALPHAS[QU_LEVELS] = {0.1, 0.05, 0.01};
static const struct {
    double trimming, critical_values[QU_LEVELS];
} QU[] = {{0.05, {1.022, 1.155, 1.426}}, {0.02, {1.118, 1.252, 1.517}}};

/* Arrays over the frequencies are used from index 1. */
typedef struct {
    const ArfControl *control;
    size_t n, bandwidth;
    int differences;
    double *x; /* Centred, scaled, and differenced so many times. */
    Chirp plan;
    double *power;
    double *logs;     /* Of the frequencies, less their mean. */
    double *filtered; /* For the exact estimate, with `filter`. */
    Filter *filter;
} LowFrequencies;

size_t default_bandwidth(size_t n) {
    return size_min((size_t)pow((double)n, BANDWIDTH_EXPONENT), (n - 1) / 2);
}

static bool low_init(LowFrequencies *low, size_t n, size_t bandwidth, const ArfControl *control) {
    *low = (LowFrequencies){.control = control,
                            .bandwidth = bandwidth,
                            .x = vector_new(n),
                            .power = vector_new(bandwidth + 1),
                            .logs = vector_new(bandwidth + 1),
                            .filtered = vector_new(n),
                            .filter = filter_new(n)};
    if (!low->x || !low->power || !low->logs || !low->filtered || !low->filter) {
        return false;
    }
    for (size_t j = 1; j <= bandwidth; j++) {
        low->logs[j] = log((double)j);
    }
    detrend(1, bandwidth, low->logs + 1);
    return true;
}

static void low_free(LowFrequencies *low) {
    chirp_free(&low->plan);
    free(low->x);
    free(low->power);
    free(low->logs);
    free(low->filtered);
    free(low->filter);
}

static ArfStatus low_load(LowFrequencies *low, const double *x, size_t n, int differences) {
    vector_copy(x, n, low->x);
    low->differences = differences;
    low->n = vector_difference(differences, n, low->x);
    detrend(1, low->n, low->x);
    vector_scale(1 / sqrt(vector_dot(low->x, low->x, low->n)), low->n, low->x);
    if (low->plan.inputs != low->n) {
        chirp_free(&low->plan);
        if (!periodograms_init(&low->plan, low->n, low->bandwidth)) {
            return ARF_NO_MEMORY;
        }
    }
    periodograms_compute(&low->plan, low->x, low->power);
    return arf_should_stop(low->control) ? ARF_STOPPED : ARF_OK;
}

/* Walks uphill from *d, and leaves it at the maximum. NaN if there is none within reach. */
static ArfStatus maximise(LineFunction f, LowFrequencies *low, double *d) {
    double x[3] = {*d - STRIDE, *d, *d + STRIDE};
    double values[3] = {f(x[0], low), f(x[1], low), f(x[2], low)};
    for (int i = 0; i < MAX_STRIDES && (values[0] >= values[1] || values[2] >= values[1]); i++) {
        const int ahead = values[2] > values[0] ? 2 : 0;
        x[2 - ahead] = x[1];
        values[2 - ahead] = values[1];
        x[1] = x[ahead];
        values[1] = values[ahead];
        x[ahead] += (ahead - 1) * STRIDE;
        values[ahead] = f(x[ahead], low);
    }
    const bool bracketed = values[1] > values[0] && values[1] > values[2];
    if (bracketed && !line_maximum(f, low, TOLERANCE, x, values)) {
        return ARF_NO_MEMORY;
    }
    *d = bracketed ? x[1] : NAN;
    return arf_should_stop(low->control) ? ARF_STOPPED : ARF_OK;
}

static double local_whittle_criterion(double d, void *argument) {
    const LowFrequencies *low = argument;
    double sum = 0;
    for (size_t j = 1; j <= low->bandwidth; j++) {
        sum += exp(2 * d * low->logs[j]) * low->power[j];
    }
    return arf_should_stop(low->control) ? NAN : -log(sum);
}

/* The level is the mean up to d = 0.5 and the first value from 0.75, with a smooth change between.
 */
static double exact_criterion(double d, void *argument) {
    LowFrequencies *low = argument;
    if (arf_should_stop(low->control)) {
        return NAN;
    }
    const double weight = (1 - cos(4 * M_PI * clamp(d, 0.5, HIGHEST_VALID_D))) / 2;
    vector_fill(low->filtered, low->n, -weight * low->x[0]);
    vector_add(1, low->x, low->n, low->filtered);
    filter_difference(low->filter, d, low->n, low->filtered);
    periodograms_compute(&low->plan, low->filtered, low->power);
    const double mean_log = log(2 * M_PI / (double)low->n) - low->logs[1];
    return 2 * d * mean_log - log(vector_sum(low->power + 1, low->bandwidth));
}

/* Leaves the series loaded at the fewest differences for which the estimate holds. */
static ArfStatus local_whittle(LowFrequencies *low, const double *x, size_t n, double *d) {
    ArfStatus status = ARF_OK;
    *d = INFINITY;
    for (int k = 0; status == ARF_OK && *d >= HIGHEST_VALID_D && k <= MAX_DIFFERENCES &&
                    low->bandwidth + (size_t)k < n;
         k++) {
        *d = 0;
        status = low_load(low, x, n, k);
        if (status == ARF_OK) {
            status = maximise(local_whittle_criterion, low, d);
        }
    }
    *d += low->differences;
    return status;
}

/* Starts from the local Whittle estimate in *d. */
static ArfStatus refine_exactly(LowFrequencies *low, const double *x, size_t n, double *d) {
    const int k = low->differences > 0 ? low->differences - 1 : 0;
    if (isnan(*d)) {
        return ARF_OK;
    }
    *d -= k;
    ArfStatus status = low_load(low, x, n, k);
    if (status == ARF_OK) {
        status = maximise(exact_criterion, low, d);
    }
    *d += k;
    return status;
}

ArfStatus exact_local_whittle(const double *x, size_t n, size_t bandwidth,
                              const ArfControl *control, double *d) {
    LowFrequencies low;
    ArfStatus status =
        low_init(&low, n, bandwidth, control) ? local_whittle(&low, x, n, d) : ARF_NO_MEMORY;
    if (status == ARF_OK) {
        status = refine_exactly(&low, x, n, d);
    }
    low_free(&low);
    return status;
}

static ArfEstimate log_periodogram_regression(const LowFrequencies *low, double level) {
    double *gains = low->filtered;
    for (size_t j = 1; j <= low->bandwidth; j++) {
        gains[j - 1] = -2 * log(2 * sin(M_PI * (double)j / (double)low->n));
    }
    detrend(1, low->bandwidth, gains);
    double product = 0;
    for (size_t j = 1; j <= low->bandwidth; j++) {
        product += gains[j - 1] * log(low->power[j]);
    }
    const double squares = vector_dot(gains, gains, low->bandwidth);
    return report_wald(product / squares + low->differences, M_PI / sqrt(6 * squares), level);
}

/* At the largest tabled level that is within alpha, or else the smallest. */
static ArfStatus test_spurious_memory(LowFrequencies *low, const Process *process, double alpha,
                                      ArfSemiparametric *result) {
    const size_t bandwidth = low->bandwidth;
    for (size_t j = 1; j <= bandwidth; j++) {
        const double frequency = 2 * M_PI * (double)j / (double)low->n;
        low->power[j] /= process_spectrum(process, frequency) *
                         pow(2 * sin(frequency / 2), 2 * process_memory(process));
    }
    double d = 0;
    const ArfStatus status = maximise(local_whittle_criterion, low, &d);
    const double mean = exp(-local_whittle_criterion(d, low)) / (double)bandwidth;
    const int row = low->n > LONG_FOR_QU;
    const size_t first = (size_t)(QU[row].trimming * (double)bandwidth);
    double sum = 0;
    double largest = NAN;
    for (size_t j = 1; j <= bandwidth; j++) {
        sum += low->logs[j] * (exp(2 * d * low->logs[j]) * low->power[j] / mean - 1);
        largest = j >= first ? fmax(largest, fabs(sum)) : largest;
    }
    int column = 0;
    while (column + 1 < QU_LEVELS && QU_ALPHAS[column] > alpha) {
        column++;
    }
    result->statistic = largest / sqrt(vector_dot(low->logs + 1, low->logs + 1, bandwidth));
    result->critical_value = QU[row].critical_values[column];
    result->alpha = QU_ALPHAS[column];
    if (!isnan(result->statistic)) {
        result->verdict =
            result->statistic > result->critical_value ? ARF_REJECTED : ARF_NOT_REJECTED;
    }
    return status;
}

ArfStatus semiparametric_report(const double *x, size_t n, const Process *process,
                                const ArfSettings *settings, const ArfControl *control,
                                ArfSemiparametric *result) {
    const size_t bandwidth = settings->bandwidth > 0 ? settings->bandwidth : default_bandwidth(n);
    const double error = 1 / (2 * sqrt((double)bandwidth));
    *result = (ArfSemiparametric){.bandwidth = bandwidth};
    LowFrequencies low;
    double d = NAN;
    ArfStatus status =
        low_init(&low, n, bandwidth, control) ? local_whittle(&low, x, n, &d) : ARF_NO_MEMORY;
    if (status == ARF_OK) {
        result->differences = low.differences;
        result->estimates[ARF_LOCAL_WHITTLE] = report_wald(d, error, settings->level);
        result->estimates[ARF_GPH] = log_periodogram_regression(&low, settings->level);
        status = test_spurious_memory(&low, process, settings->alpha, result);
    }
    if (status == ARF_OK) {
        status = refine_exactly(&low, x, n, &d);
    }
    result->estimates[ARF_EXACT_LOCAL_WHITTLE] = report_wald(d, error, settings->level);
    low_free(&low);
    return status;
}
