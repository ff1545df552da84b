/* The widths of the bins double from both ends of the spectrum, where real roots make it steep.
 * With a period, each bin is split again by the distance from the nearest seasonal frequency. */
#include "core/estimate/bins.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/periodogram.h"

enum {
    PER_OCTAVE = 8,
    FINE_BINS = 64, /* The fewest in each half, where complex roots can make a peak anywhere. */
    PHASES = 20,
    ARRAYS = 8
};

/* The totals of one bin. */
typedef struct {
    double count, power, frequency, phase;
} Sums;

typedef struct {
    const double *power;
    size_t size; /* Of the transform. */
    const Design *design;
    int period; /* 0 where no term has one. */
    size_t count;
    Sums *sums;
} Binning;

/* Phases up to pi / 4 halve from one class to the next, two classes to the octave. */
static size_t phase_class(double phase) {
    enum { EVEN = 6 };
    const double share = phase / (M_PI / 4);
    if (share >= 1) {
        return size_min((size_t)(2 * (share - 1)), EVEN - 1);
    }
    return share > 0 ? size_min(EVEN + (size_t)(-2 * log2(share)), PHASES - 1) : PHASES - 1;
}

static void add_bin(Binning *binning, size_t first, size_t width) {
    const double spacing = 2 * M_PI / (double)binning->size;
    Sums classes[PHASES];
    classes[0] = (Sums){(double)width, vector_sum(binning->power + first, width),
                        spacing * (double)width * ((double)first + (double)(width - 1) / 2), 0};
    for (size_t i = 0; binning->period > 0 && i < PHASES; i++) {
        classes[i] = (Sums){0};
    }
    for (size_t j = first; binning->period > 0 && j < first + width; j++) {
        const size_t turned = j * (size_t)binning->period & (binning->size - 1);
        const double phase = spacing * (double)size_min(turned, binning->size - turned);
        Sums *sums = &classes[phase_class(phase)];
        *sums = (Sums){sums->count + 1, sums->power + binning->power[j],
                       sums->frequency + spacing * (double)j, sums->phase + phase};
    }
    for (size_t i = 0; i < (binning->period > 0 ? PHASES : 1); i++) {
        if (classes[i].count > 0) {
            binning->sums[binning->count++] = classes[i];
        }
    }
}

static size_t bin_width(size_t covered, size_t widest) {
    size_t width = 1;
    while (2 * width * PER_OCTAVE <= covered && width < widest) {
        width *= 2;
    }
    return width;
}

/* Frequencies are kept a little off pi and off the season's, where an MA root can make a zero. */
static void set_bin(const Binning *binning, size_t b, Bins *bins) {
    const Sums sums = binning->sums[size_min(b, binning->count - 1)];
    const double n = (double)binning->design->rows;
    const double share = b < binning->count ? n / (double)binning->size : 0;
    const double margin = M_PI / 2 / n;
    const double frequency = fmin(sums.frequency / sums.count, M_PI - margin);
    const double phase =
        clamp(sums.phase / sums.count, margin * binning->period, M_PI - margin * binning->period);
    const double half_sine = sin(frequency / 2);
    const double gain = 4 * half_sine * half_sine;
    const size_t i = b / LANE_COUNT;
    const size_t l = b % LANE_COUNT;
    bins->weights[i][l] = share * sums.count;
    bins->weight += share * sums.count;
    bins->power[i][l] = share * sums.power;
    bins->log_gains[i][l] = gain;
    bins->cosines[0][i][l] = 1 - gain / 2;
    bins->sines[0][i][l] = 2 * half_sine * cos(frequency / 2);
    bins->cosines[1][i][l] = binning->period > 0 ? cos(phase) : 1;
    bins->sines[1][i][l] = binning->period > 0 ? sin(phase) : 0;
    double noise_gain = binning->design->seasonal_lag > 0 ? 2 - 2 * cos(phase) : 1;
    for (int k = 0; k < bins->k; k++) {
        noise_gain *= gain;
    }
    bins->noise_gains[i][l] = noise_gain;
}

static bool fill(Binning *binning, int order, Bins *bins) {
    const size_t quarter = binning->size / 4;
    const size_t widest = order > 2 ? size_max(quarter / FINE_BINS, 1) : quarter;
    size_t half = 0;
    for (size_t covered = 0; covered < quarter; half++) {
        covered += bin_width(covered, widest);
    }
    binning->sums = malloc(
        (1 + size_min(2 * half * (binning->period > 0 ? PHASES : 1), 2 * quarter)) * sizeof(Sums));
    for (size_t covered = 0; binning->sums && covered < quarter;) {
        const size_t width = bin_width(covered, widest);
        add_bin(binning, covered + 1, width);
        add_bin(binning, 2 * quarter + 1 - covered - width, width);
        covered += width;
    }
    const size_t count = bins->count = (binning->count + LANE_COUNT - 1) / LANE_COUNT;
    Lanes *block = binning->sums ? lanes_new(ARRAYS * count) : NULL;
    Lanes **arrays[ARRAYS] = {&bins->weights,     &bins->power,      &bins->log_gains,
                              &bins->noise_gains, &bins->cosines[0], &bins->cosines[1],
                              &bins->sines[0],    &bins->sines[1]};
    for (size_t i = 0; block && i < ARRAYS; i++) {
        *arrays[i] = block + i * count;
    }
    for (size_t b = 0; block && b < count * LANE_COUNT; b++) {
        set_bin(binning, b, bins);
    }
    if (block) {
        vector_log(count * LANE_COUNT, (double *)bins->log_gains);
    }
    while (block && bins->paired + 1 < count) {
        const Lanes gaps = MAGNITUDE(bins->weights[bins->paired] - bins->weights[bins->paired + 1]);
        if (lanes_sum(&gaps) > 0) {
            break;
        }
        bins->paired += 2;
    }
    free(binning->sums);
    return block != NULL;
}

bool bins_init(Bins *bins, const Design *design, const ArfModel *model) {
    *bins = (Bins){.k = design->k};
    Binning binning = {.design = design, .period = arf_is_seasonal(model) ? model->period : 0};
    double *centred = vector_new(design->rows);
    double *power = NULL;
    if (centred) {
        const double *series = design_series(design);
        vector_fill(centred, design->rows,
                    -vector_sum(series, design->rows) / (double)design->rows);
        vector_add(1, series, design->rows, centred);
        binning.power = power = periodogram_padded(centred, design->rows, &binning.size);
    }
    const bool ready = power && fill(&binning, model->orders[ARF_AR] + model->orders[ARF_MA], bins);
    free(centred);
    free(power);
    return ready;
}

void bins_free(Bins *bins) {
    free(bins->weights); /* The other arrays follow it. */
    *bins = (Bins){0};
}
