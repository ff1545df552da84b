/* Distributions, random numbers and searches on a line: all that the core
 * takes from GSL, which no other file includes. */
#ifndef CORE_MATH_SPECIAL_H
#define CORE_MATH_SPECIAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void special_initialize(void);

double normal_tail(double z);             /* P(Z > z) */
double normal_tail_quantile(double tail); /* Its inverse. */
double normal_critical(double level);     /* The z with P(|Z| < z) = level. */
double chi_squared_tail(double x, double degrees);

/* Draws with mean 0, variance 1 and density in proportion to exp(-|x / a|^shape). Each pair of
 * seed and stream has its own sequence. */
void random_draws(uint64_t seed, uint64_t stream, double shape, size_t count, double *draws);

typedef double (*LineFunction)(double x, void *argument);

/* A zero of f between a and b, where its signs differ. False if memory is short. */
bool line_root(LineFunction f, void *argument, double a, double b, double tolerance, double *root);

/* A maximum of f, given x[0] < x[1] < x[2] with the highest value in the middle. The result
 * replaces x[1] and values[1]. False if memory is short. */
bool line_maximum(LineFunction f, void *argument, double tolerance, double x[3], double values[3]);

/* log Gamma(x) and its first two derivatives, for x > 0. */
void log_gamma_derivatives(double x, double values[3]);

/* Of Student's t scaled to a variance of 1, which needs df > 2. An infinite df is the normal law.
 */
double student_quantile(double probability, double df);
double student_tail(double t, double df); /* P(T > t) */
void student_draws(uint64_t seed, uint64_t stream, double df, size_t count, double *draws);

/* Puts x in a random order. */
void random_shuffle(uint64_t seed, uint64_t stream, size_t count, double *x);

#endif
