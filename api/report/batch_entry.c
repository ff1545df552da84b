#include "api/report/batch_entry.h"

#include <math.h>

#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/accuracy.h"
#include "api/report/automatic.h"
#include "api/report/failure.h"
#include "api/report/fit_json.h"
#include "api/report/fit_tables.h"
#include "api/report/fit_text.h"
#include "api/report/forecast_table.h"
#include "api/report/response.h"
#include "api/report/source.h"
#include "api/report/stability.h"
#include "api/report/trend.h"

static void entry_json(Buffer *out, const BatchEntry *entry) {
    emit_object(out, NULL);
    emit_string(out, "name", entry->read->name);
    labels_json(out, entry->read);
    if (entry->problem) {
        failure_json(out, "error", entry->problem);
    } else {
        emit_object(out, "fit");
        fit_json(out, &entry->report);
        source_json(out, NULL, entry->read);
        emit_object_end(out);
    }
    if (entry->ahead.forecast) {
        forecast_json(out, &entry->ahead);
    }
    emit_object_end(out);
}

static bool lists_steps(const Options *options) {
    return options->format == FORMAT_CSV && options_want_steps(options);
}

static void answer_cells(Table *table, const BatchEntry *entry) {
    const Options *options = entry->ahead.options;
    const ArfFit *fit = entry->report.fit;
    interval_score_cell(table, &entry->ahead);
    trend_cells(table, &options->settings, &entry->report);
    if (options->include & ARF_INCLUDE_IMPULSE_RESPONSE) {
        half_life_cells(table, fit);
    }
    if (options->include & ARF_INCLUDE_STABILITY) {
        stability_cells(table, &entry->report);
    }
    if (options->include & ARF_INCLUDE_ANOMALIES) {
        table_exact(table, "anomalies", fit ? (double)fit->predicted.anomaly_count : NAN);
    }
}

/* CSV holds one table: the forecasts if the request asked for their steps, and otherwise the fits.
 */
static void row_cells(Table *table, const BatchEntry *entry, size_t step) {
    const Options *options = entry->ahead.options;
    const ArfFit *fit = entry->report.fit;
    table_text(table, "name", entry->read ? entry->read->name : NULL);
    if (lists_steps(options)) {
        forecast_cells(table, &entry->ahead, step);
    } else {
        fit_row(table, &options->settings, fit, entry->report.data);
    }
    if (table->csv) {
        table_text(table, "error", entry->problem ? entry->problem->detail : NULL);
    }
    doubt_cell(table, &options->settings, fit ? &fit->doubts : NULL);
    if (lists_steps(options)) {
        forecast_further_cells(table, &entry->ahead, step);
        return;
    }
    accuracy_cells(table, &entry->ahead);
    if (options->settings.automatic) {
        Buffer chosen = {0};
        if (fit) {
            candidate_options(&chosen, &entry->report, 0);
        }
        table_take(table, table->csv ? "options" : NULL, &chosen);
    }
    if (table->csv) {
        answer_cells(table, entry);
    }
}

void entry_header(Table *table, const Options *options, const Dataset *data) {
    row_cells(table, &(BatchEntry){.ahead.options = options}, 0);
    label_cells(table, data, NULL);
    table_end_header(table);
}

static void entry_rows(Buffer *out, const BatchEntry *entry) {
    const Options *options = entry->ahead.options;
    const size_t count = lists_steps(options) ? forecast_rows(&entry->ahead) : 1;
    Table rows = {.csv = options->format == FORMAT_CSV, .headed = true};
    for (size_t step = 0; step < count; step++) {
        row_cells(&rows, entry, step);
        label_cells(&rows, entry->report.data, entry->read);
        table_end_row(&rows);
    }
    *out = rows.cells;
}

static void entry_notes(Buffer *out, const BatchEntry *entry) {
    const Options *options = entry->ahead.options;
    if (entry->problem) {
        Buffer words = {0};
        buffer_printf(&words, "Error (%s) in \"%s\": %s", entry->problem->code, entry->read->name,
                      entry->problem->detail);
        prose_paragraph(out, &words);
        return;
    }
    const bool steps = options_want_steps(options);
    if (has_details(options) || steps) {
        heading_text(out, "Series", entry->read->name);
    }
    if (has_details(options)) {
        fit_text(out, &entry->report);
    }
    if (steps) {
        forecast_text(out, &entry->ahead);
    }
}

void entry_write(Buffer *out, Buffer *notes, const BatchEntry *entry) {
    const Format format = entry->ahead.options->format;
    if (format == FORMAT_JSON || format == FORMAT_NDJSON) {
        entry_json(out, entry);
    } else {
        entry_rows(out, entry);
    }
    if (format == FORMAT_NDJSON) {
        buffer_char(out, '\n');
    }
    if (format == FORMAT_TEXT) {
        entry_notes(notes, entry);
    }
}
