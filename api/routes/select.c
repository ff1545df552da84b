/* POST /v1/select */
#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/output/table.h"
#include "api/report/fit_json.h"
#include "api/report/fit_text.h"
#include "api/routes/budget.h"

static void candidates_json(Buffer *out, const ArfSelection *selection) {
    emit_array(out, "candidates");
    for (size_t i = 0; i < selection->count; i++) {
        const ArfOrderFit *candidate = &selection->candidates[i];
        emit_object(out, NULL);
        emit_number(out, "p", candidate->model.orders[ARF_AR]);
        emit_number(out, "q", candidate->model.orders[ARF_MA]);
        emit_number(out, "d", candidate->model.d);
        emit_number(out, "log_likelihood", candidate->log_likelihood);
        emit_number(out, "aic", candidate->aic);
        emit_number(out, "bic", candidate->bic);
        emit_bool(out, "converged", candidate->converged);
        emit_bool(out, "selected", i == selection->best);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static void candidates_table(Buffer *out, const ArfSelection *selection, bool csv) {
    Table table = {.csv = csv};
    for (size_t i = 0; i < selection->count; i++) {
        const ArfOrderFit *candidate = &selection->candidates[i];
        table_exact(&table, "p", candidate->model.orders[ARF_AR]);
        table_exact(&table, "q", candidate->model.orders[ARF_MA]);
        table_number(&table, "d", candidate->model.d);
        table_number(&table, "log_likelihood", candidate->log_likelihood);
        table_number(&table, "aic", candidate->aic);
        table_number(&table, "bic", candidate->bic);
        if (csv) {
            table_text(&table, "converged", candidate->converged ? "true" : "false");
            table_text(&table, "selected", i == selection->best ? "true" : "false");
        } else if (i == selection->best || !candidate->converged) {
            table_text(&table, NULL, i == selection->best ? "selected" : "not converged");
        }
        table_end_row(&table);
    }
    table_finish(&table, out);
}

static void write_reply(Operation *operation, const ArfSelection *selection) {
    Buffer *out = &operation->out;
    const ArfFit *fit = &selection->fit;
    ArfCriterion criterion = operation->options.orders.criterion;
    Report report = operation_report(operation, operation->data->series, fit);
    if (operation->options.format == FORMAT_JSON) {
        emit_object(out, NULL);
        emit_string(out, "criterion", CRITERION_WORDS[criterion]);
        emit_number(out, "d_max", fit->d_max);
        candidates_json(out, selection);
        emit_object(out, "fit");
        fit_json(out, &report);
        emit_object_end(out);
    } else if (operation->options.format == FORMAT_TEXT) {
        buffer_printf(out, "%s selects ARFIMA(%d,d,%d), with every candidate at d_max %g.\n",
                      criterion == ARF_AIC ? "AIC" : "BIC", fit->model.orders[ARF_AR],
                      fit->model.orders[ARF_MA], fit->d_max);
        candidates_table(out, selection, false);
        fit_text(out, &report);
    } else {
        candidates_table(out, selection, true);
    }
    operation_finish(operation, fit);
}

bool run_select(Operation *operation) {
    const InputSeries *series = operation->data->series;
    ArfOrders orders = operation->options.orders;
    const size_t work = arf_select_memory(&series->data, &operation->options.settings, orders,
                                          operation->host->workers);
    if (!budget_reserve_fit(operation, (Budget){.work_bytes = work})) {
        return false;
    }
    ArfSelection selection = {0};
    ArfError error = {0};
    ArfStatus status = arf_select(&series->data, &operation->options.settings, orders,
                                  &operation->control, &selection, &error);
    if (status == ARF_OK) {
        write_reply(operation, &selection);
    }
    arf_selection_free(&selection);
    return operation_check(operation, status, &error, series);
}
