/* The likelihood has the error model's parameters x profiled out. Moving one of the others, b, and
 * maximising again therefore gives each row's efficient score s for b, and the tangent T = dx / db.
 * With C the covariance of b, V that of x given b, and r a row's score for x,
 *
 *     usual:      var b = C,               var x = V + T C T',
 *     sandwich:   var b = sum (C s)^2,     var x = sum (V r + T C s)^2.
 *
 * The same tangents carry x to the parameters that are reported. */
#include "core/inference/error_parameters.h"

#include <math.h>
#include <stdlib.h>

#include "core/inference/report.h"
#include "core/inference/thresholds.h"
#include "core/math/vector.h"

enum { N = ARF_ERROR_PARAMETERS };

/* The steps of the differences, in standard errors. */
static const double STEP = 1e-3;

typedef struct {
    Estimation *estimation;
    ArfModel model;
    int count;
    int numbers[ARF_MAX_PARAMETERS]; /* Of the parameters that have a standard error. */
    Matrix covariance;               /* By number. */
    double sandwich[ARF_MAX_PARAMETERS];
} Shared;

/* One member's rows. */
typedef struct {
    size_t rows;
    double *base, *influence;
    double *scores; /* A row of them for each shared parameter, and then for each coordinate. */
    double tangents[ARF_MAX_PARAMETERS + N][N]; /* Of the reported parameters, likewise. */
    ArfErrorModel estimate;
} Scores;

/* At the layer's last evaluation. */
static void log_densities(const ErrorLayer *layer, double *terms) {
    const ArfErrorModel model = error_model_at(&layer->problem, layer->last.x);
    error_log_densities(&model, layer->problem.series, terms);
}

/* Scores sum to 0 at a maximum. Centring them stands for the terms that belong to no one row. */
static void difference(const ErrorLayer *layer, double step, int index, Scores *scores) {
    double *row = scores->scores + (size_t)index * scores->rows;
    log_densities(layer, row);
    vector_add(-1, scores->base, scores->rows, row);
    const double mean = vector_sum(row, scores->rows) / (double)scores->rows;
    for (size_t t = 0; t < scores->rows; t++) {
        row[t] = (row[t] - mean) / step;
    }
    const ArfErrorModel moved = error_layer_estimate(layer);
    for (int k = 0; k < N; k++) {
        const double before = scores->estimate.values[k];
        scores->tangents[index][k] =
            moved.values[k] == before ? 0 : (moved.values[k] - before) / step;
    }
}

static bool evaluate(const Shared *shared, Member *member, const ArfModel *model) {
    const Objective *objective = &shared->estimation->objective;
    return isfinite(error_layer_likelihood(&member->layer, &member->data, model,
                                           (LayerRequest){.m = objective->m}, objective->control)
                        .value);
}

/* False if a model next to the estimate has no likelihood. */
static bool measure_scores(const Shared *shared, Member *member, Matrix *own, Scores *scores) {
    ErrorLayer *layer = &member->layer;
    if (!evaluate(shared, member, &shared->model)) {
        return false;
    }
    log_densities(layer, scores->base);
    scores->estimate = error_layer_estimate(layer);
    const ErrorPoint top = layer->last;
    if (!error_covariance(&layer->problem, top.x, own)) {
        *own = (Matrix){0};
    }
    for (int k = 0; k < N; k++) {
        const double room =
            fmin(layer->problem.upper[k] - top.x[k], top.x[k] - layer->problem.lower[k]);
        const double step = fmin(STEP * sqrt(own->at[k][k]), room / 2);
        layer->last.x[k] += step;
        difference(layer, step > 0 ? step : 1, shared->count + k, scores);
        layer->last = top;
    }
    for (int i = 0; i < shared->count; i++) {
        const int number = shared->numbers[i];
        const double value = arf_parameter(&shared->model, number);
        const double size = STEP * sqrt(shared->covariance.at[number][number]);
        /* The step is away from the nearest end of the parameter's range. */
        const double step = value > 0.25 ? -size : size;
        ArfModel moved = shared->model;
        arf_set_parameter(&moved, number, value + step);
        if (!evaluate(shared, member, &moved)) {
            return false;
        }
        difference(layer, step, i, scores);
    }
    return true;
}

/* The sum of squares of a combination of the scores. */
static double influence_squares(const Scores *scores, const double *weights, int count) {
    vector_fill(scores->influence, scores->rows, 0);
    for (int i = 0; i < count; i++) {
        vector_add(weights[i], scores->scores + (size_t)i * scores->rows, scores->rows,
                   scores->influence);
    }
    return vector_dot(scores->influence, scores->influence, scores->rows);
}

/* Of the reported parameter k. NaN if it is held at a bound. */
static double own_std_error(const Shared *shared, const Matrix *own, const Scores *scores, int k) {
    double weights[ARF_MAX_PARAMETERS + N] = {0};
    double usual = 0;
    for (int i = 0; i < shared->count + N; i++) {
        const bool is_shared = i < shared->count;
        for (int j = 0; j < (is_shared ? shared->count : N); j++) {
            weights[i] +=
                is_shared ? shared->covariance.at[shared->numbers[i]][shared->numbers[j]] *
                                scores->tangents[j][k]
                          : own->at[i - shared->count][j] * scores->tangents[shared->count + j][k];
        }
        usual += weights[i] * scores->tangents[i][k];
    }
    const double variance = fmax(usual, influence_squares(scores, weights, shared->count + N));
    const bool identified =
        own->at[k][k] > 0 || (k == ARF_BETA && own->at[ARF_ALPHA][ARF_ALPHA] > 0);
    return identified && variance > 0 ? sqrt(variance) : NAN;
}

static ArfStatus add_member(Shared *shared, Member *member) {
    const size_t rows = data_used(&member->data, shared->estimation->objective.m);
    double *block = vector_new(rows * (size_t)(shared->count + N + 2));
    if (!block) {
        return ARF_NO_MEMORY;
    }
    Scores scores = {
        .rows = rows, .base = block, .influence = block + rows, .scores = block + 2 * rows};
    Matrix own;
    vector_fill(member->error_std_errors, N, NAN);
    if (measure_scores(shared, member, &own, &scores)) {
        for (int k = 0; k < N; k++) {
            member->error_std_errors[k] = own_std_error(shared, &own, &scores, k);
        }
        for (int i = 0; i < shared->count; i++) {
            double weights[ARF_MAX_PARAMETERS];
            for (int j = 0; j < shared->count; j++) {
                weights[j] = shared->covariance.at[shared->numbers[i]][shared->numbers[j]];
            }
            shared->sandwich[i] += influence_squares(&scores, weights, shared->count);
        }
    }
    free(block);
    return estimation_status(shared->estimation);
}

ArfStatus error_parameters_measure(Estimation *estimation) {
    Shared shared = {.estimation = estimation, .model = estimation_model(estimation, 0)};
    if (search_covariance(estimation->search, &estimation->reparam, estimation->modes->at,
                          &shared.covariance)) {
        for (int i = 0; i < arf_parameter_count(&shared.model); i++) {
            if (shared.covariance.at[i][i] > 0) {
                shared.numbers[shared.count++] = i;
            }
        }
    }
    for (size_t i = 0; i < estimation->objective.count; i++) {
        const ArfStatus status = add_member(&shared, &estimation->objective.members[i]);
        if (status != ARF_OK) {
            return status;
        }
    }
    for (int i = 0; i < shared.count; i++) {
        const int number = shared.numbers[i];
        estimation->variance_ratios[number] =
            fmax(shared.sandwich[i] / shared.covariance.at[number][number], 1);
    }
    return ARF_OK;
}

static unsigned bound_warnings(const ErrorLayer *layer) {
    const ErrorProblem *problem = &layer->problem;
    const double *x = layer->last.x;
    const double *given = problem->given.values;
    unsigned warnings = 0;
    if (isnan(given[ARF_ALPHA]) && x[ARF_ALPHA] == 0) {
        warnings |= ARF_WARN_GARCH_NEEDLESS;
    }
    if (isnan(given[ARF_BETA]) && x[ARF_ALPHA] > 0 && x[ARF_BETA] >= problem->upper[ARF_BETA]) {
        warnings |= ARF_WARN_INTEGRATED_VARIANCE;
    }
    if (isnan(given[ARF_DF]) && x[ARF_DF] <= problem->lower[ARF_DF]) {
        warnings |= ARF_WARN_DF_AT_MAX;
    }
    if (isnan(given[ARF_DF]) && x[ARF_DF] >= problem->upper[ARF_DF]) {
        warnings |= ARF_WARN_DF_AT_MIN;
    }
    if (isnan(given[ARF_OMEGA]) && x[ARF_OMEGA] <= problem->lower[ARF_OMEGA] &&
        problem->series.least_variance > COARSE_ROUNDING) {
        warnings |= ARF_WARN_VARIANCE_AT_FLOOR;
    }
    return warnings;
}

void error_parameters_report(const Member *member, double level, ArfFit *fit) {
    static const double LOWEST[N] = {0, 0, 0, 2, -INFINITY};
    static const double HIGHEST[N] = {INFINITY, 1, 1, INFINITY, INFINITY};
    fit->errors = error_layer_estimate(&member->layer);
    for (int k = 0; k < N; k++) {
        const bool fixed = !isnan(member->layer.settings.values[k]);
        ArfEstimate value =
            report_wald(fit->errors.values[k], fixed ? NAN : member->error_std_errors[k], level);
        value.lower = clamp(value.lower, LOWEST[k], HIGHEST[k]);
        value.upper = clamp(value.upper, LOWEST[k], HIGHEST[k]);
        fit->error_parameters[k] = (ArfParameter){value, fixed, NAN, NAN};
    }
    fit->warnings |= bound_warnings(&member->layer);
}
