/* With the weights of (1 - B)^-delta as a sum of exponentials, colouring is a linear system with a
 * finite state, and its covariance can be carried forward step by step. The state has two parts:
 *
 *     f, one sum for each exponential:   f' = decay * (f + a z),   u = (gains . f + a z) / s,
 *     w, the recent values of x and the running sums:   w' = advance(w, u),
 *
 * where z is the new error, and a and s are the scales of fractional_noise.h. */
#include "core/forecast/forecast_variance.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/design.h"
#include "core/math/polynomial.h"
#include "core/math/vector.h"

enum {
    RATES = FILTER_MAX_RATES,
    MAX_LAGS = ARF_MAX_ORDER + MAX_SUMS,
    MAX_STATE = MAX_LAGS + MAX_DIFFERENCES + 1,
    WIDTH = RATES + MAX_STATE + 1
};

/* At lag 1 and delta = -0.75, the integrand falls only as exp(-r / 4). */
static const double FASTEST_RATE = 150;

typedef struct {
    const Process *process;
    int lags, sums, size; /* w is `lags` values of x, newest first, the output, then its sums. */
    double ma[MAX_LAGS];  /* theta(B), times (1 - B) for each running sum that the series took. */
    Exponentials sum;
    double decay[RATES];
    double ff[RATES][RATES];
    /* The covariances of w, and in the last row of u, with f, then with w, then with u. */
    double rows[MAX_STATE + 1][WIDTH];
    double turned[MAX_STATE + 1][WIDTH];
} System;

/* Applies one step to the state, where each of its parts is a row of `count` values. */
static void advance(const System *system, size_t count, double rows[][WIDTH]) {
    double *x = rows[system->size];
    double *output = rows[system->lags];
    for (int i = 0; i < system->process->p; i++) {
        vector_add(system->process->ar[i], rows[i], count, x);
    }
    vector_copy(x, count, output);
    for (int i = system->lags - 1; i >= 0; i--) {
        vector_add(system->ma[i], rows[i], count, output);
        vector_copy(i > 0 ? rows[i - 1] : x, count, rows[i]);
    }
    for (int i = system->lags + 1; i < system->size; i++) {
        vector_add(1, rows[i - 1], count, rows[i]);
    }
}

/* Sets the covariances of u, and takes the new error into f. */
VECTORIZED static void add_error(System *system, double a, double s) {
    const size_t rates = system->sum.count;
    const size_t size = (size_t)system->size;
    const double *gains = system->sum.gains;
    double *u = system->rows[size];
    vector_fill(u, rates, 0);
    for (size_t k = 0; k < rates; k++) {
        double *restrict row = system->ff[k];
        const double gain = gains[k] / s;
        const double decay = system->decay[k];
        for (size_t j = 0; j < rates; j++) {
            u[j] += gain * row[j];
            row[j] = (row[j] + a * a) * (decay * system->decay[j]);
        }
    }
    u[rates + size] = (vector_dot(gains, u, rates) + a * a / s) / s;
    for (size_t j = 0; j < rates; j++) {
        u[j] += a * a / s;
    }
    for (size_t i = 0; i < size; i++) {
        u[rates + i] = system->rows[i][rates + size] =
            vector_dot(gains, system->rows[i], rates) / s;
    }
}

static double step(System *system, double a, double s) {
    const size_t rates = system->sum.count;
    const size_t size = (size_t)system->size;
    add_error(system, a, s);
    advance(system, rates + size + 1, system->rows);
    for (size_t i = 0; i < size; i++) {
        vector_multiply(system->rows[i], system->decay, rates, system->rows[i]);
        for (size_t j = 0; j <= size; j++) {
            system->turned[j][i] = system->rows[i][rates + j];
        }
    }
    advance(system, size, system->turned);
    for (size_t i = 0; i < size; i++) {
        vector_copy(system->turned[i], size, system->rows[i] + rates);
    }
    return system->turned[size - 1][size - 1];
}

bool forecast_variance_add(const Innovations *innovations, double *variance) {
    System *system = calloc(1, sizeof *system);
    if (!system) {
        return false;
    }
    const Process *process = system->process = &innovations->process;
    const int differences = innovations->k < 0 ? -innovations->k : 0;
    double polynomial[MAX_LAGS + 1] = {1};
    vector_copy(process->ma, (size_t)process->q, polynomial + 1);
    polynomial_difference(differences, MAX_LAGS + 1, polynomial);
    vector_copy(polynomial + 1, MAX_LAGS, system->ma);
    system->lags = process->p > process->q + differences ? process->p : process->q + differences;
    system->sums = innovations->k + differences;
    system->size = system->lags + 1 + system->sums;

    const size_t steps = innovations->rows - innovations->past;
    exponentials_init(&system->sum, steps, FASTEST_RATE);
    exponentials_set(&system->sum, -innovations->delta);
    for (size_t k = 0; k < system->sum.count; k++) {
        system->decay[k] = system->sum.widths[k] > 0 ? exp(-system->sum.rates[k]) : 0;
    }
    const size_t offset = innovations->past - (size_t)process->p;
    for (size_t t = 0; t < steps; t++) {
        variance[t] += step(system, 1 / innovations->noise.after[offset + t],
                            innovations->noise.before[offset + t]);
    }
    free(system);
    return true;
}
