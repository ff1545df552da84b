/* Holds the mode search to a brute-force one: Nelder and Mead's simplex from many starts, with no
 * binned likelihood and no pruning, at the bound that the fit chose.
 *
 * Usage: check SERIES_PER_MODEL [FIRST_SEED [FIRST_MODEL LAST_MODEL]] */
#include <gsl/gsl_multimin.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/analyses/fit.h"
#include "core/analyses/simulate.h"
#include "core/likelihood/objective.h"
#include "core/math/polynomial.h"

#include "tests/search/known_misses.h"

static const double SAME_VALUE = 1e-4;

typedef struct {
    const char *name;
    ArfModel orders;
} Case;

static const Case CASES[] = {
    {"(1,d,0)", {.orders = {[ARF_AR] = 1}}},
    {"(0,d,1)", {.orders = {[ARF_MA] = 1}}},
    {"(1,d,1)", {.orders = {[ARF_AR] = 1, [ARF_MA] = 1}}},
    {"(2,d,0)", {.orders = {[ARF_AR] = 2}}},
    {"(0,d,2)", {.orders = {[ARF_MA] = 2}}},
    {"(2,d,1)", {.orders = {[ARF_AR] = 2, [ARF_MA] = 1}}},
    {"(0,d,0) plus noise", {.orders = {[ARF_NOISE] = 1}}},
    {"(1,d,0)(1,0,0)[12]", {.orders = {[ARF_AR] = 1, [ARF_SAR] = 1}, .period = 12}},
    {"(0,d,1)(0,1,1)[12]",
     {.orders = {[ARF_MA] = 1, [ARF_SMA] = 1}, .period = 12, .seasonal_differences = 1}},
    {"(0,d,0)(1,0,1)[4]", {.orders = {[ARF_SAR] = 1, [ARF_SMA] = 1}, .period = 4}}};

typedef struct {
    Objective objective;
    ArfModel model;
    double d_min, d_max;
} Brute;

typedef struct {
    int missed, below_truth, below_nested, no_errors;
    int known, failed; /* Series with a known miss, and with any other fault. */
    long evaluations;
} Tally;

/* Sets the parameters after d from numbers in [-1, 1], which are partial autocorrelations. */
static void set_terms(const double *unit, ArfModel *model) {
    for (ArfBlockId block = ARF_AR; block < ARF_BLOCK_COUNT; unit += model->orders[block++]) {
        double a[ARF_MAX_ORDER];
        for (int i = 0; i < model->orders[block]; i++) {
            a[i] = unit[i] * (ARF_BLOCKS[block].kind == ARF_AUTOREGRESSIVE ? 1 - 1e-6 : 1);
            a[i] =
                block == ARF_NOISE ? expm1(log1p(ARF_MAX_NOISE) * pow((1 + unit[i]) / 2, 3)) : a[i];
        }
        double coefficients[ARF_MAX_ORDER];
        polynomial_from_partials(model->orders[block], a, coefficients);
        model_set_polynomial(model, block, coefficients);
    }
}

static double depth(const gsl_vector *angles, void *argument) {
    Brute *brute = argument;
    double unit[ARF_MAX_PARAMETERS] = {0};
    for (size_t i = 0; i < angles->size; i++) {
        unit[i] = sin(gsl_vector_get(angles, i));
    }
    brute->model.d = brute->d_min + (brute->d_max - brute->d_min) * (1 + unit[0]) / 2;
    set_terms(unit + 1, &brute->model);
    return -fmax(objective_value(&brute->objective, &brute->model), -1e100);
}

static double simplex(Brute *brute, const double *start, size_t size) {
    gsl_multimin_function function = {depth, size, brute};
    gsl_multimin_fminimizer *solver =
        gsl_multimin_fminimizer_alloc(gsl_multimin_fminimizer_nmsimplex2, size);
    const double steps[] = {0.05, 0.1, 0.1, 0.1};
    gsl_vector_const_view x = gsl_vector_const_view_array(start, size);
    gsl_vector_const_view step = gsl_vector_const_view_array(steps, size);
    gsl_multimin_fminimizer_set(solver, &function, &x.vector, &step.vector);
    int iteration = 0;
    while (gsl_multimin_fminimizer_iterate(solver) == 0 && iteration++ < 1000 &&
           gsl_multimin_fminimizer_size(solver) > 1e-4) {
    }
    const double value = -depth(solver->x, brute);
    gsl_multimin_fminimizer_free(solver);
    return value;
}

/* The starts are a full grid in up to three parameters, and a Latin hypercube of that size in four.
 */
static double brute_force(Brute *brute, double true_d, ArfModel *best) {
    static const double PARTIALS[] = {-0.98, -0.75, 0, 0.75, 0.98};
    const size_t size = (size_t)arf_parameter_count(&brute->model);
    double highest = -INFINITY;
    for (int i = 0; i < (size > 2 ? 125 : 25); i++) {
        const double d = true_d + 0.6 * (i % 5 - 2);
        const double share = 2 * (d - brute->d_min) / (brute->d_max - brute->d_min) - 1;
        const double start[] = {asin(fmax(fmin(share, 0.98), -0.98)), asin(PARTIALS[i / 5 % 5]),
                                asin(PARTIALS[i / 25]), asin(PARTIALS[(i + i / 5 + i / 25) % 5])};
        const double value = simplex(brute, start, size);
        if (value > highest) {
            highest = value;
            *best = brute->model;
        }
    }
    return highest;
}

static ArfSettings settings_for(const ArfModel *model, double d_max) {
    ArfSettings settings = arf_default_settings();
    settings.model = *model;
    vector_fill(settings.model.values, ARF_MAX_PARAMETERS, NAN);
    settings.season = (ArfSeason){model->period > 0, {model->period}, .harmonics = {0}};
    settings.d_max = d_max;
    settings.profile = false;
    return settings;
}

static void fit_or_exit(const ArfSeries *series, const ArfModel *model, double d_max, ArfFit *fit) {
    const ArfSettings settings = settings_for(model, d_max);
    ArfError error = {0};
    if (arf_fit(series, &settings, NULL, fit, &error) != ARF_OK) {
        printf("A fit failed: %s\n", error.message);
        exit(1);
    }
}

static double best_nested(const ArfSeries *series, const ArfFit *fit) {
    double highest = -INFINITY;
    for (ArfBlockId block = ARF_AR; block < ARF_BLOCK_COUNT; block++) {
        ArfModel lower = fit->model;
        if (lower.orders[block]-- > 0) {
            ArfFit nested;
            fit_or_exit(series, &lower, fit->d_max, &nested);
            highest = fmax(highest, nested.log_likelihood);
            arf_fit_free(&nested);
        }
    }
    return highest;
}

static void show(const char *label, const ArfModel *model, double value) {
    printf("  %-12s", label);
    for (int i = 0; i < arf_parameter_count(model); i++) {
        printf(" %s %7.4f ", arf_parameter_name(model, i), arf_parameter(model, i));
    }
    printf(" log-likelihood %.5f\n", value);
}

/* Irrational steps spread the parameters evenly, whatever the number of seeds. */
static double spread(int seed, double step, double from, double to) {
    return from + (to - from) * fmod(seed * step, 1);
}

static ArfModel true_model(ArfModel model, int seed) {
    const double unit[ARF_MAX_PARAMETERS] = {spread(seed, M_PI, -0.9, 0.9),
                                             spread(seed, M_E, -0.9, 0.9),
                                             spread(seed, M_LN2, -0.9, 0.9)};
    set_terms(unit, &model);
    model.d = spread(seed, M_SQRT2, model.orders[ARF_NOISE] ? 0.2 : -0.4, 2.2);
    model.values[ARF_FIRST_NOISE] = spread(seed, M_PI, 0, 6);
    return model;
}

/* Counts a series as a known miss or as a failure, if it is either. */
static void judge(const KnownMiss *known, double shortfall, bool no_errors, bool other_fault,
                  Tally *tally) {
    if (!(shortfall > SAME_VALUE) && !no_errors && !other_fault) {
        return;
    }
    if (known && shortfall <= known->shortfall && (known->lacks_std_errors || !no_errors) &&
        !other_fault) {
        printf("  A known miss: %s.\n", known->reason);
        tally->known++;
    } else {
        printf("  FAILED: %s.\n", known ? "this is worse than its known miss" : "a new miss");
        tally->failed++;
    }
}

static void check_series(const Case *test, int seed, Tally *tally) {
    static const size_t LENGTHS[] = {100, 200, 500};
    const ArfModel truth = true_model(test->orders, seed);
    const ArfSimulation simulation = {truth, truth.period, LENGTHS[seed % 3], 1,
                                      1,     .shape = 2,   .seed = seed};
    const ArfSettings settings = settings_for(&truth, NAN);
    ArfError error;
    double *values = NULL;
    arf_simulate(&simulation, NULL, &values, &error);
    const ArfSeries series = {.n = simulation.n, .values = values};
    ArfFit fit;
    fit_or_exit(&series, &truth, NAN, &fit);
    Brute brute = {.model = truth, .d_min = settings.d_min, .d_max = highest_d(fit.d_max)};
    objective_init(&brute.objective, &series, 1, &settings, NULL, &error);
    objective_set_bound(&brute.objective, fit.d_max);
    ArfModel best = truth;
    const double highest = brute_force(&brute, truth.d, &best);
    const double at_truth =
        truth.d < brute.d_max ? objective_value(&brute.objective, &truth) : -INFINITY;
    const bool missed = fit.log_likelihood < highest - SAME_VALUE;
    const bool below_truth = fit.log_likelihood < at_truth - 1e-8;
    const bool below_nested = fit.log_likelihood < best_nested(&series, &fit) - 1e-8;
    const bool no_errors = !fit.modes[0].on_bound && isnan(fit.parameters[0].value.std_error);
    if (missed || below_truth || below_nested || no_errors || !fit.converged) {
        printf("seed %d, n %zu, bound %g, warnings %#x\n", seed, series.n, fit.d_max, fit.warnings);
        show("truth", &truth, at_truth);
        show("search", &fit.model, fit.log_likelihood);
        show("brute force", &best, highest);
    }
    judge(known_miss(test->name, seed), highest - fit.log_likelihood, no_errors,
          below_truth || below_nested, tally);
    tally->missed += missed;
    tally->below_truth += below_truth;
    tally->below_nested += below_nested;
    tally->no_errors += no_errors;
    tally->evaluations += fit.evaluations;
    objective_free(&brute.objective);
    arf_fit_free(&fit);
    free(values);
}

static int argument(int argc, char **argv, int index, int fallback) {
    return argc > index ? (int)strtol(argv[index], NULL, 10) : fallback;
}

int main(int argc, char **argv) {
    enum { CASE_COUNT = sizeof CASES / sizeof *CASES };
    const int count = argument(argc, argv, 1, 200);
    const int first = argument(argc, argv, 2, 1);
    int known = 0;
    int failed = 0;
    arf_initialize();
    for (int i = argument(argc, argv, 3, 0);
         i <= argument(argc, argv, 4, CASE_COUNT) && i < CASE_COUNT; i++) {
        Tally tally = {0};
        for (int seed = first; seed < first + count; seed++) {
            check_series(&CASES[i], seed, &tally);
        }
        printf("%s: found the maximum in %d of %d; below the truth %d, below a nested model %d, "
               "interior without standard errors %d; %ld evaluations a fit\n",
               CASES[i].name, count - tally.missed, count, tally.below_truth, tally.below_nested,
               tally.no_errors, tally.evaluations / count);
        (void)fflush(stdout);
        known += tally.known;
        failed += tally.failed;
    }
    printf("search: %d known misses, %d failures\n", known, failed);
    return failed > 0;
}
