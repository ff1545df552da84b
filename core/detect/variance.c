/* The score of d is e_t s_t, where s_t = sum_j e_(t-j) / j. The usual variance takes the two
 * factors' squares to be independent, and the robust one does not. */
#include "core/detect/variance.h"

#include <math.h>

#include "core/math/vector.h"

enum { RATES = 8, PIECE = 256 };

/* 1 / j is the integral of exp(-r j) over r. The trapezoid rule in log r, with this step down from
 * this rate, gives it to a few percent for as long as it counts. */
static const double FASTEST_RATE = 3;
static const double RATE_STEP = 1.1;

VECTORIZED VarianceRatio variance_ratio(const ResidualSeries *residuals) {
    double decays[RATES];
    double gains[RATES];
    double sums[RATES] = {0};
    for (int k = 0; k < RATES; k++) {
        const double rate = FASTEST_RATE * exp(-RATE_STEP * k);
        decays[k] = exp(-rate);
        gains[k] = RATE_STEP * rate * decays[k];
    }
    double pasts = 0;
    double products = 0;
    double error_fourths = 0;
    double past_fourths = 0;
    for (size_t first = 0; first < residuals->n; first += PIECE) {
        const size_t count = size_min(PIECE, residuals->n - first);
        const double *e = residuals->values + first;
        double past[PIECE];
        double error[PIECE];
        for (size_t t = 0; t < count; t++) {
            double s = 0;
            for (int k = 0; k < RATES; k++) {
                s += sums[k];
                sums[k] = decays[k] * sums[k] + gains[k] * e[t];
            }
            past[t] = s * s * residuals->present[first + t];
        }
        vector_multiply(e, e, count, error);
        pasts += vector_sum(past, count);
        products += vector_dot(past, error, count);
        error_fourths += vector_dot(error, error, count);
        past_fourths += vector_dot(past, past, count);
    }
    const double count = (double)residuals->count;
    const double errors = residual_squares(residuals);
    const double error_spread = count * error_fourths / (errors * errors) - 1;
    const double past_spread = count * past_fourths / (pasts * pasts) - 1;
    return (VarianceRatio){count * products / (errors * pasts),
                           sqrt(error_spread * past_spread / count)};
}
