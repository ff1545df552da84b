#include "api/report/anomalies.h"

#include <math.h>
#include <stdlib.h>

#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/positions.h"
#include "api/report/source.h"

static const char *const KINDS[] = {[ARF_SPIKE] = "spike", [ARF_LEVEL_SHIFT] = "shift"};

/* The rows that were not scored are null. */
static void scored_json(Buffer *out, const char *key, const ArfPredicted *predicted,
                        const double *values) {
    emit_array(out, key);
    for (size_t t = 0; t < predicted->count; t++) {
        emit_number(out, NULL, t < predicted->first_scored ? NAN : values[t]);
    }
    emit_array_end(out);
}

void anomalies_json(Buffer *out, const Report *report) {
    const ArfPredicted *predicted = &report->fit->predicted;
    emit_object(out, "predicted");
    times_json(out, report->series, 0, predicted->count);
    scored_json(out, "expected", predicted, predicted->band.estimate);
    scored_json(out, "lower", predicted, predicted->band.lower);
    scored_json(out, "upper", predicted, predicted->band.upper);
    scored_json(out, "tail_probability", predicted, predicted->tail_probability);
    emit_object_end(out);
    emit_array(out, "anomalies");
    for (size_t i = 0; i < predicted->anomaly_count; i++) {
        const size_t t = predicted->anomalies[i].index;
        emit_object(out, NULL);
        position_json(out, report->series, t);
        emit_string(out, "kind", KINDS[predicted->anomalies[i].kind]);
        emit_number(out, "observed", predicted->observed[t]);
        emit_number(out, "expected", predicted->band.estimate[t]);
        emit_number(out, "tail_probability", predicted->tail_probability[t]);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static void row_cells(Table *table, const Report *report, ArfAnomaly anomaly) {
    const ArfPredicted *predicted = &report->fit->predicted;
    const size_t t = anomaly.index;
    table_count(table, "index", t + 1);
    time_cell(table, "time", report->series, t);
    table_text(table, "kind", KINDS[anomaly.kind]);
    table_number(table, "observed", predicted->observed[t]);
    table_number(table, "expected", predicted->band.estimate[t]);
    table_number(table, "lower", predicted->band.lower[t]);
    table_number(table, "upper", predicted->band.upper[t]);
    table_p_value(table, "tail_probability", predicted->tail_probability[t]);
}

void anomalies_table(Table *table, const Report *report) {
    const ArfPredicted *predicted = &report->fit->predicted;
    row_cells(table, report, (ArfAnomaly){0});
    table_end_header(table);
    for (size_t i = 0; i < predicted->anomaly_count; i++) {
        row_cells(table, report, predicted->anomalies[i]);
        table_end_row(table);
    }
}

void anomalies_text(Buffer *out, const Report *report) {
    const ArfPredicted *predicted = &report->fit->predicted;
    const size_t count = predicted->anomaly_count;
    Buffer words = {0};
    if (count == 0) {
        buffer_text(&words, "No anomaly");
    } else {
        buffer_printf(&words, "%zu anomal%s", count, count == 1 ? "y" : "ies");
    }
    buffer_text(&words, predicted->first_scored > 0 ? " in the last " : " in ");
    prose_count(&words, predicted->count - predicted->first_scored, "row");
    buffer_printf(&words, ", at a chance of %.10g%% of any false alarm%s",
                  100 * report->options->settings.anomaly_alpha, count > 0 ? ":" : ".");
    prose_break(out);
    prose_paragraph(out, &words);
    if (count > 0) {
        Table table = {0};
        anomalies_table(&table, report);
        table_finish(&table, out);
    }
}

static int by_index(const void *key, const void *item) {
    const size_t index = *(const size_t *)key;
    const ArfAnomaly *anomaly = item;
    return (index > anomaly->index) - (index < anomaly->index);
}

void anomaly_cells(Table *table, const ArfPredicted *predicted, size_t index) {
    const bool scored = predicted && index >= predicted->first_scored && index < predicted->count;
    const ArfAnomaly *anomaly = scored
                                    ? bsearch(&index, predicted->anomalies,
                                              predicted->anomaly_count, sizeof *anomaly, by_index)
                                    : NULL;
    table_p_value(table, "tail_probability", scored ? predicted->tail_probability[index] : NAN);
    table_text(table, "anomaly", anomaly ? KINDS[anomaly->kind] : NULL);
}
