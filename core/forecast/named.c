#include "core/forecast/named.h"

#include <math.h>
#include <stdlib.h>

#include "core/forecast/components.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/vector.h"

static ArfStatus set_errors(const Data *data, const Parameters *parameters, const Process *shaping,
                            const ArfControl *control, Predictive *predictive, ArfError *error) {
    double *residuals = vector_new(data->n);
    ArfStatus status = residuals
                           ? residuals_of_model(data, &parameters->model, control, residuals, error)
                           : ARF_NO_MEMORY;
    if (status == ARF_OK) {
        status = components_set_errors(predictive, &parameters->errors,
                                       (ErrorSeries){residuals, data->n, data->rounding_variance},
                                       shaping, control, error);
    }
    free(residuals);
    return status;
}

ArfStatus named_forecast(const Data *data, const Parameters *parameters, Ahead ahead,
                         ForecastDetail detail, const ArfControl *control, Predictive *predictive,
                         ArfError *error) {
    if (!predictive_init(predictive, 1, ahead.steps, data->limits)) {
        return ARF_NO_MEMORY;
    }
    predictive->joint = detail == FORECAST_JOINT;
    Process process;
    process_expand(&parameters->model, &process);
    ArfStatus status = ARF_OK;
    if (!arf_errors_are_plain(&parameters->errors)) {
        status = set_errors(data, parameters, detail == FORECAST_MOMENTS ? NULL : &process, control,
                            predictive, error);
    }
    if (status == ARF_OK) {
        status = component_predict(predictive, data, &process, ahead, control, &(PredictionFit){0},
                                   error);
    }
    if (status == ARF_OK) {
        PredictiveComponent *component = predictive->components;
        component->weight = 1;
        component->transform = data->transform;
        component->degrees = INFINITY;
        component_finish(predictive, data, sqrt(parameters->sigma2));
    }
    return status;
}
