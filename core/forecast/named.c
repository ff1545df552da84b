#include "core/forecast/named.h"

#include <math.h>
#include <stdlib.h>

#include "core/forecast/response.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/vector.h"

/* The component's scales are still variances, over sigma2. */
static ArfStatus apply_error_model(const Data *data, const Parameters *parameters,
                                   const Process *process, bool shaped, const ArfControl *control,
                                   Predictive *predictive, ArfError *error) {
    FutureErrors future = {0};
    double *response = vector_new(predictive->steps + data->n);
    if (!response) {
        return ARF_NO_MEMORY;
    }
    double *residuals = response + predictive->steps;
    ArfStatus status = residuals_of_model(data, &parameters->model, control, residuals, error);
    if (status == ARF_OK &&
        !future_errors_init(&future, &parameters->errors,
                            (ErrorSeries){residuals, data->n, data->rounding_variance})) {
        status = ARF_NO_MEMORY;
    }
    if (status == ARF_OK) {
        status = impulse_response(process, data->n, predictive->steps, response, error);
    }
    if (status == ARF_OK) {
        future_errors_rescale(&future, response, predictive->steps, predictive->components->scale);
    }
    if (status == ARF_OK && shaped) {
        status = predictive_set_shape(predictive, &future, response, control);
    }
    future_errors_free(&future);
    free(response);
    return status;
}

ArfStatus named_forecast(const Data *data, const Parameters *parameters, Ahead ahead, bool shaped,
                         const ArfControl *control, Predictive *predictive, ArfError *error) {
    if (!predictive_init(predictive, 1, ahead.steps, data->limits)) {
        return ARF_NO_MEMORY;
    }
    PredictiveComponent *component = predictive_add(predictive);
    component->weight = 1;
    component->transform = data->transform;
    component->degrees = INFINITY;
    Process process;
    process_expand(&parameters->model, &process);
    ArfStatus status = predict(data, &process, ahead, control,
                               (Prediction){component->centre, component->scale, NULL}, error);
    if (status == ARF_OK && !arf_errors_are_plain(&parameters->errors)) {
        status = apply_error_model(data, parameters, &process, shaped, control, predictive, error);
    }
    for (size_t h = 0; status == ARF_OK && h < ahead.steps; h++) {
        component->centre[h] = data_transformed(data, component->centre[h]);
        component->scale[h] = sqrt(parameters->sigma2) * sqrt(component->scale[h]);
    }
    return status;
}
