#include "core/likelihood/error_layer/layer.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/one_step/errors.h"
#include "core/math/vector.h"

/* The error model can have several maxima, and the best may change with the errors. So all starts
 * are tried again whenever the likelihood has risen by this. */
static const double NEW_GROUND = 20;
/* A model this near the last one, in every parameter, starts from its error model. */
static const double NEARBY = 0.02;
/* Errors that differ from another model's by less than this share of their sum of squares, as those
 * of a forward difference do, keep its error model. What that loses is of the second order. */
static const double SAME_ERRORS = 1e-11;

bool error_layer_init(ErrorLayer *layer, const ArfSettings *settings, size_t n) {
    *layer = (ErrorLayer){.settings = settings->errors,
                          .restricted = ARF_METHODS[settings->method].restricted,
                          .errors = vector_new(n),
                          .best_value = -INFINITY,
                          .searched_value = -INFINITY};
    return layer->errors != NULL;
}

void error_layer_free(ErrorLayer *layer) {
    free(layer->errors);
    layer->errors = NULL;
}

/* The normal likelihood with the mean's coefficients integrated out. The trend's columns are powers
 * of t / n, and the others are scaled. */
static Likelihood restricted_likelihood(const Regression *regression, double squares,
                                        const OneStepErrors *errors) {
    const Data *data = regression->data;
    double logs = 0;
    for (size_t j = regression->first_trend; j + 1 < regression->size; j++) {
        logs += log(fabs(factor_at(&regression->factor, j, j)));
        if (j < regression->first_column) {
            logs += (double)((size_t)regression->first_degree + j - regression->first_trend) *
                    log((double)data->n);
        } else {
            logs +=
                log(data->column_units[regression->sources[j - regression->first_column]].scale);
        }
    }
    const size_t coefficients = regression->size - 1 - regression->first_trend;
    return likelihood_from_squares(squares, (double)(errors->count - coefficients),
                                   errors->log_determinant + 2 * logs);
}

static size_t close_gaps(const double *errors, size_t n, double *closed) {
    size_t count = 0;
    for (size_t t = 0; t < n; t++) {
        closed[count] = errors[t];
        count += !isnan(closed[count]);
    }
    return count;
}

/* Leaves the errors in the layer without their gaps, and returns the normal likelihood. */
static Likelihood first_layer(ErrorLayer *layer, const Data *data, const ArfModel *model,
                              LayerRequest request, const ArfControl *control) {
    const int m = request.m;
    Process process;
    process_expand(model, &process);
    Regression regression;
    OneStepErrors errors = {.standardized = layer->errors};
    Likelihood normal = {-INFINITY, NAN};
    ArfStatus status =
        request.coarse
            ? regression_init_coarse(&regression, data, &process, m, request.k, control)
            : regression_init_at_bound(&regression, data, &process, m, control, &(ArfError){0});
    if (status == ARF_OK) {
        status = one_step_errors(&regression, &errors);
    }
    if (status == ARF_OK && errors.count == data_used(data, m)) {
        const size_t count = close_gaps(layer->errors, data->n, layer->errors);
        const double squares = vector_dot(layer->errors, layer->errors, count);
        normal = layer->restricted
                     ? restricted_likelihood(&regression, squares, &errors)
                     : likelihood_from_squares(squares, (double)count, errors.log_determinant);
    }
    layer->out_of_memory |= status == ARF_NO_MEMORY;
    regression_free(&regression);
    return normal;
}

VECTORIZED static double sum_of_sizes(const double *x, size_t n) {
    enum { LANES = 16 };
    double sums[LANES] = {0};
    size_t t = 0;
    for (; t + LANES <= n; t += LANES) {
        for (size_t j = 0; j < LANES; j++) {
            sums[j] += fabs(x[t + j]);
        }
    }
    for (; t < n; t++) {
        sums[0] += fabs(x[t]);
    }
    return vector_sum(sums, LANES);
}

/* The unit is the deviation of normal errors with the same mean size, which wild ones move little.
 */
static void set_problem(ErrorLayer *layer, size_t count, double scale, double rounding_variance) {
    const double sizes = sum_of_sizes(layer->errors, count);
    const double stored_unit = sqrt(M_PI / 2) * sizes / (double)count;
    vector_scale(1 / stored_unit, count, layer->errors);
    layer->unit = stored_unit * scale;
    ArfErrorModel settings = layer->settings;
    settings.values[ARF_OMEGA] /= layer->unit * layer->unit;
    const double least = rounding_variance / (layer->unit * layer->unit);
    layer->problem = error_problem(&settings, (ErrorSeries){layer->errors, count, least});
}

/* The likelihood is the normal one, plus what the error model gains over that on the same errors.
 * For the restricted likelihood, that leaves the term for the mean's coefficients as it is. */
static Likelihood second_layer(ErrorLayer *layer, const Data *data, const ArfModel *model, int m,
                               bool thorough, Likelihood normal) {
    const size_t count = data_used(data, m);
    set_problem(layer, count, data->units.scale, data->rounding_variance);
    const double squares = vector_dot(layer->errors, layer->errors, count);
    const double offset = normal.value - likelihood_from_squares(squares, (double)count, 0).value;

    ErrorPoint point = {.value = -INFINITY};
    if (isfinite(layer->best_value)) {
        point = arf_models_within(model, &layer->last_model, NEARBY) ? layer->last : layer->best;
        error_maximize(&layer->problem, &point);
    }
    const bool searched =
        arf_models_within(model, &layer->searched_model, NEARBY) && isfinite(layer->searched_value);
    if ((thorough && !searched) || !(offset + point.value < layer->searched_value + NEW_GROUND)) {
        error_search(&layer->problem, &point);
        layer->searched_value = fmax(layer->searched_value, offset + point.value);
        layer->searched_model = *model;
    }
    if (m != layer->m) {
        layer->m = m;
        layer->best_value -= NEW_GROUND;
    }
    layer->last = point;
    layer->last_model = *model;
    if (offset + point.value >= layer->best_value) {
        layer->best = point;
        layer->best_value = offset + point.value;
    }
    return (Likelihood){offset + point.value, normal.sigma2};
}

Likelihood error_layer_likelihood(ErrorLayer *layer, const Data *data, const ArfModel *model,
                                  LayerRequest request, const ArfControl *control) {
    const Likelihood normal = first_layer(layer, data, model, request, control);
    return isfinite(normal.value)
               ? second_layer(layer, data, model, request.m, request.thorough, normal)
               : normal;
}

/* Copies one lane's errors to the layer. Sets each lane's sum of squares, and that of its
 * differences from this one. */
VECTORIZED static void take_lane(ErrorLayer *layer, LaneErrors errors, size_t lane, Lanes *squares,
                                 Lanes *distances) {
    Lanes own = {0};
    Lanes apart = {0};
    for (size_t t = 0; t < errors.count; t++) {
        const double error = layer->errors[t] = ((const double *)&errors.values[t])[lane];
        const Lanes difference = errors.values[t] - error;
        own += errors.values[t] * errors.values[t];
        apart += difference * difference;
    }
    *squares = own;
    *distances = apart;
}

void error_layer_in_lanes(ErrorLayer *layer, const Data *data, const ArfModel *const *models,
                          size_t count, int m, LaneErrors errors, Likelihood *results) {
    size_t leaders[LANE_COUNT] = {0};
    double gains[LANE_COUNT] = {0};
    LaneModels held = {.scale = ONES, .omega = ONES};
    Lanes squares = {0};
    Lanes distances = ONES;
    bool followed = false;
    for (size_t l = 0; l < count; l++) {
        const bool follows = l > 0 && distances[l] < SAME_ERRORS * squares[l];
        leaders[l] = follows ? leaders[l - 1] : l;
        followed = followed || follows;
        if (!isfinite(results[l].value)) {
            squares = (Lanes){0};
            continue;
        }
        if (!follows) {
            take_lane(layer, errors, l, &squares, &distances);
            gains[l] =
                second_layer(layer, data, models[l], m, false, results[l]).value - results[l].value;
        }
        const ArfErrorModel model = error_model_at(&layer->problem, layer->last.x);
        lane_models_set(&held, l, &model, data->units.scale / layer->unit,
                        layer->problem.series.least_variance);
    }
    Lanes held_gains = {0};
    if (followed) {
        error_lane_gains(&held, errors.values, errors.count, &held_gains);
    }
    for (size_t l = 0; l < count; l++) {
        const size_t leader = leaders[l];
        const double value = results[l].value + gains[leader] +
                             (leader == l ? 0 : held_gains[l] - held_gains[leader]);
        results[l].value = isfinite(value) ? value : -INFINITY;
    }
}

ArfErrorModel error_layer_estimate(const ErrorLayer *layer) {
    ArfErrorModel model = error_model_at(&layer->problem, layer->last.x);
    const double given = layer->settings.values[ARF_OMEGA];
    model.values[ARF_OMEGA] =
        isnan(given) ? model.values[ARF_OMEGA] * layer->unit * layer->unit : given;
    return model;
}

bool error_layer_fit(const ArfErrorModel *settings, ErrorSeries series, ErrorFit *fit) {
    ErrorLayer layer = {
        .settings = *settings, .errors = vector_new(series.n), .last.value = -INFINITY};
    if (!layer.errors) {
        return false;
    }
    const size_t count = close_gaps(series.errors, series.n, layer.errors);
    set_problem(&layer, count, 1, series.least_variance);
    error_search(&layer.problem, &layer.last);
    const double squares = vector_dot(layer.errors, layer.errors, count);
    *fit = (ErrorFit){error_layer_estimate(&layer),
                      layer.last.value - likelihood_from_squares(squares, (double)count, 0).value};
    error_layer_free(&layer);
    return true;
}
