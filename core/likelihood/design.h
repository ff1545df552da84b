/* The columns that a likelihood works on: the series and its mean, differenced k times, where the
 * likelihood is that of m >= k differences.
 *
 * The other m - k differences are the same as integrating out a polynomial of degree below m - k,
 * and a missing value is the same as integrating out its indicator. A negative k means running
 * sums. */
#ifndef CORE_LIKELIHOOD_DESIGN_H
#define CORE_LIKELIHOOD_DESIGN_H

#include "core/likelihood/data.h"

/* With sigma2 and the mean profiled or integrated out. The value is -infinity where it cannot be
 * computed. */
typedef struct {
    double value;
    double sigma2;
} Likelihood;

/* The log-likelihood of `count` independent errors, given their sum of squares. */
Likelihood likelihood_from_squares(double squares, double count, double log_determinant);

/* Columns that span a cosine and a sine, or at half a period only the cosine. */
typedef struct {
    double cosine, sine; /* Of its angle in one step. */
    size_t columns;
} Sinusoid;

typedef struct {
    int m, k;
    int seasonal_lag;
    bool restricted; /* The mean is integrated out too. */
    size_t rows;
    int polynomials; /* Degrees below m - k are integrated out; the others belong to the mean. */
    size_t gap_count;
    const size_t *gaps;
    size_t column_count; /* Mean columns, then the series. */
    size_t stride;
    double *columns;
    size_t sinusoid_count; /* So many of the first columns span these. */
    Sinusoid *sinusoids;
    /* If restricted: the log determinant of the map from these columns to the mean's own, and what
     * it gains where plain cosines and sines stand for the first. */
    double log_jacobian, sinusoid_log_scale;
} Design;

/* Makes room for the data's columns and `extra` more. The design starts out empty, with m = -1. */
bool design_init(Design *design, const Data *data, size_t extra, bool restricted);
void design_free(Design *design);

/* Only the span of the mean matters, so the columns are made orthogonal to the polynomials and to
 * each other. The series becomes its least-squares residual, and a steep trend costs no digits.
 * False if stopped. */
bool design_set(Design *design, const Data *data, int m, int k, const ArfControl *control);

static inline Differencing design_differencing(const Design *design) {
    return (Differencing){design->seasonal_lag, design->k};
}

/* All of its columns: gaps, polynomials, mean and series. */
static inline size_t design_size(const Design *design) {
    return design->gap_count + (size_t)design->polynomials + design->column_count;
}

/* The columns after the gaps that are integrated out: the first polynomials, or all but the series.
 */
static inline size_t design_integrated(const Design *design) {
    return design->restricted ? (size_t)design->polynomials + design->column_count - 1
                              : (size_t)(design->m - design->k);
}

static inline double *design_column(const Design *design, size_t j) {
    return design->columns + j * design->stride;
}

static inline double *design_series(const Design *design) {
    return design_column(design, design->column_count - 1);
}

/* Replaces the series by its residual from the columns before it. False if stopped. */
bool design_orthogonalize(Design *design, const ArfControl *control);

#endif
