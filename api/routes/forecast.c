/* POST /v1/forecast */
#include "api/output/json.h"
#include "api/report/fit_json.h"
#include "api/report/fit_text.h"
#include "api/report/forecast_table.h"
#include "api/routes/budget.h"
#include "api/routes/outlook.h"

static void write_reply(Operation *operation, const Outlook *outlook, const ArfForecast *forecast) {
    Buffer *out = &operation->out;
    const ForecastReport ahead = {&operation->options, outlook, forecast};
    ChosenModel chosen;
    const Report report =
        report_chosen(operation_report(operation, &outlook->series, &forecast->fit), &chosen);
    if (operation->options.format == FORMAT_JSON) {
        emit_object(out, NULL);
        emit_object(out, "fit");
        fit_json(out, &report);
        emit_object_end(out);
        forecast_json(out, &ahead);
    } else if (operation->options.format == FORMAT_TEXT) {
        fit_text(out, &report);
        forecast_text(out, &ahead);
    } else {
        forecast_table(out, &ahead, operation->data);
    }
    operation_finish(operation, &forecast->fit);
}

bool run_forecast(Operation *operation) {
    const ArfSettings *settings = &operation->options.settings;
    Outlook outlook;
    if (!outlook_build_one(operation, &outlook)) {
        return false;
    }
    const InputSeries *series = &outlook.series;

    Budget budget = {.work_bytes = arf_forecast_memory(&series->data, settings, &outlook.future, 1,
                                                       operation->host->workers)};
    if (!budget_reserve_fit(operation, budget)) {
        return false;
    }
    ArfForecast forecast = {0};
    ArfError error = {0};
    ArfStatus status = arf_forecast(&series->data, settings, &outlook.future, &operation->control,
                                    &forecast, &error);
    if (status == ARF_OK) {
        write_reply(operation, &outlook, &forecast);
    }
    arf_forecast_free(&forecast);
    return operation_check(operation, status, &error, series);
}
