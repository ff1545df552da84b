/* Two series' scores for d are correlated as the square of their errors' correlation. Over m common
 * rows, that square is too high by 1 / m on average. */
#include "core/analyses/design_effect.h"

#include <math.h>

#include "core/math/vector.h"

/* Among more series than this, each is compared with only so many others, which stand for the rest.
 */
enum { MOST_PARTNERS = 100, LEAST_COMMON_ROWS = 10 };

PooledErrors pooled_errors(double *values, size_t n, size_t start) {
    PooledErrors errors = {values, n, start, 0};
    double largest = 0;
    for (size_t t = 0; t < n; t++) {
        errors.observed += !isnan(values[t]);
        values[t] = isnan(values[t]) ? 0 : values[t];
        largest = fmax(largest, fabs(values[t]));
    }
    if (largest > 0) {
        vector_scale(1 / largest, n, values);
        vector_scale(sqrt((double)errors.observed / vector_dot(values, values, n)), n, values);
    }
    return errors;
}

/* m R^2 - 1 */
static double shared_rows(const PooledErrors *a, const PooledErrors *b) {
    const size_t first = size_max(a->start, b->start);
    const size_t end = size_min(a->start + a->n, b->start + b->n);
    if (end < first + LEAST_COMMON_ROWS) {
        return 0;
    }
    const double common = (double)(end - first) * ((double)a->observed / (double)a->n) *
                          ((double)b->observed / (double)b->n);
    const double sum =
        vector_dot(a->values + (first - a->start), b->values + (first - b->start), end - first);
    return sum * sum / common - 1;
}

double design_effect(const PooledErrors *series, size_t count, const ArfControl *control) {
    const size_t others = count - 1;
    const size_t partners = size_min(others, MOST_PARTNERS);
    double shared = 0;
    double rows = 0;
    for (size_t i = 0; partners > 0 && i < count && !arf_should_stop(control); i++) {
        for (size_t k = 0; k < partners; k++) {
            const size_t distance = 1 + (i + k * others / partners) % others;
            shared += shared_rows(&series[i], &series[(i + distance) % count]);
        }
        rows += (double)series[i].observed;
    }
    return rows > 0 ? fmax(1 + shared * (double)others / (double)partners / rows, 1) : 1;
}
