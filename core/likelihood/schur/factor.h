/* The triangular factor of the whitened columns, in each lane and a chunk of rows at a time. Their
 * Gram matrix is several times as quick as Householder's reflections, but can lose digits. */
#ifndef CORE_LIKELIHOOD_SCHUR_FACTOR_H
#define CORE_LIKELIHOOD_SCHUR_FACTOR_H

#include <math.h>

#include "core/likelihood/schur/state.h"

typedef double Vector __attribute__((vector_size(WIDTH * sizeof(double)), may_alias));

/* A tile's sums and its operands must fit the registers. */
enum { TILE = WIDTH == 8 ? 4 : 3 };

/* The least share of a column's squares that the columns before it may leave. The likelihood is n
 * times as sensitive to the series' own. */
static const double LEAST_LEFT = 1e-3;
static const double LEAST_LEFT_OF_SERIES = 0.05;

TARGET INLINED Vector dot(const Vector *x, const Vector *y) {
    Vector sums[4] = {{0}};
#pragma GCC unroll 32
    for (size_t t = 0; t < CHUNK; t++) {
        sums[t % 4] += x[t] * y[t];
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

TARGET static void factor_reflect(const Pass *pass, Vector *errors, Vector *factor) {
    const size_t size = pass->size;
    for (size_t j = pass->first_active; j < size; j++) {
        const Vector *x = errors + j * CHUNK;
        Vector *row = factor + j * size;
        Vector norm = row[j] * row[j] + dot(x, x);
        for (int l = 0; l < WIDTH; l++) {
            norm[l] = sqrt(norm[l]);
        }
        const Vector lead = row[j] + norm;
        const Vector weight = 1 / (norm * lead + 1e-300); /* A column may be all zeros so far. */
        row[j] = norm;
        for (size_t i = j + 1; i < size; i++) {
            Vector *y = errors + i * CHUNK;
            const Vector share = (lead * row[i] + dot(x, y)) * weight;
            row[i] = share * lead - row[i];
#pragma GCC unroll 32
            for (size_t t = 0; t < CHUNK; t++) {
                y[t] -= share * x[t];
            }
        }
    }
}

/* A tile that would pass the last column is moved back, and adds only what is new. */
TARGET INLINED void add_tile(const Vector *errors, size_t size, size_t row, size_t column,
                             Vector *gram) {
    const size_t top = size_min(row, size - TILE);
    const size_t left = size_min(column, size - TILE);
    Vector sums[TILE][TILE] = {{{0}}};
    for (size_t t = 0; t < CHUNK; t++) {
#pragma GCC unroll 4
        for (size_t i = 0; i < TILE; i++) {
#pragma GCC unroll 4
            for (size_t j = 0; j < TILE; j++) {
                sums[i][j] += errors[(top + i) * CHUNK + t] * errors[(left + j) * CHUNK + t];
            }
        }
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < TILE; i++) {
#pragma GCC unroll 4
        for (size_t j = 0; j < TILE; j++) {
            if (top + i >= row && left + j >= column) {
                gram[(top + i) * size + left + j] += sums[i][j];
            }
        }
    }
}

/* For at least TILE columns. */
TARGET static void factor_add_products(const Pass *pass, const Vector *errors, Vector *gram) {
    for (size_t row = pass->first_active; row < pass->size; row += TILE) {
        for (size_t column = row; column < pass->size; column += TILE) {
            add_tile(errors, pass->size, row, column, gram);
        }
    }
}

/* Cholesky's factor, in place. False if it has lost too many digits in a lane. */
TARGET static bool factor_from_products(const Pass *pass, Vector *gram) {
    const size_t size = pass->size;
    bool sound = true;
    for (size_t j = 0; j < size; j++) {
        Vector *row = gram + j * size;
        const Vector least = row[j] * (j + 1 < size ? LEAST_LEFT : LEAST_LEFT_OF_SERIES);
        for (const Vector *above = gram; above < row; above += size) {
            const Vector share = above[j];
            for (size_t i = j; i < size; i++) {
                row[i] -= share * above[i];
            }
        }
        Vector inverse = {0};
        for (size_t l = 0; l < WIDTH; l++) {
            sound = sound && (l >= pass->count || !(row[j][l] <= least[l]));
            inverse[l] = 1 / sqrt(row[j][l]);
        }
        for (size_t i = j; i < size; i++) {
            row[i] *= inverse;
        }
    }
    return sound;
}

#endif
