#include "core/forecast/components.h"

#include <math.h>
#include <stdlib.h>

#include "core/forecast/response.h"
#include "core/math/vector.h"

ArfStatus components_set_errors(Predictive *predictive, const ArfErrorModel *errors,
                                ErrorSeries past, const Process *process, const ArfControl *control,
                                ArfError *error) {
    predictive->layered = true;
    if (!future_errors_init(&predictive->future, errors, past)) {
        return ARF_NO_MEMORY;
    }
    if (!process) {
        return ARF_OK;
    }
    double *response = vector_new(predictive->steps);
    predictive->shape = malloc(sizeof *predictive->shape);
    ArfStatus status = response && predictive->shape
                           ? impulse_response(process, past.n, predictive->steps, response, error)
                           : ARF_NO_MEMORY;
    if (status == ARF_OK) {
        status = shape_simulate(&predictive->future, response, predictive->steps, control,
                                predictive->shape);
    }
    free(response);
    return status;
}

ArfStatus component_predict(Predictive *predictive, const Data *data, const Process *process,
                            Ahead ahead, const ArfControl *control, PredictionFit *fit,
                            ArfError *error) {
    PredictiveComponent *component = predictive_add(predictive);
    const Prediction prediction = {component->centre, component->scale, fit,
                                   predictive->joint ? &component->loadings : NULL};
    ArfStatus status = predict(data, process, ahead, control, prediction, error);
    if (status != ARF_OK || !(predictive->joint || predictive->layered)) {
        return status;
    }
    component->loading_count = predictive->joint ? fit->loading_count : 0;
    component->response = vector_new(ahead.steps);
    status = component->response
                 ? impulse_response(process, data->n, ahead.steps, component->response, error)
                 : ARF_NO_MEMORY;
    if (status == ARF_OK && predictive->layered) {
        future_errors_rescale(&predictive->future, component->response, ahead.steps,
                              component->scale);
    }
    return status;
}

void component_finish(Predictive *predictive, const Data *data, double deviation) {
    PredictiveComponent *component = &predictive->components[predictive->count - 1];
    component->deviation = deviation;
    for (size_t h = 0; h < predictive->steps; h++) {
        component->centre[h] = data_transformed(data, component->centre[h]);
        component->scale[h] = deviation * sqrt(component->scale[h]);
    }
}
