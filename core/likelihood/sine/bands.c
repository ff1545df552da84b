#include "core/likelihood/sine/bands.h"

#include <math.h>

#include "core/math/elementary.h"

enum { K = BAND_POINTS, PIECE = 128, SPLIT_BANDS = 64, HEADER = 2 * sizeof(BandRow) };

/* In log tan(f / 2). From here up, no positive root is too sharp for the top band. */
static const double TOP_START = -0.3;

static size_t weight_rows(size_t columns) {
    return WEIGHT_COLUMNS + columns + columns * (columns + 1) / 2;
}

/* log tan(f / 2) at frequency j. */
static double place_of(size_t n, double j) {
    return log(tan(M_PI / 2 * j / (double)n));
}

/* Between the lowest band, which is narrow, and the top one. */
static size_t wide_count(const SineSettings *settings, size_t n) {
    return (size_t)fmax(ceil((TOP_START - place_of(n, K + 0.5)) / settings->widest), 0);
}

static size_t band_bytes(size_t poles, size_t columns) {
    return (POINT_POLES + poles + POLE_PADDING + 2 * weight_rows(columns)) * sizeof(BandRow);
}

size_t bands_capacity(const SineSettings *settings, BandLimits limits) {
    const size_t n = limits.rows + 1;
    const size_t splits = limits.p > 1 || limits.q > 1 ? size_min(n / (K / 2), SPLIT_BANDS) : 0;
    /* A negative root splits the top band about as often as there are wide ones. */
    return (6 + 3 * wide_count(settings, n) + splits) *
           (HEADER + band_bytes(rule_pole_count(settings, n, limits.q), limits.columns));
}

static void *take(Bands *bands, size_t bytes) {
    bands->used += bytes;
    return bands->room + bands->used - bytes;
}

/* From sin(f / 2) and cos(f / 2). */
INLINED void set_points(const Rule *rule, const double *sines, const double *cosines,
                        BandRow *restrict points) {
    for (int l = 0; l < K; l++) {
        points[POINT_LOG_S][l] = points[POINT_S][l] = 4 * sines[l] * sines[l];
        points[POINT_COSINE][l] = (cosines[l] - sines[l]) * (cosines[l] + sines[l]);
        points[POINT_SINE][l] = 2 * sines[l] * cosines[l];
    }
    vector_log(K, points[POINT_LOG_S]);
    for (size_t i = 0; i < rule->pole_count; i++) {
        for (int l = 0; l < K; l++) {
            points[POINT_POLES + i][l] = 1 / (points[POINT_S][l] + rule->poles[i]);
        }
    }
    vector_fill(points[POINT_POLES + rule->pole_count], (size_t)POLE_PADDING * K, 0);
}

/* Up to PIECE frequencies of one parity. Those that fill up the last lanes have no weight. */
typedef struct {
    size_t first, count, padded;
    double sines[PIECE], cosines[PIECE], ones[PIECE], ends[PIECE];
} Piece;

/* sin(f / 2) and cos(f / 2) at frequencies `step` apart, of which the last is repeated. */
INLINED void set_halves(size_t n, size_t first, size_t step, size_t count, size_t padded,
                        double *sines, double *cosines) {
    double scratch[PIECE];
    for (int t = 0; t < (int)padded; t++) {
        const double j = (double)first + (double)step * (t < (int)count ? t : (int)count - 1);
        scratch[t] = j / (2 * (double)n);
    }
    vector_circle(padded, scratch, sines);
    /* As a sine, a small cosine keeps all its digits. */
    for (int t = 0; t < (int)padded; t++) {
        const double j = (double)first + (double)step * (t < (int)count ? t : (int)count - 1);
        scratch[t] = ((double)n - j) / (2 * (double)n);
    }
    vector_circle(padded, scratch, cosines);
}

INLINED void set_piece(const Bands *bands, size_t first, size_t end, Piece *piece) {
    const size_t n = bands->coefficients->n;
    const double scale = 4 / sqrt((double)n);
    piece->first = first;
    piece->count = size_min((end - first + 1) / 2, PIECE);
    piece->padded = (piece->count + LANE_COUNT - 1) / LANE_COUNT * LANE_COUNT;
    set_halves(n, first, 2, piece->count, piece->padded, piece->sines, piece->cosines);
    for (size_t t = 0; t < piece->count; t++) {
        piece->ones[t] = 1;
        piece->ends[t] = scale * piece->sines[t] * piece->cosines[t];
    }
}

/* What the row of weights with this number sums. */
INLINED void set_terms(const Bands *bands, const Piece *piece, size_t row, double *restrict terms) {
    const size_t columns = bands->coefficients->column_count;
    const double *factors[2] = {row == WEIGHT_COUNT ? piece->ones : piece->ends,
                                row == WEIGHT_COUNT ? piece->ones : piece->ends};
    size_t numbers[2] = {row - WEIGHT_COLUMNS, 0};
    const bool pair = row >= WEIGHT_COLUMNS + columns;
    if (pair) {
        numbers[0] -= columns;
        while (numbers[0] > numbers[1]) {
            numbers[0] -= ++numbers[1];
        }
    }
    for (int i = 0; row >= WEIGHT_COLUMNS && i <= pair; i++) {
        factors[i] = coefficients_from(bands->coefficients, numbers[i], piece->first);
    }
    for (size_t t = 0; t < piece->count; t++) {
        terms[t] = factors[0][t] * factors[1][t];
    }
    for (size_t t = piece->count; t < piece->padded; t++) {
        terms[t] = 0;
    }
}

/* Adds the sums of the terms against Chebyshev's polynomials in (place - middle) / reach. */
INLINED void add_moments(const Bands *bands, const Piece *piece, bool top, double middle,
                         double reach, BandWeights *moments) {
    enum { VECTORS = PIECE / LANE_COUNT };
    const size_t vectors = piece->padded / LANE_COUNT;
    Lanes polynomials[VECTORS][K];
    Lanes terms[VECTORS];
    for (size_t t = 0; t < piece->padded; t++) {
        ((double *)terms)[t] =
            top ? piece->cosines[t] * piece->cosines[t] : piece->sines[t] / piece->cosines[t];
    }
    vector_log(top ? 0 : piece->padded, (double *)terms);
    for (size_t t = 0; t < vectors; t++) {
        Lanes *own = polynomials[t];
        own[0] = ONES;
        own[1] = (terms[t] - middle) * (1 / reach);
        for (int a = 2; a < K; a++) {
            own[a] = 2 * own[1] * own[a - 1] - own[a - 2];
        }
    }
    for (size_t row = 0; row < weight_rows(bands->coefficients->column_count); row++) {
        Lanes sums[K] = {{0}};
        set_terms(bands, piece, row, (double *)terms);
        for (size_t t = 0; t < vectors; t++) {
            for (int a = 0; a < K; a++) {
                sums[a] += polynomials[t][a] * terms[t];
            }
        }
        for (int a = 0; a < K; a++) {
            moments[row][piece->first % 2][a] += lanes_sum(&sums[a]);
        }
    }
}

INLINED void set_wide(const Bands *bands, Band *band) {
    const size_t rows = weight_rows(bands->coefficients->column_count);
    const size_t n = bands->coefficients->n;
    const bool top = band_is_top(bands, band);
    const double first_cosine = sin(M_PI / 2 * (double)(n - band->first) / (double)n);
    const double from = top ? 0 : place_of(n, (double)band->first);
    const double to = top ? first_cosine * first_cosine : place_of(n, (double)band->end - 1);
    const double reach = (to - from) / 2;
    BandRow sines;
    BandRow cosines;
    for (int l = 0; l < K; l++) {
        const double place = from + reach * (1 + bands->cosines[1][l]);
        const double square = elementary_exp(2 * place);
        cosines[l] = sqrt(top ? place : 1 / (1 + square));
        sines[l] = sqrt(top ? 1 - place : square / (1 + square));
    }
    set_points(&bands->rule, sines, cosines, band->points);
    for (size_t start = band->first; start < band->first + 2; start++) {
        for (size_t first = start; first < band->end; first += 2 * (size_t)PIECE) {
            Piece piece;
            set_piece(bands, first, band->end, &piece);
            add_moments(bands, &piece, top, from + reach, reach, band->weights);
        }
    }
    for (BandRow *row = *band->weights; row < band->weights[rows]; row++) {
        BandRow sums = {0};
        for (int a = 0; a < K; a++) {
            const double moment = (a > 0 ? 2.0 : 1.0) / K * (*row)[a];
            for (int l = 0; l < K; l++) {
                sums[l] += moment * bands->cosines[a][l];
            }
        }
        vector_copy(sums, K, *row);
    }
}

/* Points past its end repeat the last, and have no weight. */
INLINED void set_narrow(const Bands *bands, Band *band) {
    BandRow sines;
    BandRow cosines;
    set_halves(bands->coefficients->n, band->first, 1, band->end - band->first, K, sines, cosines);
    set_points(&bands->rule, sines, cosines, band->points);
    for (size_t start = band->first; start < band->first + 2; start++) {
        Piece piece;
        set_piece(bands, start, band->end, &piece);
        for (size_t row = 0; row < weight_rows(bands->coefficients->column_count); row++) {
            BandRow terms;
            set_terms(bands, &piece, row, terms);
            for (size_t t = 0; t < piece.count; t++) {
                band->weights[row][start % 2][start - band->first + 2 * t] = terms[t];
            }
        }
    }
}

VECTORIZED static void set_band(Bands *bands, size_t first, size_t end, Band *band) {
    const size_t poles = bands->rule.pole_count;
    BandRow *rows = take(bands, band_bytes(poles, bands->coefficients->column_count));
    *band =
        (Band){first, end, rows, (BandWeights *)(rows + POINT_POLES + poles + POLE_PADDING), NULL};
    vector_fill(**band->weights, weight_rows(bands->coefficients->column_count) * 2 * K, 0);
    if (band_is_narrow(band)) {
        set_narrow(bands, band);
    } else {
        set_wide(bands, band);
    }
    const size_t columns = bands->coefficients->column_count;
    for (size_t row = 0; row < weight_rows(columns); row++) {
        for (int l = 0; (row == WEIGHT_COUNT || row >= WEIGHT_COLUMNS + columns) && l < K; l++) {
            band->weights[row][0][l] += band->weights[row][1][l];
        }
    }
}

/* The first frequency above a place. */
static size_t frequency_at(size_t n, double place) {
    return (size_t)(2 / M_PI * (double)n * atan(exp(place))) + 1;
}

bool bands_split(Bands *bands, Band *band) {
    if (bands->used + HEADER +
            2 * band_bytes(bands->rule.pole_count, bands->coefficients->column_count) >
        bands->capacity) {
        return false;
    }
    _Static_assert(2 * sizeof(Band) <= HEADER, "the halves fit before their rows");
    const size_t n = bands->coefficients->n;
    const size_t middle = band_is_top(bands, band)
                              ? size_min(frequency_at(n, place_of(n, (double)band->first) +
                                                             bands->rule.settings->widest),
                                         n - K)
                              : (band->first + band->end) / 2;
    band->halves = take(bands, HEADER);
    set_band(bands, band->first, middle, &band->halves[0]);
    set_band(bands, middle, band->end, &band->halves[1]);
    return true;
}

void bands_merge(Bands *bands) {
    bands->used = bands->used_by_first;
    for (size_t i = 0; i < bands->count; i++) {
        bands->at[i].halves = NULL;
    }
}

void bands_set(Bands *bands, const SineSettings *settings, const Coefficients *coefficients,
               int q) {
    const size_t n = coefficients->n;
    bands->coefficients = coefficients;
    rule_init(&bands->rule, settings, n, q);
    double sines[K * K];
    for (int a = 0; a < K; a++) {
        for (int l = 0; l < K; l++) {
            bands->cosines[a][l] = a * (l + 0.5) / K;
        }
    }
    vector_circle((size_t)K * K, (double *)bands->cosines, sines);
    const size_t wide = wide_count(settings, n);
    const double lowest = place_of(n, K + 0.5);
    bands->count = wide + 2;
    bands->used = 0;
    for (size_t i = 0, first = 1; i < bands->count; first = bands->at[i++].end) {
        const size_t end = i > wide ? n
                                    : frequency_at(n, lowest + (TOP_START - lowest) * (double)i /
                                                                   (double)size_max(wide, 1));
        set_band(bands, first, end, &bands->at[i]);
    }
    bands->used_by_first = bands->used;
}
