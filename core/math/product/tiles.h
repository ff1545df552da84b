/* The arithmetic of a product, for vectors of WIDTH numbers. */
#ifndef CORE_MATH_PRODUCT_TILES_H
#define CORE_MATH_PRODUCT_TILES_H

#include "core/math/product.h"

typedef double Vector __attribute__((vector_size(WIDTH * sizeof(double)), aligned(8), may_alias));

/* A tile fills the registers: 32 of them at the widest level, and 16 below it. */
enum { ROWS = 4, VECTORS = WIDTH == 8 ? 4 : 2 };

TARGET INLINED void tile(const Product *product, size_t row, size_t rows, size_t column,
                         size_t vectors) {
    const size_t width = product->width;
    const size_t stride = product->stride;
    const double *left = product->left + row * stride;
    const double *right = product->right + column;
    double *out = product->out + row * width + column;
    Vector sums[ROWS][VECTORS] = {{{0}}};
    for (size_t k = 0, inner = product->inner; k < inner; k++, right += width) {
#pragma GCC unroll 4
        for (size_t i = 0; i < rows; i++) {
#pragma GCC unroll 4
            for (size_t j = 0; j < vectors; j++) {
                sums[i][j] += left[i * stride + k] * ((const Vector *)right)[j];
            }
        }
    }
    const bool adds = product->adds;
#pragma GCC unroll 4
    for (size_t i = 0; i < rows; i++) {
#pragma GCC unroll 4
        for (size_t j = 0; j < vectors; j++) {
            Vector *place = (Vector *)(out + i * width) + j;
            if (adds) {
                sums[i][j] += *place;
            }
            *place = sums[i][j];
        }
    }
}

TARGET INLINED void strip(const Product *product, size_t column, size_t vectors) {
    size_t row = 0;
    for (; row + ROWS <= product->rows; row += ROWS) {
        tile(product, row, ROWS, column, vectors);
    }
    for (; row < product->rows; row++) {
        tile(product, row, 1, column, vectors);
    }
}

TARGET static void compute(const Product *product) {
    for (size_t column = 0; column < product->width; column += (size_t)VECTORS * WIDTH) {
        const size_t left = WIDTH == 8 ? (product->width - column) / WIDTH : VECTORS;
        if (left >= VECTORS) {
            strip(product, column, VECTORS);
        } else if (left == 3) {
            strip(product, column, 3);
        } else if (left == 2) {
            strip(product, column, 2);
        } else {
            strip(product, column, 1);
        }
    }
}

#endif
