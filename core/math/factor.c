#include "core/math/factor.h"

#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

#include "core/math/vector.h"

enum { SMALL = 12 }; /* Up to this many columns, plain loops beat a BLAS call. */

/* A pivot is the norm of a combination of columns. If its square is the share s of that of the
 * terms that cancel in it, its relative error is near 1e-16 / s. A likelihood multiplies the last
 * pivot's error by the number of rows. */
static const double LEAST_SHARE = 1e-6;
static const double LEAST_SHARE_PER_ROW = 1e-7;

/* Below this norm, or above its inverse, a sum of squares could underflow or overflow. */
static const double LEAST_PLAIN_NORM = 1e-140;

bool factor_init(Factor *factor, size_t capacity) {
    *factor = (Factor){.r = vector_new(capacity * capacity), .work = vector_new(2 * capacity)};
    return factor->r && factor->work;
}

void factor_free(Factor *factor) {
    free(factor->r);
    free(factor->work);
    *factor = (Factor){0};
}

void factor_start(Factor *factor, size_t size, bool careful) {
    factor->size = size;
    factor->careful = careful;
    factor->rows = 0;
    vector_fill(factor->r, size * size, 0);
}

/* Householder's reflection I - tau u u' that folds column j of the new rows into R's diagonal
 * (Golub and Van Loan, Matrix Computations, 5.1). u is 1 in row j of R, and v in the new rows. This
 * writes v over the column, and returns tau. */
static double make_reflection(Factor *factor, Rows rows, size_t j) {
    double *v = rows.values + j * rows.stride;
    double norm = sqrt(vector_dot(v, v, rows.count));
    if (norm < LEAST_PLAIN_NORM || norm > 1 / LEAST_PLAIN_NORM) {
        norm = cblas_dnrm2((int)rows.count, v, 1);
    }
    if (norm < DBL_MIN) {
        return 0;
    }
    const double before = factor_at(factor, j, j);
    const double after = -copysign(hypot(before, norm), before);
    factor->r[j + j * factor->size] = after;
    vector_scale(1 / (before - after), rows.count, v);
    return (after - before) / after;
}

/* Applies the reflection of column j to column k. */
static void apply_reflection(Factor *factor, Rows rows, size_t j, double tau, size_t k) {
    const double *v = rows.values + j * rows.stride;
    double *column = rows.values + k * rows.stride;
    const double weight = tau * (factor_at(factor, j, k) + vector_dot(v, column, rows.count));
    factor->r[j + k * factor->size] -= weight;
    vector_add(-weight, v, rows.count, column);
}

/* The QR factorisation of R stacked on the rows. LAPACK's dtpqrt does the same, but with kernels
 * that crash in OpenBLAS 0.3.21 if malloc fails. */
static void reflect(Factor *factor, Rows rows) {
    for (size_t j = rows.first_column; j < factor->size; j++) {
        const double tau = make_reflection(factor, rows, j);
        for (size_t k = j + 1; k < factor->size; k++) {
            apply_reflection(factor, rows, j, tau, k);
        }
    }
}

/* Adds the products among the columns from `first` to before `end`. */
static void add_square(Factor *factor, Rows rows, size_t first, size_t end) {
    const size_t size = factor->size;
    if (end - first > SMALL) {
        cblas_dsyrk(CblasColMajor, CblasUpper, CblasTrans, (int)(end - first), (int)rows.count, 1,
                    rows.values + first * rows.stride, (int)rows.stride, 1,
                    factor->r + first + first * size, (int)size);
        return;
    }
    for (size_t j = first; j < end; j++) {
        for (size_t i = first; i <= j; i++) {
            factor->r[i + j * size] += vector_dot(rows.values + i * rows.stride,
                                                  rows.values + j * rows.stride, rows.count);
        }
    }
}

void factor_add(Factor *factor, Rows rows) {
    factor->rows += rows.count;
    if (factor->careful) {
        reflect(factor, rows);
    } else {
        add_square(factor, rows, rows.first_column, factor->size);
    }
}

static bool cholesky(size_t size, double *r) {
    if (size > SMALL) {
        return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', (int)size, r, (int)size) == 0;
    }
    for (size_t j = 0; j < size; j++) {
        double *column = r + j * size;
        for (size_t i = 0; i <= j; i++) {
            double rest = column[i];
            for (size_t k = 0; k < i; k++) {
                rest -= r[k + i * size] * column[k];
            }
            column[i] = i < j ? rest / r[i + i * size] : sqrt(rest);
        }
    }
    return true;
}

/* The least-squares coefficients of column `count` on the columns before it. */
static void regress(const Factor *factor, size_t count, double *coefficients) {
    vector_copy(factor->r + count * factor->size, count, coefficients);
    for (size_t j = count; j-- > 0;) {
        coefficients[j] /= factor_at(factor, j, j);
        vector_add(-coefficients[j], factor->r + j * factor->size, j, coefficients);
    }
}

bool factor_finish(Factor *factor) {
    if (factor->careful) {
        return true;
    }
    const size_t size = factor->size;
    double *squares = factor->work;
    double *coefficients = factor->work + size;
    for (size_t j = 0; j < size; j++) {
        squares[j] = factor_at(factor, j, j);
    }
    bool accurate = cholesky(size, factor->r);
    for (size_t j = 0; accurate && j < size; j++) {
        double terms = squares[j];
        /* The other terms cost a solve, so only the last few columns get them. */
        if (j + SMALL >= size) {
            regress(factor, j, coefficients);
            for (size_t i = 0; i < j; i++) {
                terms += coefficients[i] * coefficients[i] * squares[i];
            }
        }
        const double share = j + 1 < size ? 0 : LEAST_SHARE_PER_ROW * (double)factor->rows;
        const double pivot = factor_at(factor, j, j);
        accurate = pivot * pivot > fmax(share, LEAST_SHARE) * terms;
    }
    return accurate;
}

void factor_coefficients(const Factor *factor, double *coefficients) {
    regress(factor, factor->size - 1, coefficients);
}

double factor_variance(const Factor *factor, double *weights) {
    const size_t count = factor->size - 1;
    size_t first = 0;
    while (first < count && weights[first] == 0) {
        first++;
    }
    for (size_t j = first; j < count; j++) {
        weights[j] -= vector_dot(factor->r + first + j * factor->size, weights + first, j - first);
        weights[j] /= factor_at(factor, j, j);
    }
    return vector_dot(weights, weights, count);
}

void factor_divide(const Factor *factor, Rows rows) {
    if (factor->size > 1) {
        cblas_dtrsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit,
                    (int)rows.count, (int)factor->size - 1, 1, factor->r, (int)factor->size,
                    rows.values, (int)rows.stride);
    }
}
