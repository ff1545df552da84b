#include "core/analyses/simulate.h"

#include <math.h>
#include <stdlib.h>

#include "core/call/tasks.h"
#include "core/estimate/validate.h"
#include "core/math/vector.h"
#include "core/postestimation/draw.h"

/* Short series share a task, and with it the set-up. */
enum { VALUES_PER_TASK = 50000 };

typedef struct {
    const ArfSimulation *simulation;
    const ArfControl *control;
    size_t per_task;
    double *values;
} Drawing;

static ArfStatus check(const ArfSimulation *simulation, ArfError *error) {
    static const char *const fields[ARF_BLOCK_COUNT] = {[ARF_AR] = "ar",
                                                        [ARF_MA] = "ma",
                                                        [ARF_SAR] = "sar",
                                                        [ARF_SMA] = "sma",
                                                        [ARF_NOISE] = "noise"};

    if (simulation->n * simulation->count > ARF_MAX_VALUES) {
        return arf_invalid(error, "limit_exceeded", "n",
                           "%zu series of %zu values is outside the limits of %d series and %d "
                           "values in all. Lower n or count.",
                           simulation->count, simulation->n, ARF_MAX_SERIES, ARF_MAX_VALUES);
    }
    const double persistence =
        simulation->errors.values[ARF_ALPHA] + simulation->errors.values[ARF_BETA];
    if (persistence >= 1) {
        return arf_invalid(error, "invalid_option", "garch_beta",
                           "garch_alpha and garch_beta sum to %g. The errors then have no long-run "
                           "variance for sigma2 to set. Keep their sum below 1.",
                           persistence);
    }
    const ArfStatus status = settings_check_period(&simulation->model, simulation->period, error);
    if (status != ARF_OK) {
        return status;
    }
    return settings_check_values(&simulation->model, fields, error);
}

static ArfStatus draw_some(void *argument, size_t index, ArfError *error) {
    const Drawing *drawing = argument;
    const ArfSimulation *simulation = drawing->simulation;
    const size_t n = simulation->n;
    const size_t first = index * drawing->per_task;
    const size_t count = size_min(drawing->per_task, simulation->count - first);
    double *values = drawing->values + first * n;
    ArfErrorModel errors = error_model_completed(simulation->errors);
    errors.values[ARF_OMEGA] = 1 - errors.values[ARF_ALPHA] - errors.values[ARF_BETA];
    const Streams streams = {
        simulation->seed,  first, count,
        simulation->shape, NULL,  arf_errors_are_plain(&errors) ? NULL : &errors};
    Process process;
    process_expand(&simulation->model, &process);
    const ArfStatus status = draw_series(&process, n, streams, drawing->control, values, error);
    if (status != ARF_OK) {
        error->field = "ar";
        return status;
    }
    const double sigma = sqrt(simulation->sigma2);
    for (size_t i = 0; i < count * n; i++) {
        double mean = 0;
        for (size_t j = simulation->mean_terms; j-- > 0;) {
            mean = mean * (double)(i % n + 1) + simulation->mean[j];
        }
        values[i] = mean + sigma * values[i];
        if (!isfinite(values[i])) {
            return arf_invalid(error, "scale_out_of_range", "mean",
                               "The simulated values overflow. Use a smaller mean.");
        }
    }
    return ARF_OK;
}

ArfStatus arf_simulate(const ArfSimulation *simulation, const ArfControl *control, double **values,
                       ArfError *error) {
    *values = NULL;
    ArfStatus status = check(simulation, error);
    if (status != ARF_OK) {
        return status;
    }
    Drawing drawing = {simulation, control, size_max(VALUES_PER_TASK / simulation->n, 1),
                       vector_new(simulation->n * simulation->count)};
    const size_t tasks = (simulation->count + drawing.per_task - 1) / drawing.per_task;
    status = drawing.values ? tasks_run(control, tasks, draw_some, &drawing, error) : ARF_NO_MEMORY;
    if (status == ARF_OK) {
        *values = drawing.values;
    } else {
        free(drawing.values);
    }
    return status;
}
