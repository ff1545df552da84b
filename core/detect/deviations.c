#include "core/detect/deviations.h"

#include <math.h>

#include "core/math/detrend.h"
#include "core/math/vector.h"

/* The data's own bridges were drawn before the season and the regressors were taken out. */
static void bridge_gaps(const Data *data, double *x) {
    for (size_t i = 0; i < data->gap_count;) {
        const size_t from = data->gaps[i];
        size_t to = from;
        for (; i < data->gap_count && data->gaps[i] == to; i++) {
            to++;
        }
        const double left = from > 0 ? x[from - 1] : x[to];
        const double right = to < data->n ? x[to] : left;
        for (size_t t = from; t < to; t++) {
            x[t] = left + (right - left) * (double)(t - from + 1) / (double)(to - from + 1);
        }
    }
}

double *deviations_new(const Data *data, const ArfMean *mean) {
    const size_t n = data->n;
    double *x = vector_new(n);
    if (!x) {
        return NULL;
    }
    vector_copy(data->y, n, x);
    vector_scale(data->units.scale, n, x);
    for (size_t j = 0; j < data->column_count; j++) {
        const double coefficient = mean->coefficients[(size_t)data->trend + j].value.estimate;
        if (!isnan(coefficient)) {
            vector_add(-coefficient * data->column_units[j].scale, data->columns + j * n, n, x);
        }
    }
    bridge_gaps(data, x);
    detrend(data->trend, n, x);
    return x;
}
