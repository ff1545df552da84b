#include "core/math/special.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_roots.h>
#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_sf_psi.h>
#include <math.h>

enum { MAX_LINE_STEPS = 100 };

void special_initialize(void) {
    gsl_set_error_handler_off();
}

double normal_tail(double z) {
    return 0.5 * erfc(z * M_SQRT1_2);
}

double normal_tail_quantile(double tail) {
    return gsl_cdf_ugaussian_Qinv(tail);
}

double normal_critical(double level) {
    return normal_tail_quantile((1 - level) / 2);
}

double chi_squared_tail(double x, double degrees) {
    return isnan(x) ? NAN : gsl_cdf_chisq_Q(x, degrees);
}

void log_gamma_derivatives(double x, double values[3]) {
    values[0] = gsl_sf_lngamma(x);
    values[1] = gsl_sf_psi(x);
    values[2] = gsl_sf_psi_1(x);
}

double student_quantile(double probability, double df) {
    if (isinf(df)) {
        return gsl_cdf_ugaussian_Pinv(probability);
    }
    return gsl_cdf_tdist_Pinv(probability, df) * sqrt(1 - 2 / df);
}

double student_tail(double t, double df) {
    return isinf(df) ? normal_tail(t) : gsl_cdf_tdist_Q(t / sqrt(1 - 2 / df), df);
}

/* SplitMix64 (Steele, Lea and Flood 2014). GSL's own generators take only 32 bits of seed, too few
 * to keep ten thousand streams apart. */
static uint64_t next_bits(uint64_t *state) {
    uint64_t z = *state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31U);
}

static unsigned long next_integer(void *state) {
    return next_bits(state) >> 32U;
}

static double next_uniform(void *state) {
    return (double)(next_bits(state) >> 11U) * 0x1p-53;
}

static const gsl_rng_type SPLITMIX = {.name = "splitmix64",
                                      .max = UINT32_MAX,
                                      .size = sizeof(uint64_t),
                                      .get = next_integer,
                                      .get_double = next_uniform};

static uint64_t first_state(uint64_t seed, uint64_t stream) {
    uint64_t mixed = next_bits(&seed) + stream;
    return next_bits(&mixed);
}

void student_draws(uint64_t seed, uint64_t stream, double df, size_t count, double *draws) {
    uint64_t state = first_state(seed, stream);
    const gsl_rng generator = {&SPLITMIX, &state};
    for (size_t i = 0; i < count; i++) {
        draws[i] = isinf(df) ? gsl_ran_gaussian_ziggurat(&generator, 1)
                             : gsl_ran_tdist(&generator, df) * sqrt(1 - 2 / df);
    }
}

void random_shuffle(uint64_t seed, uint64_t stream, size_t count, double *x) {
    uint64_t state = first_state(seed, stream);
    for (size_t left = count; left > 1; left--) {
        const size_t i = (size_t)(next_uniform(&state) * (double)left);
        const double chosen = x[i];
        x[i] = x[left - 1];
        x[left - 1] = chosen;
    }
}

void random_draws(uint64_t seed, uint64_t stream, double shape, size_t count, double *draws) {
    uint64_t state = first_state(seed, stream);
    const gsl_rng generator = {&SPLITMIX, &state};
    const double width = sqrt(tgamma(1 / shape) / tgamma(3 / shape));
    for (size_t i = 0; i < count; i++) {
        draws[i] = shape == 2 ? gsl_ran_gaussian_ziggurat(&generator, 1)
                              : gsl_ran_exppow(&generator, width, shape);
    }
}

bool line_root(LineFunction f, void *argument, double a, double b, double tolerance, double *root) {
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (!solver) {
        return false;
    }
    gsl_function function = {f, argument};
    int status = gsl_root_fsolver_set(solver, &function, fmin(a, b), fmax(a, b));
    for (int step = 0; status == GSL_SUCCESS && step < MAX_LINE_STEPS; step++) {
        const double before = solver->root;
        status = gsl_root_fsolver_iterate(solver);
        if (step > 0 && fabs(solver->root - before) < tolerance) {
            break;
        }
    }
    *root = solver->root;
    gsl_root_fsolver_free(solver);
    return true;
}

typedef struct {
    LineFunction f;
    void *argument;
} Negated;

static double negated(double x, void *argument) {
    const Negated *inner = argument;
    return -inner->f(x, inner->argument);
}

bool line_maximum(LineFunction f, void *argument, double tolerance, double x[3], double values[3]) {
    gsl_min_fminimizer *solver = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
    if (!solver) {
        return false;
    }
    Negated inner = {f, argument};
    gsl_function function = {negated, &inner};
    int status = gsl_min_fminimizer_set_with_values(solver, &function, x[1], -values[1], x[0],
                                                    -values[0], x[2], -values[2]);
    for (int step = 0; status == GSL_SUCCESS && step < MAX_LINE_STEPS; step++) {
        status = gsl_min_fminimizer_iterate(solver);
        x[1] = solver->x_minimum;
        values[1] = -solver->f_minimum;
        if (solver->x_upper - solver->x_lower < tolerance) {
            break;
        }
    }
    gsl_min_fminimizer_free(solver);
    return true;
}
