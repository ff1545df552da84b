/* A shortcut for series with many gaps.
 *
 * A chunk or more after a gap, its whitened indicator is a polynomial in time, to rounding. In a
 * basis of orthonormal polynomials and their complement, all such columns have only DISTANT_TERMS
 * rows that are not zero, and those follow from the filter's state. A rotation of the rows leaves
 * the triangular factor as it is. */
#ifndef CORE_LIKELIHOOD_DISTANT_H
#define CORE_LIKELIHOOD_DISTANT_H

#include "core/likelihood/filter.h"

enum {
    DISTANT_TERMS = 20, /* Each term gains a factor of 3 + sqrt(8). */
    DISTANT_LEAST = 96  /* Fewer columns, or rows, are not worth the set-up. */
};

typedef struct {
    size_t count, rates;
    double polynomials[DISTANT_TERMS][FILTER_CHUNK];
    double moments[DISTANT_TERMS][FILTER_MAX_RATES]; /* Of each exponential alone. */
    double decay[FILTER_MAX_RATES];
} Distant;

/* For a chunk of `count` rows, whose filter output is scaled by `after`. */
void distant_start(Distant *distant, Filter *filter, const double *after, size_t count);

/* Writes the polynomial rows of a distant column, and moves its state past the chunk. */
void distant_column(const Distant *distant, FilterState *state, double *moments);

/* Writes those of other columns, DISTANT_TERMS each, and leaves the complement in the columns. */
void distant_split(const Distant *distant, double *columns, size_t stride, size_t column_count,
                   double *moments);

#endif
