/* The centre is filtered apart, in closed form, so that a high level costs no digits. */
#include "core/postestimation/differenced.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/filter.h"
#include "core/math/convolution.h"
#include "core/math/vector.h"

static bool from_first_row(const Data *data, double d, double *x) {
    Filter *filter = filter_new(data->n);
    if (!filter) {
        return false;
    }
    filter_difference(filter, d, data->n, x);
    free(filter);
    double centre = data->units.centre;
    for (size_t t = 0; t < data->n; t++) {
        x[t] = centre + data->units.scale * x[t];
        centre *= ((double)t + 1 - d) / ((double)t + 1);
    }
    return true;
}

static bool over_window(const Data *data, double d, size_t window, double *x) {
    const size_t n = data->n;
    Convolution convolution;
    double *weights = convolution_init(&convolution, n) ? vector_new(n) : NULL;
    const bool started = weights != NULL;
    if (started) {
        double weight = 1;
        for (size_t j = 0; j < n; j++) {
            weights[j] = j < window ? weight : 0;
            weight *= ((double)j - d) / ((double)j + 1);
        }
        convolution_set(&convolution, weights);
        convolution_apply(&convolution, x);
        const double centre = data->units.centre * vector_sum(weights, n);
        for (size_t t = 0; t < n; t++) {
            x[t] = t + 1 < window ? NAN : centre + data->units.scale * x[t];
        }
    }
    free(weights);
    convolution_free(&convolution);
    return started;
}

double *differenced_new(const Data *data, double d, size_t window, const double *imputed) {
    double *x = vector_new(data->n);
    if (!x) {
        return NULL;
    }
    vector_copy(data->y, data->n, x);
    for (size_t i = 0; i < data->gap_count; i++) {
        const size_t t = data->gaps[i];
        x[t] = window > 0 && t > 0 ? x[t - 1] : imputed[i];
    }
    if (!(window > 0 ? over_window(data, d, window, x) : from_first_row(data, d, x))) {
        free(x);
        return NULL;
    }
    for (size_t i = 0; i < data->gap_count; i++) {
        x[data->gaps[i]] = NAN;
    }
    return x;
}
