/* The sums over the frequencies that Woodbury's identity needs. Each is of a product of two of the
 * correction's u and v or of the design's columns, over the spectrum. */
#ifndef CORE_LIKELIHOOD_SINE_PASS_SUMS_H
#define CORE_LIKELIHOOD_SINE_PASS_SUMS_H

#include <string.h>

#include "core/likelihood/sine/pass/parities.h"
#include "core/math/elementary.h"

enum {
    SUMS_MAX_POLES = RULE_MAX_POLES + POLE_PADDING,
    SUMS_MAX_OTHERS = SINE_MAX_ORDER + SINE_MAX_COLUMNS
};

/* The others are the v and then the columns. */
typedef struct {
    Lanes logs; /* Of the spectrum itself. */
    /* Each u with itself, and with the next. */
    Lanes squares[SUMS_MAX_POLES], neighbours[SUMS_MAX_POLES];
    Lanes with_u[SUMS_MAX_OTHERS][SUMS_MAX_POLES];
    Lanes with_v[SUMS_MAX_OTHERS][SINE_MAX_ORDER];
    Lanes columns[SINE_MAX_COLUMNS * (SINE_MAX_COLUMNS + 1) / 2]; /* With each other, by rows. */
} Sums;

enum {
    K = BAND_POINTS,
    PAIRS = K / 2, /* The registers hold the sums of so many poles, with so many others. */
    POLES = LANE_COUNT == 8 ? POLE_PADDING : 2,
    TOGETHER = 3,
    DEEPEST = 32
};

/* The models at a band's points. The parities agree there, so their lanes hold a pair of points. */
typedef struct {
    Lanes ar[PAIRS], ma[PAIRS];          /* The gains. */
    Lanes inverses[2][PAIRS];            /* One over each of them. */
    Lanes precision[PAIRS], logs[PAIRS]; /* One over the spectrum, and the spectrum's log. */
} Spectra;

/* By Horner's rule, for the polynomial in reverse, whose gain is the same. */
TARGET INLINED void set_gain(const Lanes *c, int order, const Lanes *cosine, const Lanes *sine,
                             Lanes *gain) {
    Lanes real = *cosine + c[0];
    Lanes imaginary = *sine;
#pragma GCC unroll 2
    for (int i = 1; i < SINE_MAX_ORDER; i++) {
        if (i < order) {
            const Lanes turned = real * *cosine - imaginary * *sine + c[i];
            imaginary = imaginary * *cosine + real * *sine;
            real = turned;
        }
    }
    *gain = real * real + imaginary * imaginary;
}

TARGET INLINED void set_gains(const Band *band, const Arfimas *models, Spectra *spectra) {
    for (size_t l = 0; l < PAIRS; l++) {
        const Lanes cosine = BY_PARITY(band->points[POINT_COSINE] + 2 * l);
        const Lanes sine = BY_PARITY(band->points[POINT_SINE] + 2 * l);
        set_gain(models->ar, models->p, &cosine, &sine, &spectra->ar[l]);
        set_gain(models->ma, models->q, &cosine, &sine, &spectra->ma[l]);
        const Lanes inverse = 1 / (spectra->ar[l] * spectra->ma[l]);
        spectra->inverses[0][l] = inverse * spectra->ma[l];
        spectra->inverses[1][l] = inverse * spectra->ar[l];
    }
}

/* Clears the lanes of the processes whose values the band's points do not follow. */
TARGET INLINED void keep_smooth(const Bands *bands, const Lanes *values, Lanes *smooth) {
    Lanes terms[3] = {{0}};
    for (size_t l = 0; l < PAIRS; l++) {
        terms[0] += values[l];
        terms[1] += values[l] * BY_PARITY(bands->cosines[K - 2] + 2 * l);
        terms[2] += values[l] * BY_PARITY(bands->cosines[K - 1] + 2 * l);
    }
    for (int i = 0; i < 3; i++) {
        add_parities(&terms[i]);
    }
    const Lanes ripple = MAGNITUDE(terms[1]) / 2 + 2 * MAGNITUDE(terms[2]);
    *smooth = CHOOSE(ripple > bands->rule.settings->ripple * terms[0], ONES * 0, *smooth);
}

/* Both are 0 in the lanes that are not taken. */
TARGET INLINED void set_spectra(const Band *band, const Arfimas *models, const Lanes *taken,
                                Spectra *spectra) {
    for (size_t l = 0; l < PAIRS; l++) {
        spectra->logs[l] = spectra->inverses[0][l] * spectra->ma[l];
        spectra->precision[l] = models->delta * BY_PARITY(band->points[POINT_LOG_S] + 2 * l);
    }
    double *logs = (double *)spectra->logs;
    double *powers = (double *)spectra->precision;
    for (size_t i = 0; i < (size_t)PAIRS * LANE_COUNT; i++) {
        logs[i] = elementary_log(logs[i]) - powers[i];
        powers[i] = elementary_exp(powers[i]);
    }
    for (size_t l = 0; l < PAIRS; l++) {
        spectra->logs[l] *= *taken;
        spectra->precision[l] *= spectra->inverses[1][l] * spectra->ar[l] * *taken;
    }
}

TARGET INLINED void unpair(const Lanes *pairs, Lanes *values) {
    for (size_t l = 0; l < PAIRS; l++) {
        values[2 * l] = __builtin_shufflevector(pairs[l], pairs[l], EACH_PAIR(PAIR_OF_FIRSTS));
        values[2 * l + 1] = __builtin_shufflevector(pairs[l], pairs[l], EACH_PAIR(PAIR_OF_SECONDS));
    }
}

TARGET INLINED void weigh(const BandRow *weights, const Lanes *values, Lanes *products) {
    for (int l = 0; l < K; l++) {
        products[l] = values[l] * (weights[0][l] * EVEN + weights[1][l] * ODD);
    }
}

TARGET INLINED void add_weighed(const double *weights, const Lanes *pairs, Lanes *total) {
    Lanes sum = *total;
    for (size_t l = 0; l < PAIRS; l++) {
        sum += BY_PARITY(weights + 2 * l) * pairs[l];
    }
    *total = sum;
}

TARGET INLINED void add_products(const Lanes *x, const Lanes *y, Lanes *total) {
    Lanes sums[2] = {*total, {0}};
#pragma GCC unroll 16
    for (int l = 0; l < K; l++) {
        sums[l % 2] += x[l] * y[l];
    }
    *total = sums[0] + sums[1];
}

/* The sums of POLES of the u with `count` others from `first` on; and with each other, unless
 * `ends` is NULL. They stay in registers. */
TARGET INLINED void add_block(BandRow *u, size_t pole, const Lanes *ends, Lanes (*others)[K],
                              size_t first, int count, Sums *sums) {
    Lanes totals[POLES][TOGETHER + 2] = {{{0}}};
#pragma GCC unroll 1
    for (int l = 0; l < K; l++) {
#pragma GCC unroll 4
        for (size_t i = 0; i < POLES; i++) {
#pragma GCC unroll 3
            for (int j = 0; j < count; j++) {
                totals[i][j] += u[pole + i][l] * others[j][l];
            }
            if (ends) {
                const Lanes weighed = u[pole + i][l] * ends[l];
                totals[i][TOGETHER] += u[pole + i][l] * weighed;
                totals[i][TOGETHER + 1] += u[pole + i + 1][l] * weighed;
            }
        }
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < POLES; i++) {
#pragma GCC unroll 3
        for (int j = 0; j < count; j++) {
            sums->with_u[first + (size_t)j][pole + i] += totals[i][j];
        }
        if (ends) {
            sums->squares[pole + i] += totals[i][TOGETHER];
            sums->neighbours[pole + i] += totals[i][TOGETHER + 1];
        }
    }
}

TARGET INLINED void add_blocks(const Bands *bands, const Band *band, const Lanes *ends,
                               Lanes (*others)[K], size_t first, size_t count, Sums *sums) {
    BandRow *u = band->points + POINT_POLES;
    for (size_t pole = 0; pole < bands->rule.pole_count; pole += POLES) {
        if (count == 1) {
            add_block(u, pole, ends, others, first, 1, sums);
        } else if (count == 2) {
            add_block(u, pole, ends, others, first, 2, sums);
        } else {
            add_block(u, pole, ends, others, first, TOGETHER, sums);
        }
    }
}

TARGET INLINED void add_points(const Bands *bands, const Band *band, size_t p,
                               const Spectra *spectra, Sums *sums) {
    const size_t columns = bands->coefficients->column_count;
    BandWeights *weights = band->weights;
    add_weighed(*weights[WEIGHT_COUNT], spectra->logs, &sums->logs);
    for (size_t j = 0; j < columns * (columns + 1) / 2; j++) {
        add_weighed(*weights[WEIGHT_COLUMNS + columns + j], spectra->precision, &sums->columns[j]);
    }
    Lanes precision[K];
    Lanes v[SINE_MAX_ORDER][K];
    unpair(spectra->precision, precision);
    unpair(spectra->inverses[0], v[0]);
    for (size_t m = 1; m < p; m++) {
        for (int l = 0; l < K; l++) {
            v[m][l] = v[m - 1][l] * band->points[POINT_S][l];
        }
    }
    Lanes ends[K];
    weigh(weights[WEIGHT_ENDS], precision, ends);
    for (size_t first = 0; first < p + columns; first += TOGETHER) {
        const size_t count = size_min(TOGETHER, p + columns - first);
        Lanes others[TOGETHER][K];
        for (size_t j = first; j < first + count; j++) {
            for (int l = 0; j < p && l < K; l++) {
                others[j - first][l] = ends[l] * v[j][l];
            }
            if (j >= p) {
                weigh(weights[WEIGHT_COLUMNS + j - p], precision, others[j - first]);
            }
            for (size_t m = 0; m < p; m++) {
                add_products(others[j - first], v[m], &sums->with_v[j][m]);
            }
        }
        if (first == 0) {
            add_blocks(bands, band, ends, others, first, count, sums);
        } else {
            add_blocks(bands, band, NULL, others, first, count, sums);
        }
    }
}

/* A band that is still to be added, in the lanes that are 1. */
typedef struct {
    Lanes lanes;
    Band *band;
} Pending;

/* Adds it in the lanes that it suits, and clears those. So no process changes another's value.
 * Returns whether any are left. */
TARGET static bool add_band(const Bands *bands, const Arfimas *models, Pending *pending,
                            Sums *sums) {
    const Band *band = pending->band;
    Spectra spectra;
    Lanes taken = pending->lanes;
    set_gains(band, models, &spectra);
    for (int i = 0; i < 2; i++) {
        if ((i ? models->q : models->p) > (band_is_top(bands, band) ? 0 : 1) &&
            !band_is_narrow(band)) {
            keep_smooth(bands, spectra.inverses[i], &taken);
        }
    }
    if (lanes_sum(&taken) > 0) {
        set_spectra(band, models, &taken, &spectra);
        add_points(bands, band, (size_t)models->p, &spectra, sums);
    }
    pending->lanes -= taken;
    return lanes_sum(&pending->lanes) > 0;
}

TARGET static bool add_bands(Bands *bands, const Arfimas *models, Sums *sums) {
    const size_t bytes = (bands->rule.pole_count + POLE_PADDING) * sizeof(Lanes);
    const size_t columns = bands->coefficients->column_count;
    sums->logs = (Lanes){0};
    memset(sums->squares, 0, bytes);
    memset(sums->neighbours, 0, bytes);
    for (size_t j = 0; j < (size_t)models->p + columns; j++) {
        memset(sums->with_u[j], 0, bytes);
        memset(sums->with_v[j], 0, sizeof sums->with_v[j]);
    }
    memset(sums->columns, 0, columns * (columns + 1) / 2 * sizeof(Lanes));
    for (size_t i = 0; i < bands->count; i++) {
        Pending pending[DEEPEST];
        pending[0] = (Pending){ONES, &bands->at[i]};
        for (size_t count = 1; count > 0;) {
            Pending *next = &pending[--count];
            Band *band = next->band;
            if (!add_band(bands, models, next, sums)) {
                continue;
            }
            if (!band->halves && !bands_split(bands, band)) {
                return false;
            }
            next[0].band = &band->halves[1];
            next[1] = (Pending){next->lanes, &band->halves[0]};
            count += 2;
        }
    }
    return true;
}

/* Splits the bands as the models need. False if that takes more room than there is. */
static bool sums_compute(Bands *bands, const Arfimas *models, Sums *sums) {
    if (add_bands(bands, models, sums)) {
        return true;
    }
    bands_merge(bands);
    return add_bands(bands, models, sums);
}

#endif
