#include "core/likelihood/design.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/detrend.h"
#include "core/math/vector.h"

bool design_init(Design *design, const Data *data, size_t extra) {
    /* SCSS sums up to MAX_DIFFERENCES + MAX_SUMS times, but after MAX_DIFFERENCES differences. */
    const size_t stride = (data->n + MAX_SUMS + 7) / 8 * 8;
    *design = (Design){.m = -1,
                       .gap_count = data->gap_count,
                       .gaps = data->gaps,
                       .stride = stride,
                       .columns = vector_new(stride * (data->column_count + extra + 1))};
    return design->columns != NULL;
}

void design_free(Design *design) {
    free(design->columns);
    *design = (Design){0};
}

static void append(Design *design, const double *levels, size_t n) {
    double *column = design_column(design, design->column_count++);
    vector_copy(levels, n, column);
    /* Each running sum would blow up what is left of the polynomials, so they go before it. */
    int k = design->k;
    for (; k < 0; k++) {
        detrend(design->polynomials + k, n, column);
        n = vector_difference(-1, n, column);
    }
    detrend(design->polynomials, vector_difference(k, n, column), column);
}

bool design_orthogonalize(Design *design, const ArfControl *control) {
    for (size_t j = 0; j + 1 < design->column_count; j++) {
        if (arf_should_stop(control)) {
            return false;
        }
        double *column = design_column(design, j);
        const double norm = sqrt(vector_dot(column, column, design->rows));
        vector_scale(norm > 0 ? 1 / norm : 0, design->rows, column);
        for (size_t i = j + 1; i < design->column_count; i++) {
            double *later = design_column(design, i);
            vector_add(-vector_dot(column, later, design->rows), column, design->rows, later);
        }
    }
    return true;
}

bool design_set(Design *design, const Data *data, int m, int k, const ArfControl *control) {
    if (design->m == m && design->k == k) {
        return true;
    }
    design->m = m;
    design->k = k;
    design->rows = (size_t)((long)data->n - k);
    design->polynomials = (m > data->trend ? m : data->trend) - k;
    design->column_count = 0;
    for (size_t j = 0; j < data->column_count; j++) {
        if (data->fates[m][j] != COLUMN_DROPPED) {
            append(design, data->columns + j * data->n, data->n);
        }
    }
    append(design, data->y, data->n);
    return design_orthogonalize(design, control);
}
