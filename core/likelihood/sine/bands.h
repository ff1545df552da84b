/* A design's columns in the sine basis, summed over bands of frequencies.
 *
 * Within a band, a smooth function is its polynomial through a few points. So its sum against any
 * products of the columns is a sum over those points, with weights that no model changes. The
 * polynomial is in log tan(f / 2), where every real root lies pi / 2 off the axis; but in the top
 * band, which ends at pi, it is in cos f. A band that a model is too sharp for is split, down to
 * one so narrow that its points are its own frequencies. */
#ifndef CORE_LIKELIHOOD_SINE_BANDS_H
#define CORE_LIKELIHOOD_SINE_BANDS_H

#include "core/likelihood/sine/coefficients.h"
#include "core/likelihood/sine/rule.h"

enum { BAND_POINTS = 16, MAX_FIRST_BANDS = 12, POLE_PADDING = 4 /* Rows of zeros. */ };

typedef double BandRow[BAND_POINTS];
typedef BandRow BandWeights[2]; /* By the parity of j. */

/* The rows of some points: s = 4 sin^2(f / 2), its log, cos f, sin f, and 1 / (s + each pole). */
enum { POINT_S, POINT_LOG_S, POINT_COSINE, POINT_SINE, POINT_POLES };

/* The rows of their weights. With e = 2 sin f / sqrt(n), they sum: 1, e^2, e times each column, and
 * then the product of each column with itself and each before it. Only the second and
 * third kind need the parities apart; the others have both in the place of the even. */
enum { WEIGHT_COUNT, WEIGHT_ENDS, WEIGHT_COLUMNS };

typedef struct Band Band;
struct Band {
    size_t first, end; /* Its frequencies are pi j / n, for j from the first to before the end. */
    BandRow *points;
    BandWeights *weights;
    Band *halves; /* NULL until it is split. */
};

typedef struct {
    const Coefficients *coefficients; /* NULL until it is set. */
    Rule rule;
    size_t count;
    Band at[MAX_FIRST_BANDS];
    double cosines[BAND_POINTS][BAND_POINTS]; /* Chebyshev's polynomials at the points. */
    char *room;
    size_t capacity, used, used_by_first;
} Bands;

/* The most that a workspace must serve.  */
typedef struct {
    size_t rows, columns;
    int p, q;
} BandLimits;

/* The bytes that `room` needs. */
size_t bands_capacity(const SineSettings *settings, BandLimits limits);

/* For MA terms of order q. */
void bands_set(Bands *bands, const SineSettings *settings, const Coefficients *coefficients, int q);

static inline bool band_is_narrow(const Band *band) {
    return band->end - band->first <= BAND_POINTS;
}

static inline bool band_is_top(const Bands *bands, const Band *band) {
    return band->end == bands->coefficients->n;
}

/* Gives a wide band its halves. False if there is no room; bands_merge then makes some. */
bool bands_split(Bands *bands, Band *band);
void bands_merge(Bands *bands);

#endif
