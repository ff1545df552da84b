/* Each candidate forecasts at a few quantiles of its d. Given the model, a transformed value has
 * Student's law, since sigma2 is unknown. */
#include "core/auto/mixture_forecast.h"

#include <math.h>
#include <stdlib.h>

#include "core/auto/thresholds.h"
#include "core/forecast/response.h"
#include "core/likelihood/error_layer/layer.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/vector.h"

enum { FEWEST_DRAWS = 3, MOST_DRAWS = MAX_FORECAST_DRAWS - ARF_MAX_CANDIDATES };

/* A long series has a narrow posterior, and its forecasts are dear. So many values share the draws.
 */
static const double DRAWN_VALUES = 40000;

/* A trend that has lasted n steps lasts h more with the probability n / (n + h). Where it ends, the
 * level stays. That moves the forecast, and widens it. */
static void end_trend(const PredictionFit *fit, double n, size_t steps, Prediction prediction) {

    double rise = 0;
    double mean = 0;
    double square = 0;
    for (size_t h = 1; h <= steps && !isnan(fit->slope); h++) {
        const double step = fit->slope + fit->curvature * (double)(2 * h - 1);
        const double survival = n / (n + (double)h);
        square += survival * step * (2 * rise + step);
        mean += survival * step;
        rise += step;
        prediction.mean[h - 1] += mean - rise;
        prediction.variance[h - 1] += fmax(square - mean * mean, 0) / fit->sigma2;
    }
}

/* What all draws share. */
typedef struct {
    Space *space;
    Ahead ahead;
    Predictive *predictive;
    FutureErrors future;
    double *response; /* Scratch. NULL for plain errors. */
    ArfError *error;
} Forecasting;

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

static ArfStatus add_draw(Forecasting *forecasting, const Component *component,
                          const ArfModel *model) {
    const Space *space = forecasting->space;
    const Data *data = &space->data;
    const size_t steps = forecasting->ahead.steps;
    PredictiveComponent *draw = predictive_add(forecasting->predictive);
    Process process;
    PredictionFit fit;
    const Prediction prediction = {draw->centre, draw->scale, &fit};
    process_expand(model, &process);
    ArfStatus status =
        predict(data, &process, forecasting->ahead, space->control, prediction, forecasting->error);
    if (status == ARF_OK && forecasting->response) {
        status =
            impulse_response(&process, data->n, steps, forecasting->response, forecasting->error);
    }
    if (status != ARF_OK) {
        return status;
    }
    if (forecasting->response) {
        future_errors_rescale(&forecasting->future, forecasting->response, steps, draw->scale);
    }
    end_trend(&fit, (double)data->n, steps, prediction);
    draw->transform = space_transformed(space, component->choices)->transform;
    draw->degrees = fit.degrees;
    draw->level = end_of_level(space, component, &fit);
    for (size_t h = 0; h < steps; h++) {
        draw->centre[h] = data_transformed(data, draw->centre[h]);
        draw->scale[h] = data->units.scale * sqrt(fit.sigma2 * draw->scale[h]);
    }
    return ARF_OK;
}

static ArfStatus add_candidate(Forecasting *forecasting, const Component *component) {
    Predictive *predictive = forecasting->predictive;
    const double budget =
        clamp(DRAWN_VALUES / (double)forecasting->space->series->n, FEWEST_DRAWS, MOST_DRAWS);
    const int quantiles = (int)fmax(floor(budget * component->weight), 1);
    ArfStatus status = evidence_prepare(forecasting->space, component->choices, forecasting->error);
    double last = NAN;
    for (int i = 0; status == ARF_OK && i < quantiles; i++) {
        const ArfModel model = component_quantile(component, (i + 0.5) / quantiles);
        if (model.d != last) {
            status = add_draw(forecasting, component, &model);
        }
        predictive->components[predictive->count - 1].weight += component->weight / quantiles;
        last = model.d;
    }
    return status;
}

/* The error model is fitted to the residuals of the weightiest candidate, at its median d. */
static ArfStatus model_future_errors(Forecasting *forecasting, const Component *weightiest) {
    Space *space = forecasting->space;
    const size_t n = space->series->n;
    const size_t steps = forecasting->ahead.steps;
    const ArfModel model = component_quantile(weightiest, 0.5);
    double *residuals = vector_new(n);
    forecasting->response = vector_new(steps);
    ArfStatus status = ARF_NO_MEMORY;
    if (residuals && forecasting->response) {
        status = evidence_prepare(space, weightiest->choices, forecasting->error);
    }
    if (status == ARF_OK) {
        status =
            residuals_of_model(&space->data, &model, space->control, residuals, forecasting->error);
    }
    if (status != ARF_OK) {
        goto done;
    }
    const ErrorSeries series = {residuals, n,
                                space_transformed(space, weightiest->choices)->rounding.variance};
    ErrorFit fit;
    if (!error_layer_fit(&space->errors, series, &fit) ||
        !future_errors_init(&forecasting->future, &fit.estimate, series)) {
        status = ARF_NO_MEMORY;
        goto done;
    }
    Process process;
    process_expand(&model, &process);
    status = impulse_response(&process, n, steps, forecasting->response, forecasting->error);
    if (status == ARF_OK) {
        status = predictive_set_shape(forecasting->predictive, &forecasting->future,
                                      forecasting->response, space->control);
    }
done:
    free(residuals);
    return status;
}

ArfStatus mixture_forecast(Space *space, const Mixture *mixture, Ahead ahead,
                           Predictive *predictive, ArfError *error) {
    predictive_free(predictive);
    if (!predictive_init(predictive, MAX_FORECAST_DRAWS, ahead.steps, space->request->limits)) {
        return ARF_NO_MEMORY;
    }
    Forecasting forecasting = {space, ahead, predictive, .error = error};
    data_free(&space->data);
    space->forecasting = true;
    ArfStatus status = ARF_OK;
    if (!arf_errors_are_plain(&space->errors)) {
        status = model_future_errors(&forecasting, mixture->at[0]);
    }
    for (int i = 0; status == ARF_OK && i < mixture->count; i++) {
        status = add_candidate(&forecasting, mixture->at[i]);
    }
    future_errors_free(&forecasting.future);
    free(forecasting.response);
    return status;
}
