/* With the partial autocorrelation k_t = delta / (t - delta), everything follows from two running
 * products: 1 / s_t = prod (1 + k_t), and c_t = prod (1 - k_t), the error of a constant column.
 * Then v_t = v_0 c_t / s_t. */
#include "core/likelihood/noise.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/vector.h"

enum { PIECE = 256, LANES = 16 };

bool noise_init(Noise *noise, size_t capacity, bool with_covariances) {
    *noise = (Noise){.delta = NAN,
                     .before = vector_new(capacity + PIECE),
                     .after = vector_new(capacity + PIECE),
                     .covariances = with_covariances ? vector_new(capacity + PIECE) : NULL};
    return noise->before && noise->after && (noise->covariances || !with_covariances);
}

void noise_free(Noise *noise) {
    free(noise->before);
    free(noise->after);
    free(noise->covariances);
    *noise = (Noise){0};
}

/* Turns ratios into their running product. A multiplication waits only for the one four back. */
static inline double accumulate(double product, int count, double *ratios) {
    for (int t = 0; t < count; t += 4) {
        const double two = ratios[t] * ratios[t + 1];
        const double three = two * ratios[t + 2];
        const double four = three * ratios[t + 3];
        ratios[t] *= product;
        ratios[t + 1] = two * product;
        ratios[t + 2] = three * product;
        product = ratios[t + 3] = four * product;
    }
    return product;
}

typedef struct {
    double rise, fall, covariance;
    double lanes[LANES];
} Products;

VECTORIZED static void fill_piece(Noise *noise, size_t first, int count,
                                  Products *restrict products) {
    const double delta = noise->delta;
    const double origin = (double)first;
    double rise[PIECE];
    double fall[PIECE];
    double lag[PIECE];
    for (int t = 0; t < count; t++) {
        const double inverse = 1 / ((origin + t) - delta);
        rise[t] = 1 + delta * inverse;
        fall[t] = 1 - delta * inverse;
        lag[t] = 1 - (1 - 2 * delta) * inverse;
    }
    if (first == 0) {
        rise[0] = fall[0] = lag[0] = 1;
        /* These two would cancel, near delta = 0.5 and near 0. */
        fall[1] = (1 - 2 * delta) / (1 - delta);
        lag[1] = delta / (1 - delta);
    }
    products->rise = accumulate(products->rise, count, rise);
    products->fall = accumulate(products->fall, count, fall);
    if (noise->covariances) {
        products->covariance = accumulate(products->covariance, count, lag);
        vector_copy(lag, (size_t)count, noise->covariances + first);
    }
    double *restrict before = noise->before + first;
    double *restrict after = noise->after + first;
    for (int t = 0; t < count; t++) {
        const double precision = 1 / (rise[t] * fall[t]);
        before[t] = precision * fall[t];
        after[t] = rise[t] * sqrt(precision);
    }
    for (int t = 0; t < count; t += LANES) {
        for (int j = 0; j < LANES; j++) {
            products->lanes[j] *= before[t + j] * after[t + j];
        }
    }
}

void noise_set(Noise *noise, double delta, size_t count) {
    if (delta == noise->delta && count <= noise->count) {
        return;
    }
    const double gamma = tgamma(1 - delta);
    noise->delta = delta;
    noise->count = (count + LANES - 1) / LANES * LANES;
    noise->variance = tgamma(1 - 2 * delta) / (gamma * gamma);
    Products products = {1, noise->variance, noise->variance, {0}};
    vector_fill(products.lanes, LANES, 1);
    for (size_t first = 0; first < noise->count; first += PIECE) {
        fill_piece(noise, first, (int)size_min(PIECE, noise->count - first), &products);
    }
    noise->product = 1;
    for (int j = 0; j < LANES; j++) {
        noise->product *= products.lanes[j];
    }
}

/* v_t falls to 1 as 1 + delta^2 / t, so the product stays in range and one logarithm will do. */
double noise_log_determinant(const Noise *noise, size_t count) {
    const bool short_of_tables = count < noise->count / 2;
    double product = 1;
    for (size_t t = short_of_tables ? 0 : count; t < (short_of_tables ? count : noise->count);
         t++) {
        product *= noise->before[t] * noise->after[t];
    }
    return -2 * log(short_of_tables ? product : noise->product / product);
}

VECTORIZED void noise_whiten_constant(const Noise *noise, size_t first, size_t count, double *out) {
    const double precision = 1 / noise->variance;
    const double *after = noise->after + first;
    for (size_t t = 0; t < count; t++) {
        out[t] = precision / after[t];
    }
}
