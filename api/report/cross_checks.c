#include "api/report/cross_checks.h"

#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/fit_json.h"
#include "api/report/fit_tables.h"

static const char *const ESTIMATORS[ARF_ESTIMATOR_COUNT] = {[ARF_GPH] = "gph",
                                                            [ARF_LOCAL_WHITTLE] = "local_whittle",
                                                            [ARF_EXACT_LOCAL_WHITTLE] =
                                                                "exact_local_whittle"};

void semiparametric_json(Buffer *out, const Report *report) {
    const ArfSemiparametric *result = &report->fit->semiparametric;
    emit_object(out, "semiparametric");
    emit_count(out, "bandwidth", result->bandwidth);
    emit_number(out, "differences", result->differences);
    for (int i = 0; i < ARF_ESTIMATOR_COUNT; i++) {
        emit_object(out, ESTIMATORS[i]);
        estimate_json(out, &result->estimates[i]);
        emit_object_end(out);
    }
    emit_object(out, "spurious_memory");
    emit_number(out, "statistic", result->statistic);
    emit_number(out, "critical_value", result->critical_value);
    emit_number(out, "alpha", result->alpha);
    verdict_json(out, result->verdict);
    emit_object_end(out);
    emit_object_end(out);
}

void spectrum_json(Buffer *out, const Report *report) {
    const ArfSpectrum *spectrum = &report->fit->spectrum;
    emit_object(out, "spectrum");
    emit_numbers(out, "frequency", spectrum->frequency, spectrum->count);
    emit_numbers(out, "periodogram", spectrum->periodogram, spectrum->count);
    emit_numbers(out, "fitted", spectrum->fitted, spectrum->count);
    emit_object_end(out);
}

/* CSV has no other place for the test than beside each estimate. */
void semiparametric_table(Table *table, const Report *report) {
    const ArfSemiparametric *result = &report->fit->semiparametric;
    for (int i = 0; i < ARF_ESTIMATOR_COUNT; i++) {
        table_text(table, "estimator", ESTIMATORS[i]);
        estimate_cells(table, "d", &result->estimates[i]);
        if (table->csv) {
            table_count(table, "bandwidth", result->bandwidth);
            table_number(table, "spurious_memory", result->statistic);
            table_number(table, "critical_value", result->critical_value);
        }
        table_end_row(table);
    }
}

void spectrum_table(Table *table, const Report *report) {
    const ArfSpectrum *spectrum = &report->fit->spectrum;
    for (size_t i = 0; i < spectrum->count; i++) {
        table_number(table, "frequency", spectrum->frequency[i]);
        table_number(table, "periodogram", spectrum->periodogram[i]);
        table_number(table, "fitted", spectrum->fitted[i]);
        table_end_row(table);
    }
}

void semiparametric_text(Buffer *out, const Report *report) {
    const ArfSemiparametric *result = &report->fit->semiparametric;
    Buffer words = {0};
    Table table = {0};
    semiparametric_table(&table, report);
    table_finish(&table, out);
    buffer_printf(&words, "These rest on the lowest %zu frequencies, and on no model.",
                  result->bandwidth);
    if (result->verdict != ARF_UNDECIDED) {
        buffer_printf(&words, " Qu's test finds %s (%.3f, against %.3f at %g%%).",
                      result->verdict == ARF_REJECTED
                          ? "that shifts or a trend, and not memory, may be behind them"
                          : "no sign that the memory is spurious",
                      result->statistic, result->critical_value, 100 * result->alpha);
    }
    prose_break(out);
    prose_paragraph(out, &words);
}

void spectrum_text(Buffer *out, const Report *report) {
    Table table = {0};
    spectrum_table(&table, report);
    table_finish(&table, out);
}
