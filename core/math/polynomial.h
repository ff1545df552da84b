/* Lag polynomials, written 1 - sum_i a[i] B^(i + 1). For an MA polynomial, a is -ma. */
#ifndef CORE_MATH_POLYNOMIAL_H
#define CORE_MATH_POLYNOMIAL_H

#include <stdbool.h>
#include <stddef.h>

enum { POLYNOMIAL_MAX_ORDER = 8 }; /* For the functions of roots and partial autocorrelations. */

/* The Durbin-Levinson map from partial autocorrelations. The roots lie outside the unit circle
 * exactly when every one of those is inside (-1, 1). */
void polynomial_from_partials(int order, const double *partials, double *a);

/* The inverse map. False, with the partials clipped to [-1, 1], unless all roots are outside. */
bool polynomial_to_partials(int order, const double *a, double *partials);

/* Whether no root lies inside the unit circle. Roots on it pass, repeated ones too. */
bool polynomial_is_invertible(int order, const double *a);

double polynomial_at(int order, const double *a, double z);

/* a = -ma, and back. */
void polynomial_negate(int order, const double *from, double *to);

/* Apply the polynomial, or its inverse, to x[first] .. x[count - 1] in place. Before x[0] lie
 * zeros. */
void polynomial_multiply(int order, const double *a, size_t first, size_t count, double *x);
void polynomial_divide(int order, const double *a, size_t first, size_t count, double *x);

/* Applies (1 - B)^k in the same way, for any whole k. */
void polynomial_difference(int k, size_t count, double *x);

/* t choose i, for any t. */
double binomial(double t, int i);

/* x[t] += sum_i sign a[i] x[t - lags[i]]. Forwards, that divides by a polynomial; backwards, it
 * multiplies. */
void polynomial_add_lagged(int count, const int *lags, const double *a, double sign, bool forwards,
                           size_t n, double *x);

#endif
