#include "api/report/response.h"

#include <math.h>

#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/duration.h"

static const char *const LIVES[ARF_LIFE_COUNT] = {"half_life", "quarter_life", "tenth_life"};

static const char NO_RESPONSE[] = "The series has no random part, and so no shocks.";
static const char NO_BAND[] = "The parameters have no standard errors, so there is no band.";

void half_life_write(Buffer *out, const Report *report) {
    const ArfResponse *response = &report->fit->response;
    const ArfEstimate life = response->lives[ARF_HALF_LIFE];
    const double lower = isnan(life.lower) ? life.estimate : life.lower;
    const double upper = isnan(life.upper) ? life.estimate : life.upper;
    if (isinf(lower)) {
        buffer_text(out, "Half of a shock lasts for more than ");
        duration_write(out, report->series, (double)response->searched);
    } else if (isinf(upper)) {
        buffer_text(out, "Half of a shock may be gone in ");
        duration_write(out, report->series, lower);
        buffer_text(out, ", or last for more than ");
        duration_write(out, report->series, (double)response->searched);
    } else {
        buffer_text(out, "Half of a shock is gone in ");
        duration_range_write(out, report->series, lower, upper);
    }
    buffer_char(out, '.');
}

static void life_json(Buffer *out, const char *key, ArfEstimate life) {
    if (isinf(life.estimate)) {
        emit_null(out, key);
        return;
    }
    emit_object(out, key);
    emit_number(out, "estimate", life.estimate);
    if (isnan(life.lower)) {
        emit_null(out, "interval");
    } else {
        emit_numbers(out, "interval", (double[]){life.lower, life.upper}, 2);
    }
    emit_object_end(out);
}

void response_json(Buffer *out, const Report *report) {
    const ArfResponse *response = &report->fit->response;
    if (response->count == 0) {
        emit_null(out, "impulse_response");
        emit_string(out, "impulse_response_reason", NO_RESPONSE);
        return;
    }
    emit_object(out, "impulse_response");
    emit_numbers(out, "estimate", response->level.estimate, response->count);
    emit_numbers(out, "lower", response->level.lower, response->count);
    emit_numbers(out, "upper", response->level.upper, response->count);
    emit_numbers(out, "cumulative", response->cumulative.estimate, response->count);
    emit_numbers(out, "cumulative_lower", response->cumulative.lower, response->count);
    emit_numbers(out, "cumulative_upper", response->cumulative.upper, response->count);
    for (int i = 0; i < ARF_LIFE_COUNT; i++) {
        life_json(out, LIVES[i], response->lives[i]);
    }
    emit_count(out, "steps_searched", response->searched);
    emit_string(out, "scale", scale_word(report->options->settings.transform.kind));
    if (isnan(response->level.lower[0])) {
        emit_string(out, "reason", NO_BAND);
    }
    emit_object_end(out);
}

void response_table(Table *table, const Report *report) {
    const ArfResponse *response = &report->fit->response;
    for (size_t h = 0; h < response->count; h++) {
        table_count(table, "step", h);
        table_number(table, "response", response->level.estimate[h]);
        table_number(table, "lower", response->level.lower[h]);
        table_number(table, "upper", response->level.upper[h]);
        table_number(table, "cumulative", response->cumulative.estimate[h]);
        if (table->csv) {
            table_number(table, "cumulative_lower", response->cumulative.lower[h]);
            table_number(table, "cumulative_upper", response->cumulative.upper[h]);
        }
        table_end_row(table);
    }
}

static void life_cell(Table *table, const char *column, double steps) {
    if (isinf(steps)) {
        table_text(table, column, "not reached");
    } else {
        table_exact(table, column, steps);
    }
}

void response_text(Buffer *out, const Report *report) {
    const ArfResponse *response = &report->fit->response;
    Buffer words = {0};
    prose_break(out);
    if (response->count == 0) {
        buffer_text(&words, NO_RESPONSE);
        prose_paragraph(out, &words);
        return;
    }
    buffer_printf(&words,
                  "The response to a shock of 1, and the steps until it stays under a share of "
                  "that, out of %zu. %s",
                  response->searched, isnan(response->level.lower[0]) ? NO_BAND : "");
    prose_paragraph(out, &words);
    Table table = {0};
    for (int i = 0; i < ARF_LIFE_COUNT; i++) {
        table_text(&table, "life", LIVES[i]);
        life_cell(&table, "steps", response->lives[i].estimate);
        life_cell(&table, "lower", response->lives[i].lower);
        life_cell(&table, "upper", response->lives[i].upper);
        table_end_row(&table);
    }
    table_finish(&table, out);
    table = (Table){0};
    response_table(&table, report);
    table_finish(&table, out);
}

void half_life_cells(Table *table, const ArfFit *fit) {
    const ArfEstimate life = fit && fit->response.searched > 0 ? fit->response.lives[ARF_HALF_LIFE]
                                                               : (ArfEstimate){NAN, NAN, NAN, NAN};
    table_exact(table, "half_life", isinf(life.estimate) ? NAN : life.estimate);
    table_exact(table, "half_life_lower", isinf(life.lower) ? NAN : life.lower);
    table_exact(table, "half_life_upper", isinf(life.upper) ? NAN : life.upper);
}
