/* In a component, the error at step h over the deviation is
 *
 *     shrink_h (sum_j response_j z_(h-j) + sum_k loading_kh u_k + rest_h u_0),
 *
 * where z are the errors to come and u are normal deviates. `rest` and `shrink` make its variance
 * the component's own. They stand for all else that the band allows for, such as the end of a trend
 * or what a finite past leaves unknown, and take that to move all steps together. */
#include "core/forecast/paths.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/convolution.h"
#include "core/math/special.h"
#include "core/math/vector.h"

/* A path's random numbers start with these. The loadings' and the steps' follow. */
enum { DRAW_REST, DRAW_VARIANCE, DRAW_END_OF_LEVEL, DRAW_NEW_LEVEL, DRAW_FIRST_LOADING };

static void find_rest(const Predictive *predictive, const PredictiveComponent *component,
                      double *rest, double *shrink) {
    const size_t steps = predictive->steps;
    const FutureErrors plain = {.omega = 1, .next_variance = 1};
    future_errors_variances(predictive->layered ? &predictive->future : &plain, component->response,
                            steps, rest);
    for (size_t h = 0; h < steps; h++) {
        double explained = rest[h];
        for (size_t k = 0; k < component->loading_count; k++) {
            explained += pow(component->loadings[k * steps + h], 2);
        }
        const double variance = pow(component->scale[h] / component->deviation, 2);
        rest[h] = sqrt(fmax(variance - explained, 0));
        shrink[h] = sqrt(fmin(variance / explained, 1));
    }
}

typedef struct {
    const Predictive *predictive;
    const PredictiveComponent *component;
    Convolution convolution; /* With the component's response. */
    double *rest, *shrink;
    double *errors; /* Of the path that is being drawn. */
    double *draws;
} Sampler;

/* Turns normal deviates into the errors of the error model. `offsets` gets what the centre of
 * Student's t adds to each step. */
static void apply_error_model(const Predictive *predictive, double *errors, double *offsets) {
    const FutureErrors *future = &predictive->future;
    double variance = future->next_variance;
    for (size_t h = 0; h < predictive->steps; h++) {
        const double deviation = sqrt(variance);
        errors[h] = deviation * shape_shock(predictive->shape, errors[h]);
        offsets[h] = deviation * future->centre;
        variance = future_errors_next(future, errors[h], variance);
    }
}

/* The root of degrees / chi-squared, by Wilson and Hilferty's (1931) cube. */
static double student_stretch(double degrees, double z) {
    const double variance = 2 / (9 * degrees);
    return pow(fmax(1 - variance + z * sqrt(variance), 0.1), -1.5);
}

static void draw_errors(Sampler *sampler) {
    const PredictiveComponent *component = sampler->component;
    const size_t steps = sampler->predictive->steps;
    double *shocks = sampler->draws + DRAW_FIRST_LOADING + component->loading_count;
    double *errors = sampler->errors;
    vector_fill(errors, steps, 0);
    if (sampler->predictive->shape) {
        apply_error_model(sampler->predictive, shocks, errors);
        vector_scale(component->response[0], steps, errors);
    }
    convolution_apply(&sampler->convolution, shocks);
    vector_add(1, shocks, steps, errors);
    vector_add(sampler->draws[DRAW_REST], sampler->rest, steps, errors);
    for (size_t k = 0; k < component->loading_count; k++) {
        vector_add(sampler->draws[DRAW_FIRST_LOADING + k], component->loadings + k * steps, steps,
                   errors);
    }
    vector_multiply(errors, sampler->shrink, steps, errors);
}

static void draw_path(Sampler *sampler, uint64_t seed, size_t number, size_t first, double *path) {
    const Predictive *predictive = sampler->predictive;
    const PredictiveComponent *component = sampler->component;
    const double *draws = sampler->draws;
    random_draws(seed, number, 2, DRAW_FIRST_LOADING + component->loading_count + predictive->steps,
                 sampler->draws);
    if (component->response) {
        draw_errors(sampler);
    } else {
        vector_fill(sampler->errors, predictive->steps, 0);
    }
    const double stretch = student_stretch(component->degrees, draws[DRAW_VARIANCE]);
    const LevelChange level = component->level;
    const double chance = normal_tail(draws[DRAW_END_OF_LEVEL]);
    const double end = level.lasted > 0 ? level.lasted * chance / (1 - chance) : INFINITY;
    const double change = level.change + stretch * level.spread * draws[DRAW_NEW_LEVEL];
    for (size_t h = first; h < predictive->steps; h++) {
        const double x = component->centre[h] +
                         stretch * component->deviation * sampler->errors[h] +
                         ((double)h + 1 >= end ? change : 0);
        const double value = transform_inverse(component->transform, x);
        path[h - first] =
            limits_apply(predictive->limits, clamp(value, -PREDICTIVE_LARGEST, PREDICTIVE_LARGEST));
    }
}

/* Multiples of the golden ratio spread any number of paths evenly over the components' weights. */
static double place_of(double start, size_t number) {
    static const double GOLDEN = 0.6180339887498949;
    return fmod(start + GOLDEN * (double)number, 1);
}

ArfStatus paths_draw(const Predictive *predictive, size_t first, uint64_t seed, size_t count,
                     const ArfControl *control, double *paths) {
    const size_t steps = predictive->steps;
    size_t loadings = 0;
    for (size_t i = 0; i < predictive->count; i++) {
        loadings = size_max(loadings, predictive->components[i].loading_count);
    }
    double *work = vector_new(4 * steps + DRAW_FIRST_LOADING + loadings);
    Sampler sampler = {.predictive = predictive};
    ArfStatus status =
        convolution_init(&sampler.convolution, steps) && work ? ARF_OK : ARF_NO_MEMORY;
    double start = 0;
    random_draws(seed, UINT64_MAX, 2, 1, &start);
    start = normal_tail(start);
    double below = 0;
    for (size_t i = 0; status == ARF_OK && i < predictive->count; i++) {
        sampler = (Sampler){predictive,   &predictive->components[i], sampler.convolution, work,
                            work + steps, work + 2 * steps,           work + 3 * steps};
        if (sampler.component->response) {
            find_rest(predictive, sampler.component, sampler.rest, sampler.shrink);
            convolution_set(&sampler.convolution, sampler.component->response);
        }
        const double above = i + 1 == predictive->count ? 2 : below + sampler.component->weight;
        for (size_t number = 0; status == ARF_OK && number < count; number++) {
            const double place = place_of(start, number);
            if (below <= place && place < above) {
                draw_path(&sampler, seed, number, first, paths + number * (steps - first));
                status = arf_should_stop(control) ? ARF_STOPPED : ARF_OK;
            }
        }
        below = above;
    }
    convolution_free(&sampler.convolution);
    free(work);
    return status;
}

bool paths_have_closed_sums(const Predictive *predictive) {
    bool closed =
        !predictive->shape && isnan(predictive->limits.floor) && isnan(predictive->limits.cap);
    for (size_t i = 0; i < predictive->count; i++) {
        const PredictiveComponent *component = &predictive->components[i];
        closed = closed && component->response && component->transform.kind == ARF_NO_TRANSFORM &&
                 component->level.lasted == 0;
    }
    return closed;
}

/* Adds the squares of the running sums of x. With `accumulate`, it adds the running sums of those.
 */
static void add_squared_sums(const double *x, size_t steps, bool accumulate, double *variances) {
    double sum = 0;
    double squares = 0;
    for (size_t h = 0; h < steps; h++) {
        sum += x[h];
        squares = (accumulate ? squares : 0) + sum * sum;
        variances[h] += squares;
    }
}

ArfStatus paths_closed_sums(const Predictive *predictive, Predictive *sums) {
    const size_t steps = predictive->steps;
    double *rest = vector_new(2 * steps);
    if (!predictive_init(sums, predictive->count, steps, predictive->limits) || !rest) {
        free(rest);
        return ARF_NO_MEMORY;
    }
    double *shrink = rest + steps;
    for (size_t i = 0; i < predictive->count; i++) {
        const PredictiveComponent *component = &predictive->components[i];
        PredictiveComponent *sum = predictive_add(sums);
        sum->weight = component->weight;
        sum->degrees = component->degrees;
        find_rest(predictive, component, rest, shrink);
        vector_fill(sum->scale, steps, 0);
        add_squared_sums(component->response, steps, true, sum->scale);
        add_squared_sums(rest, steps, false, sum->scale);
        for (size_t k = 0; k < component->loading_count; k++) {
            add_squared_sums(component->loadings + k * steps, steps, false, sum->scale);
        }
        for (size_t h = 0; h < steps; h++) {
            sum->centre[h] = component->centre[h] + (h > 0 ? sum->centre[h - 1] : 0);
            sum->scale[h] = component->deviation * shrink[h] * sqrt(sum->scale[h]);
        }
    }
    free(rest);
    return ARF_OK;
}
