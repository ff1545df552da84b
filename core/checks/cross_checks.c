#include "core/checks/cross_checks.h"

#include <math.h>
#include <stdlib.h>

#include "core/checks/semiparametric.h"
#include "core/detect/deviations.h"
#include "core/likelihood/one_step/innovations.h"
#include "core/math/periodogram.h"
#include "core/math/vector.h"
#include "core/model/spectral.h"

/* The fitted spectrum of a bin is its mean over at most so many of the bin's frequencies. */
enum { MOST_SAMPLES = 64 };

/* Where the bin that starts at `from` ends. The bins that are left share the rest of the
 * logarithmic axis evenly, but none is narrower than one ordinate. */
static size_t bin_end(size_t from, size_t end, size_t bins_left) {
    const double to = (double)from * pow((double)end / (double)from, 1 / (double)bins_left);
    return bins_left == 1 ? end : size_min(size_max((size_t)to, from + 1), end);
}

/* A seasonal difference has poles at the seasonal frequencies, which a series of n values shows
 * only as peaks one Fourier frequency wide. */
static double spectrum_at(const Process *process, double frequency, size_t n) {
    const double spacing = process->seasonal_lag > 0 ? 2 * M_PI / process->seasonal_lag : INFINITY;
    const double offset = remainder(frequency, spacing);
    const double least = M_PI / (double)n;
    return process_spectrum(process, fabs(offset) < least ? frequency - offset - least : frequency);
}

/* The periodogram of a series that is not stationary leaks, and falls as for d = 1 whatever d is.
 * So it is taken of the differences, and divided by their gain. */
static ArfStatus describe_spectrum(double *x, size_t n, const Process *process, ArfFit *fit) {
    const Process differences = {least_differences(process->d),
                                 .seasonal_lag = process->seasonal_lag};
    const size_t lag = (size_t)process->seasonal_lag;
    for (size_t t = 0; lag > 0 && t + lag < n; t++) {
        x[t] = x[t + lag] - x[t];
    }
    n = vector_difference((int)differences.d, n - lag, x);
    ArfSpectrum *spectrum = &fit->spectrum;
    double *power = periodogram(x, n);
    spectrum->frequency = power ? vector_new(3 * ARF_MAX_SPECTRUM_BINS) : NULL;
    if (!spectrum->frequency) {
        free(power);
        return ARF_NO_MEMORY;
    }
    spectrum->periodogram = spectrum->frequency + ARF_MAX_SPECTRUM_BINS;
    spectrum->fitted = spectrum->periodogram + ARF_MAX_SPECTRUM_BINS;
    const size_t end = n / 2 + 1;
    for (size_t from = 1; from < end; spectrum->count++) {
        const size_t to = bin_end(from, end, ARF_MAX_SPECTRUM_BINS - spectrum->count);
        const double width = (double)(to - from);
        const size_t samples = size_min(to - from, MOST_SAMPLES);
        double observed = 0;
        double fitted = 0;
        for (size_t j = from; j < to; j++) {
            observed += power[j] * spectrum_at(&differences, 2 * M_PI * (double)j / (double)n, n);
        }
        for (size_t i = 0; i < samples; i++) {
            const double j = (double)from - 0.5 + ((double)i + 0.5) * width / (double)samples;
            fitted += spectrum_at(process, 2 * M_PI * j / (double)n, n);
        }
        spectrum->frequency[spectrum->count] = (double)(from + to - 1) / 2 / (double)n;
        spectrum->periodogram[spectrum->count] = observed / width;
        spectrum->fitted[spectrum->count] = fit->sigma2 * fitted / (double)samples;
        from = to;
    }
    free(power);
    return ARF_OK;
}

ArfStatus cross_checks_run(const Data *data, const ArfSettings *settings, const ArfControl *control,
                           ArfFit *fit, ArfError *error) {
    if (!(settings->include & (ARF_INCLUDE_SEMIPARAMETRIC | ARF_INCLUDE_SPECTRUM))) {
        return ARF_OK;
    }
    if (settings->bandwidth > data->n / 2) {
        return arf_invalid(error, "invalid_option", "bandwidth",
                           "The bandwidth is %zu, but a series of %zu values has only %zu "
                           "frequencies. Lower it, or leave it out for %zu.",
                           settings->bandwidth, data->n, data->n / 2, default_bandwidth(data->n));
    }
    Process process;
    process_expand(&fit->model, &process);
    double *x = deviations_new(data, &fit->mean);
    ArfStatus status = x ? ARF_OK : ARF_NO_MEMORY;
    if (status == ARF_OK && settings->include & ARF_INCLUDE_SEMIPARAMETRIC) {
        status =
            semiparametric_report(x, data->n, &process, settings, control, &fit->semiparametric);
    }
    if (status == ARF_OK && settings->include & ARF_INCLUDE_SPECTRUM) {
        status = describe_spectrum(x, data->n, &process, fit);
    }
    free(x);
    return status;
}
