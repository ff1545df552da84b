#include "api/report/diagnostics.h"

#include <math.h>

#include "api/output/json.h"

void diagnostics_json(Buffer *out, const Report *report) {
    const ArfDiagnostics *diagnostics = &report->fit->diagnostics;
    emit_object(out, "diagnostics");
    emit_numbers(out, "acf", diagnostics->acf, diagnostics->lags);
    emit_number(out, "acf_limit", diagnostics->acf_limit);
    emit_object(out, "ljung_box");
    emit_number(out, "statistic", diagnostics->ljung_box.statistic);
    emit_number(out, "p_value", diagnostics->ljung_box.p_value);
    emit_count(out, "lags", diagnostics->lags);
    emit_number(out, "df", diagnostics->ljung_box_df);
    emit_object_end(out);
    emit_object(out, diagnostics->jarque_bera ? "jarque_bera" : "shapiro_wilk");
    emit_number(out, "statistic", diagnostics->normality.statistic);
    emit_number(out, "p_value", diagnostics->normality.p_value);
    emit_object_end(out);
    emit_object_end(out);
}

void acf_table(Table *table, const Report *report) {
    const ArfDiagnostics *diagnostics = &report->fit->diagnostics;
    for (size_t i = 0; i < diagnostics->lags; i++) {
        table_count(table, "lag", i + 1);
        table_number(table, "acf", diagnostics->acf[i]);
        table_number(table, "acf_limit", diagnostics->acf_limit);
        if (!table->csv && fabs(diagnostics->acf[i]) > diagnostics->acf_limit) {
            table_text(table, NULL, "outside");
        }
        table_end_row(table);
    }
}

static void statistic_row(Table *table, const char *name, ArfStatistic statistic) {
    table_text(table, "residuals", name);
    table_number(table, "statistic", statistic.statistic);
    table_p_value(table, "p_value", statistic.p_value);
    table_end_row(table);
}

void diagnostics_text(Buffer *out, const Report *report) {
    const ArfDiagnostics *diagnostics = &report->fit->diagnostics;
    Table table = {0};

    statistic_row(&table, "uncorrelated (Ljung-Box)", diagnostics->ljung_box);
    statistic_row(&table,
                  diagnostics->jarque_bera ? "normal (Jarque-Bera)" : "normal (Shapiro-Wilk)",
                  diagnostics->normality);
    table_finish(&table, out);
    Table lags = {0};
    acf_table(&lags, report);
    table_finish(&lags, out);
}
