/* Products of matrices that fit the cache, where a BLAS would spend half its time copying them. */
#ifndef CORE_MATH_PRODUCT_H
#define CORE_MATH_PRODUCT_H

#include "core/math/lanes.h"

/* All three are stored by rows. Those of `right` and `out` are `width` long, a multiple of
 * LANE_COUNT. */
typedef struct {
    const double *left, *right;
    size_t rows, inner, width;
    size_t stride; /* Between the rows of `left`, which may overlap. */
    bool adds;     /* To what `out` holds. */
    double *out;
} Product;

void product_2(const Product *product);
void product_4(const Product *product);
void product_8(const Product *product);

/* With vectors of so many numbers, at most vector_width(). */
static inline void product_compute(const Product *product, size_t vector) {
    FOR_WIDTH(product, vector)(product);
}

#endif
