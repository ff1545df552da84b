#include "core/math/polynomial.h"

#include <math.h>

#include "core/math/vector.h"

/* How far from the unit circle a root may be computed and still count as on it. */
static const double ON_CIRCLE = 1e-9;

void polynomial_from_partials(int order, const double *partials, double *a) {
    for (int k = 0; k < order; k++) {
        for (int i = 0; 2 * i < k; i++) {
            const double low = a[i];
            const double high = a[k - 1 - i];
            a[i] = low - partials[k] * high;
            a[k - 1 - i] = high - partials[k] * low;
        }
        a[k] = partials[k];
    }
}

/* Lowers the order from k + 1 to k, where r is the last partial autocorrelation. */
static void step_down(int k, double r, double *a) {
    const double shrink = (1 - r) * (1 + r);
    for (int i = 0; 2 * i < k; i++) {
        const double low = a[i];
        const double high = a[k - 1 - i];
        a[i] = (low + r * high) / shrink;
        a[k - 1 - i] = (high + r * low) / shrink;
    }
}

/* The same where |r| = 1 and the polynomial reads the same both ways. By Cohn's theorem its roots
 * are then all on the circle exactly when this multiple of its derivative has none inside. */
static void differentiate(int k, double *a) {
    for (int i = 0; i < k; i++) {
        a[i] *= (double)(k - i) / (k + 1);
    }
}

/* Returns 1 if all roots are outside the circle, 0 if some are on it, and -1 if one is inside. */
static int classify(int order, const double *coefficients, double tolerance, double *partials) {
    double a[POLYNOMIAL_MAX_ORDER];
    vector_copy(coefficients, (size_t)order, a);
    int place = 1;
    for (int k = order - 1; k >= 0; k--) {
        const double r = a[k];
        partials[k] = clamp(r, -1, 1);
        if (fabs(r) < 1 - tolerance) {
            step_down(k, r, a);
            continue;
        }
        bool symmetric = fabs(r) <= 1 + ON_CIRCLE;
        for (int i = 0; i < k; i++) {
            symmetric = symmetric && fabs(a[i] + r * a[k - 1 - i]) <= 10 * ON_CIRCLE;
        }
        place = symmetric && place >= 0 ? 0 : -1;
        differentiate(k, a);
    }
    return place;
}

bool polynomial_to_partials(int order, const double *a, double *partials) {
    return classify(order, a, 1e-13, partials) > 0;
}

bool polynomial_is_invertible(int order, const double *a) {
    double partials[POLYNOMIAL_MAX_ORDER];
    return classify(order, a, ON_CIRCLE, partials) >= 0;
}

double polynomial_at(int order, const double *a, double z) {
    double sum = 0;
    for (int i = order - 1; i >= 0; i--) {
        sum = (sum + a[i]) * z;
    }
    return 1 - sum;
}

void polynomial_negate(int order, const double *from, double *to) {
    for (int i = 0; i < order; i++) {
        to[i] = 0 - from[i]; /* Never a negative zero. */
    }
}

double binomial(double t, int i) {
    double value = 1;
    for (int j = 0; j < i; j++) {
        value = value * (t - j) / (j + 1);
    }
    return value;
}

void polynomial_multiply(int order, const double *a, size_t first, size_t count, double *x) {
    if (order == 1) { /* The compiler vectorises this. */
        const double coefficient = a[0];
        for (size_t t = count; t > size_max(first, 1); t--) {
            x[t - 1] -= coefficient * x[t - 2];
        }
        return;
    }
    for (size_t t = count; order > 0 && t-- > first;) {
        for (size_t i = 0; i < size_min((size_t)order, t); i++) {
            x[t] -= a[i] * x[t - 1 - i];
        }
    }
}

void polynomial_divide(int order, const double *a, size_t first, size_t count, double *x) {
    enum { PIECE = 256 };
    size_t t = first;
    for (; t < size_min((size_t)order, count); t++) {
        vector_recurse(a, (int)t, 1, x + t);
    }
    for (; order > 0 && t < count; t += PIECE) {
        const size_t end = size_min(t + PIECE, count);
        vector_recurse(a, order, end - t, x + t);
        /* An impulse that has died away would linger in the slow denormal numbers. */
        for (size_t i = end - (size_t)order; i < end; i++) {
            x[i] = fabs(x[i]) < 1e-100 ? 0 : x[i];
        }
    }
}

void polynomial_difference(int k, size_t count, double *x) {
    const double one = 1;
    for (; k > 0; k--) {
        polynomial_multiply(1, &one, 0, count, x);
    }
    for (; k < 0; k++) {
        vector_recurse(&one, 1, count - 1, x + 1);
    }
}

void polynomial_add_lagged(int count, const int *lags, const double *a, double sign, bool forwards,
                           size_t n, double *x) {
    for (size_t step = 0; count > 0 && step < n; step++) {
        const size_t t = forwards ? step : n - 1 - step;
        double sum = 0;
        for (int i = 0; i < count && (size_t)lags[i] <= t; i++) {
            sum += a[i] * x[t - (size_t)lags[i]];
        }
        x[t] += sign * sum;
    }
}
