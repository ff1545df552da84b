/* Each candidate forecasts at a few quantiles of its d. Given the model, a transformed value has
 * Student's law, since sigma2 is unknown. */
#include "core/auto/mixture_forecast.h"

#include <math.h>
#include <stdlib.h>

#include "core/auto/thresholds.h"
#include "core/forecast/components.h"
#include "core/likelihood/error_layer/layer.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/vector.h"

/* A trend that has lasted n steps lasts h more with the probability n / (n + h). Where it ends, the
 * level stays. That moves the forecast, and widens it. Returns the share of the rise that is lost
 * by the last step. */
static double end_trend(const PredictionFit *fit, double n, size_t steps,
                        PredictiveComponent *draw) {
    double rise = 0;
    double mean = 0;
    double square = 0;
    for (size_t h = 1; h <= steps && !isnan(fit->slope); h++) {
        const double step = fit->slope + fit->curvature * (double)(2 * h - 1);
        const double survival = n / (n + (double)h);
        square += survival * step * (2 * rise + step);
        mean += survival * step;
        rise += step;
        draw->centre[h - 1] += mean - rise;
        draw->scale[h - 1] += fmax(square - mean * mean, 0) / fit->sigma2;
    }
    return rise != 0 ? clamp(1 - mean / rise, 0, 1) : 0;
}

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

static ArfStatus add_draw(Space *space, const Draw *draw, Ahead ahead, Predictive *predictive,
                          ArfError *error) {
    const Data *data = &space->data;
    const Choices choices = draw->component->choices;
    Process process;
    PredictionFit fit;
    process_expand(&draw->model, &process);
    ArfStatus status = evidence_prepare(space, choices, error);
    if (status == ARF_OK) {
        status = component_predict(predictive, data, &process, ahead, space->control, &fit, error);
    }
    if (status != ARF_OK) {
        return status;
    }
    PredictiveComponent *added = &predictive->components[predictive->count - 1];
    if (space->request->forecast.damped) {
        predictive->trend_lost +=
            draw->weight * end_trend(&fit, (double)data->n, ahead.steps, added);
    }
    added->weight = draw->weight;
    added->transform = space_transformed(space, choices)->transform;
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
    ArfStatus status = ARF_OK;
    if (!arf_errors_are_plain(&space->errors)) {
        status = set_errors(space, mixture->at[0], predictive, error);
    }
    for (size_t i = 0; status == ARF_OK && i < count; i++) {
        status = add_draw(space, &draws[i], ahead, predictive, error);
    }
    return status;
}
