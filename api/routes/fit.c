/* POST /v1/fit */
#include "api/output/json.h"
#include "api/report/fit_json.h"
#include "api/report/fit_tables.h"
#include "api/report/fit_text.h"
#include "api/routes/budget.h"
#include "api/routes/outlook.h"

static void write_reply(Operation *operation, const InputSeries *series, const ArfFit *fit) {
    ChosenModel chosen;
    const Report report = report_chosen(operation_report(operation, series, fit), &chosen);
    if (operation->options.format == FORMAT_JSON) {
        emit_object(&operation->out, NULL);
        fit_json(&operation->out, &report);
    } else if (operation->options.format == FORMAT_TEXT) {
        fit_text(&operation->out, &report);
    } else {
        fit_table(&operation->out, &report, operation->options.showing, true);
    }
    operation_finish(operation, fit);
}

bool run_fit(Operation *operation) {
    Outlook outlook;
    if (!outlook_build_one(operation, &outlook)) {
        return false;
    }
    const InputSeries *series = &outlook.series;

    const ArfSettings *settings = &operation->options.settings;
    const size_t work =
        arf_fit_memory(&operation->data->series->data, settings, 1, operation->host->workers);
    if (!budget_reserve_fit(operation, (Budget){.work_bytes = work})) {
        return false;
    }
    ArfFit fit = {0};
    ArfError error = {0};
    ArfStatus status = arf_fit_and_score(&series->data, outlook.future.whole, settings,
                                         &operation->control, &fit, &error);
    if (status == ARF_OK) {
        write_reply(operation, series, &fit);
    }
    arf_fit_free(&fit);
    return operation_check(operation, status, &error, series);
}
