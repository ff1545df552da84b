/* The algorithms of the exact likelihood against each other and against the one-step errors, at
 * every vector width that runs here.
 */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#include "core/likelihood/objective.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/polynomial.h"
#include "core/math/special.h"
#include "core/math/vector.h"
#include "core/postestimation/draw.h"

enum { LENGTH = 400, TRIALS = 120, DRAWS = 256 };

/* Uniform numbers from one seed. */
typedef struct {
    double draws[DRAWS];
    size_t next;
} Source;

static double uniform(Source *source) {
    return normal_tail(source->draws[source->next++]);
}

static int below(Source *source, int limit) {
    return (int)(uniform(source) * limit);
}

/* Every other one is plain. The long periods go through the recursion in blocks. */
static ArfSettings random_settings(Source *source, bool plain) {
    static const int PERIODS[] = {4, 12, 37, 70};
    ArfSettings settings = arf_default_settings();
    ArfModel *model = &settings.model;
    settings.method = below(source, 2) ? ARF_REML : ARF_EXACT;
    settings.trend = (ArfTrend)below(source, 3);
    model->orders[ARF_AR] = below(source, 4);
    model->orders[ARF_MA] = below(source, 4);
    model->period = PERIODS[below(source, 4)];
    if (!plain) {
        model->orders[ARF_SAR] = below(source, 3);
        model->orders[ARF_SMA] = below(source, 3);
        model->orders[ARF_NOISE] = below(source, 2);
        model->seasonal_differences = below(source, 2);
    }
    settings.season = (ArfSeason){
        1, {model->period}, .harmonics = {model->seasonal_differences ? 0 : below(source, 3)}};
    return settings;
}

static ArfModel random_model(Source *source, ArfModel model, int k) {
    model.d = k - 0.7 + uniform(source);
    model.values[ARF_FIRST_NOISE] = 3 * uniform(source);
    for (ArfBlockId block = ARF_AR; block < ARF_NOISE; block++) {
        double partials[ARF_MAX_ORDER];
        double a[ARF_MAX_ORDER];
        for (int i = 0; i < model.orders[block]; i++) {
            partials[i] = 1.4 * uniform(source) - 0.7;
        }
        polynomial_from_partials(model.orders[block], partials, a);
        model_set_polynomial(&model, block, a);
    }
    return model;
}

static Process random_process(Source *source, ArfModel model, int k) {
    model = random_model(source, model, k);
    Process process;
    process_expand(&model, &process);
    return process;
}

static void assert_same(Likelihood actual, Likelihood expected) {
    if (!(fabs(actual.value - expected.value) < 1e-8 &&
          fabs(actual.sigma2 / expected.sigma2 - 1) < 1e-9)) {
        fail_msg("%.12f is not %.12f", actual.value, expected.value);
    }
}

static void compare_algorithms(Algorithms *algorithms, const Design *design,
                               const Process *processes, size_t count) {
    Likelihood expected[LANE_COUNT] = {{0}};
    for (size_t i = 0; i < count; i++) {
        expected[i] = kalman_likelihood(algorithms, design, &processes[i], false, NULL);
        if (process_is_plain(&processes[i])) {
            assert_same(filter_likelihood(design, &processes[i], NULL, algorithms->filter),
                        expected[i]);
        }
    }
    for (algorithms->width = vector_width(); algorithms->width >= 2; algorithms->width /= 2) {
        Likelihood results[LANE_COUNT];
        schur_in_lanes(algorithms, design, (Processes){processes, count, ACCURACY_FINE}, NULL,
                       results, NULL);
        kalman_set_width(algorithms->kalman, algorithms->width);
        assert_same(kalman_likelihood(algorithms, design, processes, false, NULL), expected[0]);
        for (size_t i = 0; i < count; i++) {
            assert_same(results[i], expected[i]);
        }
    }
}

static void the_algorithms_agree_on_random_models(void **state) {
    (void)state;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        Source source = {0};
        double values[LENGTH];
        random_draws(1, trial, 2, DRAWS, source.draws);
        random_draws(2, trial, 2, LENGTH, values);
        for (int gaps = below(&source, 2) * 5; gaps > 0; gaps--) {
            values[1 + below(&source, LENGTH - 2)] = NAN;
        }
        const ArfSettings settings = random_settings(&source, trial % 2);
        const int k = below(&source, 2);
        Objective objective;
        assert_int_equal(objective_init(&objective, &(ArfSeries){.n = LENGTH, .values = values}, 1,
                                        &settings, NULL, &(ArfError){0}),
                         ARF_OK);
        Design *design = objective.members->designs;
        assert_true(design_set(design, &objective.members->data, k + below(&source, 2), k, NULL));
        Process processes[LANE_COUNT];
        const size_t count = 1 + (size_t)below(&source, LANE_COUNT);
        for (size_t i = 0; i < count; i++) {
            processes[i] = random_process(&source, settings.model, k);
        }
        compare_algorithms(&objective.algorithms, design, processes, count);
        objective_free(&objective);
    }
}

/* With `sharp`, most roots lie within a few 1 / n of the circle, or on it. Some terms are 0. */
static ArfModel plain_model(Source *source, ArfModel model, size_t n, int m, bool sharp) {
    model.d = below(source, 8) ? m + 0.499 - 2 * uniform(source) : m;
    for (ArfBlockId block = ARF_AR; block <= ARF_MA; block++) {
        double partials[ARF_MAX_ORDER];
        double a[ARF_MAX_ORDER];
        for (int i = 0; i < model.orders[block]; i++) {
            const double gap = block == ARF_MA && below(source, 3) == 0 ? 0 : 30 / (double)n;
            const double near = 1 - gap * pow(0.02, uniform(source));
            partials[i] = below(source, 6) ? 1.6 * uniform(source) - 0.8 : 0;
            partials[i] =
                sharp && below(source, 2 + i) == 0 ? copysign(near, partials[i]) : partials[i];
        }
        polynomial_from_partials(model.orders[block], partials, a);
        model_set_polynomial(&model, block, a);
    }
    return model;
}

static void start_sine(Objective *objective, const double *values, size_t n,
                       const ArfSettings *settings) {
    assert_int_equal(objective_init(objective, &(ArfSeries){.n = n, .values = values}, 1, settings,
                                    NULL, &(ArfError){0}),
                     ARF_OK);
    assert_int_equal(objective_add_sine(objective, &settings->model), ARF_OK);
    assert_non_null(objective->sine);
}

/* Returns whether the sine basis was sure of the fine value. */
static bool compare_sine(Objective *objective, const ArfModel *model, int m,
                         const double errors[2]) {
    const Data *data = &objective->members->data;
    Design *design = objective->members->designs;
    Process process;
    process_expand(model, &process);
    assert_true(design_set(design, data, m, differences_to_take(model->d, m), NULL));
    const Likelihood expected =
        filter_likelihood(design, &process, NULL, objective->algorithms.filter);
    assert_true(design_set(design, data, m, sine_differences(model, data->n, m), NULL));
    Likelihood result = {NAN, NAN};
    for (SineAccuracy accuracy = 0; accuracy < SINE_ACCURACY_COUNT; accuracy++) {
        for (size_t width = vector_width(); width >= 2; width /= 2) {
            sine_likelihoods(objective->sine, (SineRequest){accuracy, accuracy, width}, design,
                             &process, 1, NULL, &result);
            if (fabs(result.value - expected.value) > errors[accuracy]) {
                fail_msg("%.12f is not %.12f", result.value, expected.value);
            }
        }
    }
    return !isnan(result.value);
}

/* Each series is drawn from its model, as it is near an estimate. Returns the share in doubt. */
static double compare_sine_on_draws(bool sharp, const double errors[2]) {
    static const size_t LENGTHS[] = {100, 257, 400, 1023, 3000};
    double *values = vector_new(3000);
    double doubted = 0;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        Source source = {0};
        random_draws(4 + sharp, trial, 2, DRAWS, source.draws);
        const size_t n = LENGTHS[trial % 5];
        const int m = below(&source, 3);
        ArfSettings settings = random_settings(&source, true);
        settings.model.orders[ARF_MA] =
            settings.model.orders[ARF_AR] > 0 ? below(&source, 3) : 1 + below(&source, 2);
        settings.season.periods[0] = settings.model.period = 12;
        const ArfModel model = plain_model(&source, settings.model, n, m, sharp);
        Process process;
        process_expand(&model, &process);
        assert_int_equal(draw_series(&process, n, (Streams){1, trial, 1, 2, NULL, NULL}, NULL,
                                     values, &(ArfError){0}),
                         ARF_OK);
        for (int gaps = below(&source, 2) * 3; gaps > 0; gaps--) {
            values[1 + below(&source, (int)n - 2)] = NAN;
        }
        Objective objective;
        start_sine(&objective, values, n, &settings);
        doubted += !compare_sine(&objective, &model, m, errors);
        objective_free(&objective);
    }
    free(values);
    return doubted / TRIALS;
}

static void the_sine_basis_agrees_with_the_filter(void **state) {
    (void)state;
    assert_true(compare_sine_on_draws(false, (double[]){1e-2, 2e-7}) < 0.05);
}

static void near_the_circle_it_agrees_or_is_in_doubt(void **state) {
    (void)state;
    assert_true(compare_sine_on_draws(true, (double[]){3e-2, 3e-6}) < 0.3);
}

/* Each partial autocorrelation lies from 1e-1 to 1e-5 off the circle, where a search can end. */
static void several_ar_roots_next_to_one_leave_no_wrong_value(void **state) {
    (void)state;
    double values[LENGTH];
    ArfSettings settings = arf_default_settings();
    settings.model.orders[ARF_AR] = 3;
    for (uint64_t trial = 0; trial < 3 * (uint64_t)TRIALS; trial++) {
        Source source = {0};
        random_draws(8, trial, 2, DRAWS, source.draws);
        ArfModel model = settings.model;
        model.d = -0.5 - uniform(&source);
        double partials[3];
        double a[3];
        for (int i = 0; i < 3; i++) {
            partials[i] = (i == 1 ? -1 : 1) * (1 - 0.1 * pow(1e-4, uniform(&source)));
        }
        polynomial_from_partials(3, partials, a);
        model_set_polynomial(&model, ARF_AR, a);
        assert_int_equal(draw_series(&(Process){.d = 1.2}, 150,
                                     (Streams){1, trial, 1, 2, NULL, NULL}, NULL, values,
                                     &(ArfError){0}),
                         ARF_OK);
        Objective objective;
        start_sine(&objective, values, 150, &settings);
        compare_sine(&objective, &model, 0, (double[]){3e-2, 3e-6});
        objective_free(&objective);
    }
}

/* The normal log-likelihood of the one-step errors at a bound. */
static Likelihood from_one_step_errors(const Data *data, const Process *process, int m) {
    Regression regression;
    double standardized[LENGTH];
    OneStepErrors errors = {.standardized = standardized};
    assert_int_equal(regression_init_at_bound(&regression, data, process, m, NULL, &(ArfError){0}),
                     ARF_OK);
    assert_int_equal(one_step_errors(&regression, &errors), ARF_OK);
    regression_free(&regression);
    assert_int_equal(errors.count, data_used(data, m));
    double squares = 0;
    for (size_t t = 0; t < LENGTH; t++) {
        squares += isnan(standardized[t]) ? 0 : standardized[t] * standardized[t];
    }
    return likelihood_from_squares(squares, (double)errors.count, errors.log_determinant);
}

/* With no gaps, a few, or so many that only the Kalman filter takes them. */
static void the_one_step_errors_give_the_likelihood_of_each_algorithm(void **state) {
    (void)state;
    int in_sine_basis = 0;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        Source source = {0};
        double values[LENGTH];
        random_draws(9, trial, 2, DRAWS, source.draws);
        random_draws(10, trial, 2, LENGTH, values);
        for (int gaps = (int[]){0, 4, 60}[trial % 3]; gaps > 0; gaps--) {
            values[1 + below(&source, LENGTH - 2)] = NAN;
        }
        ArfSettings settings = random_settings(&source, trial % 2);
        settings.method = ARF_EXACT;
        const int k = below(&source, 2);
        const int m = k + below(&source, 3);
        const Process process = random_process(&source, settings.model, k);
        Objective objective;
        assert_int_equal(objective_init(&objective, &(ArfSeries){.n = LENGTH, .values = values}, 1,
                                        &settings, NULL, &(ArfError){0}),
                         ARF_OK);
        assert_int_equal(objective_add_sine(&objective, &settings.model), ARF_OK);
        const Data *data = &objective.members->data;
        Design *design = objective.members->designs;
        Algorithms *algorithms = &objective.algorithms;
        assert_true(design_set(design, data, m, k, NULL));

        const Likelihood expected = from_one_step_errors(data, &process, m);
        Likelihood result = kalman_likelihood(algorithms, design, &process, false, NULL);
        assert_same(result, expected);
        if (data->gap_count <= SCHUR_MAX_GAPS) {
            schur_in_lanes(algorithms, design, (Processes){&process, 1, ACCURACY_FINE}, NULL,
                           &result, NULL);
            assert_same(result, expected);
        }
        if (data->gap_count <= SCHUR_MAX_GAPS && process_is_plain(&process)) {
            assert_same(filter_likelihood(design, &process, NULL, algorithms->filter), expected);
        }
        if (objective.sine) {
            sine_likelihoods(objective.sine, (SineRequest){SINE_FINE, SINE_FINE, vector_width()},
                             design, &process, 1, NULL, &result);
            in_sine_basis += !isnan(result.value);
            assert_false(fabs(result.value - expected.value) > 2e-7);
        }
        objective_free(&objective);
    }
    assert_true(in_sine_basis >= 10);
}

/* With a shift, and gaps at the start, in a run and a period apart. */
static void start_layered(Objective *objective, Source *source, ArfSettings *settings, int gaps,
                          double *values) {
    static const size_t SHIFT = LENGTH / 3;
    for (int i = 0; i < gaps; i++) {
        const int places[] = {below(source, 3), 3, 4, 3 + settings->model.period};
        values[i < 4 ? places[i] : 1 + below(source, LENGTH - 2)] = NAN;
    }
    settings->errors.distribution = (ArfDistribution)below(source, 2);
    settings->errors.variance =
        settings->errors.distribution == ARF_NORMAL ? ARF_GARCH : (ArfVariance)below(source, 2);
    if (settings->errors.variance == ARF_GARCH) { /* This leaves the error model one maximum. */
        settings->errors.values[ARF_ALPHA] = 0.2;
        settings->errors.values[ARF_BETA] = 0.5;
    }
    const ArfSeries series = {
        .n = LENGTH, .values = values, .shift_count = (size_t)below(source, 2), .shifts = &SHIFT};
    assert_int_equal(objective_init(objective, &series, 1, settings, NULL, &(ArfError){0}), ARF_OK);
}

/* A precise value takes its errors from one_step/, and the others from Schur's recursion. The
 * second model is a forward difference from the first, and keeps its error model. */
static void an_error_model_has_the_same_likelihood_in_lanes(void **state) {
    (void)state;
    enum { MODELS = 5 };
    for (uint64_t trial = 0; trial < TRIALS / 2; trial++) {
        Source source = {0};
        double values[LENGTH];
        random_draws(11, trial, 2, DRAWS, source.draws);
        random_draws(12, trial, 1, LENGTH, values);
        ArfSettings settings = random_settings(&source, trial % 2);
        Objective objective;
        start_layered(&objective, &source, &settings, trial % 3 ? 7 : 0, values);
        const int k = below(&source, 2);
        assert_int_equal(objective_set_bound(&objective, k + below(&source, 3) + 0.5), ARF_OK);
        objective.algorithms.width = size_min(vector_width(), (size_t)2 << below(&source, 3));
        ArfModel models[MODELS];
        for (size_t i = 0; i < MODELS; i++) {
            models[i] = i == 1 ? models[0] : random_model(&source, settings.model, k);
        }
        models[1].d += 1e-6;
        double together[MODELS];
        objective_values(&objective, models, MODELS, together);
        for (size_t i = 0; i < MODELS; i++) {
            const double alone = objective_precise_value(&objective, &models[i]);
            if (!(fabs(together[i] - alone) < 1e-6)) {
                fail_msg("trial %d, model %zu: %.9f is not %.9f", (int)trial, i, together[i],
                         alone);
            }
        }
        objective_free(&objective);
    }
}

/* Each model is tried on a series of its own, with no gaps, a few, or many. */
static void the_coarse_rule_is_within_its_error(void **state) {
    (void)state;
    enum { LONGEST = 5000 };
    double *values = vector_new(LONGEST);
    double worst = 0;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        Source source = {0};
        random_draws(13, trial, 2, DRAWS, source.draws);
        const size_t n = trial % 10 ? LENGTH : LONGEST;
        ArfSettings settings = random_settings(&source, trial % 2);
        settings.model.orders[ARF_AR] += 1;
        const ArfModel model = random_model(&source, settings.model, below(&source, 2));
        Process process;
        process_expand(&model, &process);
        assert_int_equal(draw_series(&process, n, (Streams){14, trial, 1, 2, NULL, NULL}, NULL,
                                     values, &(ArfError){0}),
                         ARF_OK);
        for (int gaps = (int[]){0, 4, 60}[trial % 3]; gaps > 0; gaps--) {
            values[1 + below(&source, LENGTH - 2)] = NAN;
        }
        Objective objective;
        assert_int_equal(objective_init(&objective, &(ArfSeries){.n = n, .values = values}, 1,
                                        &settings, NULL, &(ArfError){0}),
                         ARF_OK);
        assert_int_equal(objective_set_bound(&objective, 1.5), ARF_OK);
        double coarse = NAN;
        objective_coarse_values(&objective, &model, 1, &coarse);
        const double error = fabs(coarse - objective_precise_value(&objective, &model));
        assert_true(error < objective_coarse_error(&objective));
        worst = fmax(worst, error);
        objective_free(&objective);
    }
    assert_true(worst > 1e-6);
    free(values);
}

/* A finite difference may land in another pass than its point, beside sharper models. */
static void a_coarse_value_does_not_depend_on_its_companions(void **state) {
    (void)state;
    double values[LENGTH];
    random_draws(6, 0, 2, LENGTH, values);
    ArfSettings settings = arf_default_settings();
    settings.model.orders[ARF_AR] = settings.model.orders[ARF_MA] = 2;
    Objective objective;
    start_sine(&objective, values, LENGTH, &settings);
    assert_int_equal(objective_set_bound(&objective, 1.5), ARF_OK);
    for (uint64_t trial = 0; trial < TRIALS / 10; trial++) {
        Source source = {0};
        random_draws(7, trial, 2, DRAWS, source.draws);
        ArfModel models[LANE_COUNT];
        double together[LANE_COUNT];
        for (size_t i = 0; i < LANE_COUNT; i++) {
            models[i] = plain_model(&source, settings.model, LENGTH, 1, i % 2);
        }
        objective_coarse_values(&objective, models, LANE_COUNT, together);
        for (size_t i = 0; i < LANE_COUNT; i += 2) {
            double alone = NAN;
            objective_coarse_values(&objective, &models[i], 1, &alone);
            assert_true(fabs(alone - together[i]) < 1e-7);
        }
    }
    objective_free(&objective);
}

static void the_vector_exp_and_log_are_the_librarys(void **state) {
    (void)state;
    double x[DRAWS];
    double y[DRAWS];
    random_draws(3, 0, 2, DRAWS, x);
    for (size_t i = 0; i < DRAWS; i++) {
        y[i] = x[i] *= pow(10, 2 - (double)(i % 8));
    }
    vector_exp(DRAWS, y);
    for (size_t i = 0; i < DRAWS; i++) {
        assert_true(fabs(y[i] / exp(x[i]) - 1) < 5e-16);
        x[i] = log(y[i]);
    }
    vector_log(DRAWS, y);
    for (size_t i = 0; i < DRAWS; i++) {
        assert_true(fabs(y[i] - x[i]) <= 5e-16 * fabs(x[i]));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_algorithms_agree_on_random_models),
        cmocka_unit_test(the_one_step_errors_give_the_likelihood_of_each_algorithm),
        cmocka_unit_test(an_error_model_has_the_same_likelihood_in_lanes),
        cmocka_unit_test(the_coarse_rule_is_within_its_error),
        cmocka_unit_test(the_sine_basis_agrees_with_the_filter),
        cmocka_unit_test(near_the_circle_it_agrees_or_is_in_doubt),
        cmocka_unit_test(several_ar_roots_next_to_one_leave_no_wrong_value),
        cmocka_unit_test(a_coarse_value_does_not_depend_on_its_companions),
        cmocka_unit_test(the_vector_exp_and_log_are_the_librarys)};
    arf_initialize();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
