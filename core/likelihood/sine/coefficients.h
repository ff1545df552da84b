/* A design's columns in the sine basis. They are: gaps | polynomials | mean | series. */
#ifndef CORE_LIKELIHOOD_SINE_COEFFICIENTS_H
#define CORE_LIKELIHOOD_SINE_COEFFICIENTS_H

#include "core/likelihood/design.h"
#include "core/math/sine_transform.h"

typedef struct {
    size_t n; /* One more than the rows. */
    size_t column_count;
    double *values; /* Of each column, the even and then the odd. */
} Coefficients;

/* The numbers that `values` must have room for. */
size_t coefficients_length(size_t rows, size_t columns);

/* False if stopped. */
bool coefficients_set(Coefficients *coefficients, const Design *design, Chirp *transform,
                      const ArfControl *control);

/* Those of the frequency pi j / n, and of every second one after it. */
static inline double *coefficients_from(const Coefficients *coefficients, size_t column, size_t j) {
    return coefficients->values + (2 * column + j % 2) * (coefficients->n / 2 + 1) + j / 2;
}

#endif
