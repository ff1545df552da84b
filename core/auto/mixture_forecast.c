/* Each candidate forecasts at a few quantiles of its d. Given the model, a transformed value has
 * Student's law, since sigma2 is unknown. */
#include "core/auto/mixture_forecast.h"

#include <math.h>
#include <stdlib.h>

#include "core/auto/damping.h"
#include "core/auto/shrinkage.h"
#include "core/auto/thresholds.h"
#include "core/forecast/components.h"
#include "core/likelihood/error_layer/layer.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/vector.h"

/* A level that began with a shift lasts as a trend does. A series with many shifts will not wait
 * longer for the next than it has on average. */
static LevelChange end_of_level(const Space *space, const Component *component,
                                const PredictionFit *fit) {
    const ArfShiftFault *shifts = &space->shift_sets[component->choices.at[CHOOSE_SHIFTS]].shifts;
    const double n = (double)space->series->n;
    const double scale = space->data.units.scale;
    if (shifts->count == 0) {
        return (LevelChange){0};
    }
    const double age = n - (double)shifts->at[shifts->count - 1];
    const double undone = BURST_STEPS / (BURST_STEPS + age) * fit->last_shift;
    return (LevelChange){fmin(age, n / (double)shifts->count), -scale * undone,
                         scale * sqrt(fit->shift_square / 2)};
}

/* What the draws of one candidate share. */
typedef struct {
    Damping damping;
    double penalties[MAX_MEAN_COLUMNS];
    double *surprise; /* By step. */
} Shared;

/* A model of the errors expects a large last one, so that is then no surprise. */
static ArfStatus start_candidate(Space *space, const Component *component, Shared *shared,
                                 ArfError *error) {
    const ArfModel median = component_quantile(component, 0.5);
    shared->damping.logarithms =
        space_transformed(space, component->choices)->transform.kind == ARF_LOG;
    ArfStatus status = evidence_prepare(space, component->choices, error);
    if (status == ARF_OK) {
        status = shrinkage_find(&space->data, &median, space->control, shared->penalties, error);
    }
    vector_fill(shared->surprise, shared->damping.ahead.steps, 0);
    if (status == ARF_OK && arf_errors_are_plain(&space->errors)) {
        status = damping_find_surprise(&shared->damping, &median, shared->surprise, error);
    }
    return status;
}

static ArfStatus add_draw(const Space *space, const Draw *draw, const Shared *shared,
                          Predictive *predictive, ArfError *error) {
    const Data *data = &space->data;
    const Ahead ahead = shared->damping.ahead;
    Process process;
    PredictionFit fit;
    process_expand(&draw->model, &process);
    ArfStatus status =
        component_predict(predictive, data, &process, ahead, space->control, &fit, error);
    PredictiveComponent *added = &predictive->components[predictive->count - 1];
    const Prediction prediction = {added->centre, added->scale, &fit, NULL};
    double lost = 0;
    if (status == ARF_OK && space->request->forecast.damped) {
        status = damping_end_trend(&shared->damping, &draw->model, prediction, &lost);
    }
    if (status != ARF_OK) {
        return status;
    }
    damping_pass_surprise(shared->surprise, ahead.steps, prediction);
    predictive->trend_lost += draw->weight * lost;
    added->weight = draw->weight;
    added->transform = space_transformed(space, draw->component->choices)->transform;
    added->degrees = fit.degrees;
    added->level = end_of_level(space, draw->component, &fit);
    component_finish(predictive, data, data->units.scale * sqrt(fit.sigma2));
    return ARF_OK;
}

/* The error model is fitted to the residuals of the weightiest candidate, at its median d. */
static ArfStatus set_errors(Space *space, const Component *weightiest, Predictive *predictive,
                            ArfError *error) {
    const ArfModel model = component_quantile(weightiest, 0.5);
    double *residuals = vector_new(space->series->n);
    const ErrorSeries series = {residuals, space->series->n,
                                space_transformed(space, weightiest->choices)->rounding.variance};
    ArfStatus status =
        residuals ? evidence_prepare(space, weightiest->choices, error) : ARF_NO_MEMORY;
    if (status == ARF_OK) {
        status = residuals_of_model(&space->data, &model, space->control, residuals, error);
    }
    ErrorFit fit;
    if (status == ARF_OK && !error_layer_fit(&space->errors, series, &fit)) {
        status = ARF_NO_MEMORY;
    }
    if (status == ARF_OK) {
        Process process;
        process_expand(&model, &process);
        status = components_set_errors(predictive, &fit.estimate, series, &process, space->control,
                                       error);
    }
    free(residuals);
    return status;
}

ArfStatus mixture_forecast(Space *space, const Mixture *mixture, Ahead ahead,
                           Predictive *predictive, ArfError *error) {
    Draw draws[MAX_DRAWS];
    const size_t count = draws_choose(space, mixture, draws);
    predictive_free(predictive);
    if (!predictive_init(predictive, count, ahead.steps, space->request->limits)) {
        return ARF_NO_MEMORY;
    }
    predictive->joint = predictive_is_joint(space->request);
    Shared shared = {{&space->data, false, ahead, space->control},
                     .surprise = vector_new(ahead.steps)};
    shared.damping.ahead.penalties = shared.penalties;
    ArfStatus status = shared.surprise ? ARF_OK : ARF_NO_MEMORY;
    if (status == ARF_OK && !arf_errors_are_plain(&space->errors)) {
        status = set_errors(space, mixture->at[0], predictive, error);
    }
    for (size_t i = 0; status == ARF_OK && i < count; i++) {
        if (i == 0 || draws[i].component != draws[i - 1].component) {
            status = start_candidate(space, draws[i].component, &shared, error);
        }
        if (status == ARF_OK) {
            status = add_draw(space, &draws[i], &shared, predictive, error);
        }
    }
    free(shared.surprise);
    return status;
}
