/* The triangular factor R of a tall matrix X = QR, built from a few rows at a time.
 *
 * The quick way factors X'X, and squares the condition number. It notices when that has cost too
 * many digits; the caller then sends the rows again for Householder's QR. */
#ifndef CORE_MATH_FACTOR_H
#define CORE_MATH_FACTOR_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t size;
    bool careful;
    size_t rows;
    double *r; /* size by size, by columns; only the upper triangle is meaningful. */
    double *work;
} Factor;

/* Rows of a matrix that is stored by columns. */
typedef struct {
    double *values;
    size_t stride;
    size_t count;
    size_t first_column; /* The columns before it are zero, and need not be stored. */
} Rows;

bool factor_init(Factor *factor, size_t capacity);
void factor_free(Factor *factor);

void factor_start(Factor *factor, size_t size, bool careful);
/* A careful factor overwrites the rows. */
void factor_add(Factor *factor, Rows rows);
/* False if a quick factor is not accurate enough. A careful one always is. */
bool factor_finish(Factor *factor);

static inline double factor_at(const Factor *factor, size_t row, size_t column) {
    return factor->r[row + column * factor->size];
}

/* With the last column as the response: the least-squares coefficients of the others. */
void factor_coefficients(const Factor *factor, double *coefficients);
/* The variance of weights' coefficients for unit errors. Overwrites the weights. */
double factor_variance(const Factor *factor, double *weights);
/* rows = rows R^-1, for the columns before the last. */
void factor_divide(const Factor *factor, Rows rows);

#endif
