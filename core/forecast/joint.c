#include "core/forecast/joint.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/forecast/paths.h"
#include "core/math/vector.h"

/* Totals and crossings are counted over so many paths: the most, unless they would have more values
 * than this. */
enum { MOST_COUNTED = 10000, FEWEST_COUNTED = 1000, COUNTED_VALUES = 1000000 };

/* The components' weights sum to 1 only to within this. */
static const double ROUNDING = 1e-14;

static size_t counted_paths(const ArfSettings *settings, size_t steps) {
    const bool counts =
        !isnan(settings->forecast.threshold) || settings->include & ARF_INCLUDE_TOTAL;
    return counts ? size_min(size_max(COUNTED_VALUES / size_max(steps, 1), FEWEST_COUNTED),
                             MOST_COUNTED)
                  : 0;
}

size_t joint_memory(const ArfSettings *settings, size_t steps) {
    enum { WORK_BY_STEP = 48 };
    const size_t paths = size_max(counted_paths(settings, steps), settings->forecast.paths);
    return paths > 0 ? sizeof(double) * ((paths + WORK_BY_STEP) * steps + 2 * paths) : 0;
}

/* The values enter the seed, so that the series of a batch do not share their random numbers. */
static uint64_t seed_for(const ArfSeries *series, uint64_t seed) {
    static const uint64_t FNV_PRIME = 0x100000001b3U;
    for (size_t t = 0; t < series->n; t++) {
        uint64_t bits = 0;
        if (!isnan(series->values[t])) {
            memcpy(&bits, &series->values[t], sizeof bits);
        }
        seed = (seed ^ bits ^ (bits >> 32U)) * FNV_PRIME;
    }
    return seed;
}

typedef struct {
    const Predictive *predictive;
    size_t first, steps;
    size_t count; /* Of the paths that are counted. */
    double *paths;
    const ArfControl *control;
} Sample;

/* No step's own chance of lying beyond the threshold is more than that of having crossed it, and
 * the first step's is that chance. Those are exact. */
static ArfStatus read_crossing(const Sample *sample, double threshold, ArfJoint *joint) {
    double *crossing = joint->crossing = vector_new(sample->steps);
    if (!crossing) {
        return ARF_NO_MEMORY;
    }
    vector_fill(crossing, sample->steps, 0);
    for (size_t i = 0; i < sample->count; i++) {
        const double *path = sample->paths + i * sample->steps;
        size_t h = 0;
        while (h < sample->steps && (joint->rising ? path[h] < threshold : path[h] > threshold)) {
            h++;
        }
        if (h < sample->steps) {
            crossing[h]++;
        }
    }
    const double edge = joint->rising ? nextafter(threshold, -INFINITY) : threshold;
    double crossed = 0;
    for (size_t h = 0; h < sample->steps; h++) {
        const double below =
            clamp(predictive_probability(sample->predictive, sample->first + h, edge), 0, 1);
        const double own = !joint->rising ? below : (below < 1 - ROUNDING ? 1 - below : 0);
        crossed += crossing[h];
        crossing[h] =
            h == 0 ? own : fmax(fmax(own, crossing[h - 1]), crossed / (double)sample->count);
    }
    return ARF_OK;
}

static void read_band_at(const Predictive *predictive, size_t from, double tail, ArfBand band,
                         size_t h) {
    band.estimate[h] = predictive_quantile(predictive, from, 0.5);
    band.lower[h] = predictive_quantile(predictive, from, tail);
    band.upper[h] = predictive_quantile(predictive, from, 1 - tail);
}

static ArfStatus read_closed_total(const Sample *sample, double tail, ArfBand total) {
    Predictive sums;
    ArfStatus status = paths_closed_sums(sample->predictive, &sums);
    for (size_t h = 0; status == ARF_OK && h < sample->steps; h++) {
        read_band_at(&sums, h, tail, total, h);
        status = arf_should_stop(sample->control) ? ARF_STOPPED : ARF_OK;
    }
    predictive_free(&sums);
    return status;
}

static ArfStatus read_counted_total(const Sample *sample, double tail, ArfBand total) {
    double *sums = vector_new(2 * sample->count);
    if (!sums) {
        return ARF_NO_MEMORY;
    }
    double *sorted = sums + sample->count;
    vector_fill(sums, sample->count, 0);
    for (size_t h = 0; h < sample->steps && !arf_should_stop(sample->control); h++) {
        for (size_t i = 0; i < sample->count; i++) {
            sorted[i] = sums[i] += sample->paths[i * sample->steps + h];
        }
        vector_sort(sorted, sample->count);
        total.estimate[h] = sorted_quantile(sorted, sample->count, 0.5);
        total.lower[h] = sorted_quantile(sorted, sample->count, tail);
        total.upper[h] = sorted_quantile(sorted, sample->count, 1 - tail);
    }
    read_band_at(sample->predictive, sample->first, tail, total, 0);
    free(sums);
    return arf_should_stop(sample->control) ? ARF_STOPPED : ARF_OK;
}

static bool start_total(const double *expected, size_t steps, ArfJoint *joint) {
    double *values = vector_new(4 * steps);
    if (!values) {
        return false;
    }
    joint->total = (ArfBand){values, values + steps, values + 2 * steps};
    joint->total_expected = values + 3 * steps;
    double sum = 0;
    for (size_t h = 0; h < steps; h++) {
        joint->total_expected[h] = sum += expected[h];
    }
    return true;
}

ArfStatus joint_read(const Predictive *predictive, size_t first, const double *expected,
                     const ArfSeries *series, const ArfSettings *settings,
                     const ArfControl *control, ArfJoint *joint) {
    const ArfForecastSettings *wanted = &settings->forecast;
    const size_t steps = predictive->steps - first;
    const bool crossing = !isnan(wanted->threshold);
    const bool closed = first == 0 && paths_have_closed_sums(predictive);
    const size_t counted = closed && !crossing ? 0 : counted_paths(settings, steps);
    const size_t count = size_max(counted, wanted->paths);
    *joint = (ArfJoint){.paths = vector_new(count * steps),
                        .rising = !(wanted->threshold < series->values[series->n - 1])};
    const Sample sample = {predictive, first, steps, counted, joint->paths, control};
    ArfStatus status = joint->paths ? paths_draw(predictive, first, seed_for(series, wanted->seed),
                                                 count, control, joint->paths)
                                    : ARF_NO_MEMORY;
    if (status == ARF_OK && crossing) {
        status = read_crossing(&sample, wanted->threshold, joint);
    }
    if (status != ARF_OK || !(settings->include & ARF_INCLUDE_TOTAL)) {
        return status;
    }
    if (!start_total(expected, steps, joint)) {
        return ARF_NO_MEMORY;
    }
    const double tail = (1 - settings->level) / 2;
    return closed ? read_closed_total(&sample, tail, joint->total)
                  : read_counted_total(&sample, tail, joint->total);
}

void joint_free(ArfJoint *joint) {
    free(joint->paths);
    free(joint->total.estimate);
    free(joint->crossing);
}
