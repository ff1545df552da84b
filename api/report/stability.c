#include "api/report/stability.h"

#include <math.h>

#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/fit_json.h"
#include "api/report/positions.h"

static bool is_tested(const Report *report) {
    return report->fit && !isnan(report->fit->stability.p_value);
}

static bool rejects(const Report *report) {
    return report->fit->stability.p_value < report->options->settings.alpha;
}

static void write_reason(Buffer *out, const ArfStability *stability) {
    if (stability->needed == 0) {
        buffer_text(out, "The series has no random part, and so no d.");
        return;
    }
    buffer_printf(out,
                  "The test of a constant d needs %zu values on each side of a change, and %s.",
                  stability->needed,
                  stability->searched ? "the series is too short" : "stability_at leaves fewer");
}

static void side_json(Buffer *out, const char *key, const ArfEstimate *d) {
    if (isnan(d->estimate)) {
        emit_null(out, key);
        return;
    }
    emit_object(out, key);
    estimate_json(out, d);
    emit_object_end(out);
}

void stability_json(Buffer *out, const Report *report) {
    const ArfStability *stability = &report->fit->stability;
    if (!is_tested(report)) {
        Buffer reason = {0};
        write_reason(&reason, stability);
        emit_null(out, "stability");
        emit_take(out, "stability_reason", &reason);
        return;
    }
    emit_object(out, "stability");
    emit_number(out, "statistic", stability->statistic);
    emit_number(out, "p_value", stability->p_value);
    emit_bool(out, "reject", rejects(report));
    emit_bool(out, "searched", stability->searched);
    position_json(out, report->series, stability->at);
    side_json(out, "before", &stability->before);
    side_json(out, "after", &stability->after);
    emit_object_end(out);
}

static void write_side(Buffer *out, const char *before, ArfEstimate d) {
    buffer_text(out, before);
    if (isnan(d.estimate)) {
        buffer_text(out, "unknown");
        return;
    }
    buffer_printf(out, "%.2f", d.estimate);
    if (!isnan(d.lower)) {
        buffer_printf(out, " (%.2f to %.2f)", d.lower, d.upper);
    }
}

void stability_text(Buffer *out, const Report *report) {
    const ArfStability *stability = &report->fit->stability;
    Buffer words = {0};
    if (is_tested(report)) {
        buffer_text(&words, rejects(report) ? "d has changed" : "No change in d is established");
        buffer_text(&words, " (p-value ");
        prose_p_value(&words, stability->p_value);
        buffer_text(&words,
                    stability->searched ? "). The likeliest change is at " : "). The test is at ");
        buffer_text(&words, report->series->times ? "" : "position ");
        position_write(&words, report->series, stability->at);
        write_side(&words, ": d is ", stability->before);
        write_side(&words, " before it, and ", stability->after);
        buffer_text(&words, " from there on.");
        buffer_text(&words,
                    stability->searched ? " These intervals do not allow for the search." : "");
    } else {
        write_reason(&words, stability);
    }
    prose_break(out);
    prose_paragraph(out, &words);
}

void stability_cells(Table *table, const Report *report) {
    const ArfEstimate none = {NAN, NAN, NAN, NAN};
    const bool tested = is_tested(report);
    const ArfStability stability =
        tested ? report->fit->stability : (ArfStability){0, false, 0, NAN, NAN, none, none};
    Buffer at = {0};
    if (tested) {
        position_write(&at, report->series, stability.at);
    }
    table_number(table, "stability_statistic", stability.statistic);
    table_p_value(table, "stability_p_value", stability.p_value);
    table_text(table, "stability_reject", !tested ? NULL : (rejects(report) ? "true" : "false"));
    table_take(table, "stability_at", &at);
    table_number(table, "d_before", stability.before.estimate);
    table_number(table, "d_before_lower", stability.before.lower);
    table_number(table, "d_before_upper", stability.before.upper);
    table_number(table, "d_after", stability.after.estimate);
    table_number(table, "d_after_lower", stability.after.lower);
    table_number(table, "d_after_upper", stability.after.upper);
}

void stability_table(Table *table, const Report *report) {
    stability_cells(table, report);
    table_end_row(table);
}
