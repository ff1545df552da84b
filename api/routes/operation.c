#include "api/routes/operation.h"

#include "api/output/json.h"
#include "api/report/source.h"
#include "api/report/warnings.h"

#include <stdio.h>
#include <string.h>

static bool should_stop(void *operation) {
    const ApiHost *host = ((Operation *)operation)->host;
    return host->poll(host->context) != API_GO_ON;
}

static void for_each(void *operation, size_t count, ArfTask task, void *argument) {
    const ApiHost *host = ((Operation *)operation)->host;
    host->for_each(host->context, count, task, argument);
}

ArfControl operation_control(Operation *operation) {
    return (ArfControl){.should_stop = should_stop, .for_each = for_each, .host = operation};
}

bool operation_has_many(const Operation *operation) {
    return ON_MANY_SERIES & 1U << operation->options.route;
}

void operation_explain(const Operation *operation, const ArfError *error, const InputSeries *series,
                       Problem *problem) {
    const char *field = error->field ? error->field : "";
    if (error->member > 0) {
        problem_set(problem, 422, error->code, "Series \"%.80s\": %s", series->name,
                    error->message);
    } else {
        problem_set(problem, 422, error->code, "%s", error->message);
    }
    if (series && strcmp(field, "series") == 0) {
        (void)snprintf(problem->pointer, sizeof problem->pointer, "%s", series->pointer);
    } else if (strcmp(field, "regressors") == 0 &&
               operation->options.input.regressor_columns.count > 0) {
        problem_in_option(problem, "regressor_columns");
    } else if (strcmp(field, "regressors") == 0 && series && series->event_count > 0 &&
               series->event_count == series->data.regressor_count) {
        problem_in_option(problem, "events");
    } else if (*field) {
        problem_in_option(problem, field);
    }
}

bool operation_check(Operation *operation, ArfStatus status, const ArfError *error,
                     const InputSeries *series) {
    if (status == ARF_OK) {
        return true;
    }
    if (status == ARF_INVALID) {
        operation_explain(operation, error,
                          error->member > 0 ? &operation->data->series[error->member - 1] : series,
                          &operation->problem);
    } else if (problem_poll(&operation->problem, operation->host)) {
        problem_no_memory(&operation->problem);
    }
    return false;
}

Report operation_report(const Operation *operation, const InputSeries *series, const ArfFit *fit) {
    return (Report){
        .options = &operation->options, .data = operation->data, .series = series, .fit = fit};
}

void operation_finish(Operation *operation, const ArfFit *fit) {
    const InputSeries *lone = operation_has_many(operation) ? NULL : operation->data->series;
    if (operation->options.format == FORMAT_TEXT) {
        source_text(&operation->out, operation->data, lone);
        ChosenModel chosen;
        const Report report = report_chosen(operation_report(operation, lone, fit), &chosen);
        warnings_text(&operation->out, &report);
    } else if (operation->options.format == FORMAT_JSON) {
        source_json(&operation->out, operation->data, lone);
        buffer_text(&operation->out, "}\n");
    }
}
