#include "api/report/differenced.h"

#include "api/output/json.h"
#include "api/output/prose.h"
#include "core/inference/finding.h"

static const char TOO_SHORT[] =
    "The series is shorter than difference_window, so no row has a whole window.";

static bool is_too_short(const Report *report) {
    return report->options->settings.difference_window > report->fit->n;
}

void differenced_json(Buffer *out, const Report *report) {
    emit_number(out, "stationary_from", arf_stationary_from(report->fit));
    if (is_too_short(report)) {
        emit_string(out, "differenced_reason", TOO_SHORT);
    }
}

void differenced_text(Buffer *out, const Report *report) {
    Buffer words = {0};
    buffer_printf(&words, "The least difference that leaves the interval for d under 0.5 is %g. %s",
                  arf_stationary_from(report->fit), is_too_short(report) ? TOO_SHORT : "");
    prose_break(out);
    prose_paragraph(out, &words);
}
