/* The columns that a likelihood works on: the series and its mean, differenced k times, where the
 * likelihood is that of m >= k differences.
 *
 * The other m - k differences are the same as integrating out a polynomial of degree below m - k,
 * and a missing value is the same as integrating out its indicator. A negative k means running
 * sums. */
#ifndef CORE_LIKELIHOOD_DESIGN_H
#define CORE_LIKELIHOOD_DESIGN_H

#include "core/likelihood/data.h"

enum { MAX_SUMS = 3 };

typedef struct {
    int m, k;
    size_t rows;
    int polynomials; /* Degrees below m - k are integrated out; the others belong to the mean. */
    size_t gap_count;
    const size_t *gaps;
    size_t column_count; /* Mean columns, then the series. */
    size_t stride;
    double *columns;
} Design;

/* Makes room for the data's columns and `extra` more. The design starts out empty, with m = -1. */
bool design_init(Design *design, const Data *data, size_t extra);
void design_free(Design *design);

/* Only the span of the mean matters, so the columns are made orthogonal to the polynomials and to
 * each other. The series becomes its least-squares residual, and a steep trend costs no digits.
 * False if stopped. */
bool design_set(Design *design, const Data *data, int m, int k, const ArfControl *control);

static inline double *design_column(const Design *design, size_t j) {
    return design->columns + j * design->stride;
}

static inline double *design_series(const Design *design) {
    return design_column(design, design->column_count - 1);
}

/* Replaces the series by its residual from the columns before it. False if stopped. */
bool design_orthogonalize(Design *design, const ArfControl *control);

#endif
