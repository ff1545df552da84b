/* Each candidate forecasts at a few quantiles of its d. Given the model, a transformed value has
 * Student's law, since sigma2 is unknown. */
#include "core/auto/mixture_forecast.h"

#include <math.h>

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

static ArfStatus forecast_draw(const Space *space, const Data *data, const ArfModel *model,
                               Ahead ahead, PredictiveComponent *draw, ArfError *error) {
    Process process;
    PredictionFit fit;
    const Prediction prediction = {draw->centre, draw->scale, &fit};
    process_expand(model, &process);
    const ArfStatus status = predict(data, &process, ahead, space->control, prediction, error);
    if (status != ARF_OK) {
        return status;
    }
    end_trend(&fit, (double)data->n, ahead.steps, prediction);
    draw->degrees = fit.degrees;
    for (size_t h = 0; h < ahead.steps; h++) {
        draw->centre[h] = data_transformed(data, draw->centre[h]);
        draw->scale[h] = data->units.scale * sqrt(fit.sigma2 * draw->scale[h]);
    }
    return ARF_OK;
}

static ArfStatus add_candidate(Space *space, const Component *component, Ahead ahead,
                               Predictive *predictive, ArfError *error) {
    const double budget = clamp(DRAWN_VALUES / (double)space->series->n, FEWEST_DRAWS, MOST_DRAWS);
    const int quantiles = (int)fmax(floor(budget * component->weight), 1);
    ArfStatus status = evidence_prepare(space, component->choices, error);
    PredictiveComponent *draw = NULL;
    double last = NAN;
    for (int i = 0; status == ARF_OK && i < quantiles; i++) {
        const ArfModel model = component_quantile(component, (i + 0.5) / quantiles);
        if (!draw || model.d != last) {
            draw = predictive_add(predictive);
            draw->transform = space_transformed(space, component->choices)->transform;
            status = forecast_draw(space, &space->data, &model, ahead, draw, error);
        }
        draw->weight += component->weight / quantiles;
        last = model.d;
    }
    return status;
}

ArfStatus mixture_forecast(Space *space, const Mixture *mixture, Ahead ahead,
                           Predictive *predictive, ArfError *error) {
    predictive_free(predictive);
    if (!predictive_init(predictive, MAX_FORECAST_DRAWS, ahead.steps, space->request->limits)) {
        return ARF_NO_MEMORY;
    }
    ArfStatus status = ARF_OK;
    for (int i = 0; status == ARF_OK && i < mixture->count; i++) {
        status = add_candidate(space, mixture->at[i], ahead, predictive, error);
    }
    return status;
}
