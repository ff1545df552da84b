#include "api/report/source.h"

#include "api/input/text/span.h"
#include "api/output/json.h"
#include "api/output/prose.h"

#include <string.h>

enum { MOST_LABEL_COLUMNS = 100 };

void time_json(Buffer *out, const char *key, const InputSeries *series, size_t index) {
    char text[INPUT_TIME_SIZE];
    if (!series->times) {
        return;
    }
    if (input_time(series, index, text) == INPUT_TIME_NUMBER) {
        emit_key(out, key);
        buffer_text(out, text);
    } else {
        emit_string(out, key, text);
    }
}

void times_json(Buffer *out, const InputSeries *series, size_t first, size_t count) {
    if (!series->times) {
        return;
    }
    emit_array(out, "time");
    for (size_t i = 0; i < count; i++) {
        time_json(out, NULL, series, first + i);
    }
    emit_array_end(out);
}

void time_cell(Table *table, const char *column, const InputSeries *series, size_t index) {
    char text[INPUT_TIME_SIZE];
    if (!series->times) {
        return;
    }
    if (input_time(series, index, text) == INPUT_TIME_NUMBER) {
        table_digits(table, column, text);
    } else {
        table_text(table, column, text);
    }
}

static void optional_json(Buffer *out, const char *key, const char *text) {
    if (text) {
        emit_string(out, key, text);
    }
}

static void names_json(Buffer *out, const char *key, InputList names) {
    if (names.count == 0) {
        return;
    }
    emit_array(out, key);
    for (size_t i = 0; i < names.count; i++) {
        emit_string(out, NULL, names.items[i]);
    }
    emit_array_end(out);
}

static void passed_over_json(Buffer *out, const InputFacts *facts) {
    if (facts->passed_over_count == 0) {
        return;
    }
    emit_array(out, "passed_over");
    for (size_t i = 0; i < facts->passed_over_count; i++) {
        const InputOmission *omission = &facts->passed_over[i];
        emit_object(out, NULL);
        emit_string(out, "kind", omission->kind);
        emit_count(out, "count", omission->count);
        if (omission->line) {
            emit_count(out, "line", omission->line);
        }
        emit_string(out, "text", omission->text);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static void body_json(Buffer *out, const InputFacts *facts) {
    emit_string(out, "format", facts->format);
    optional_json(out, "packing", facts->packing);
    optional_json(out, "sheet", facts->sheet);
    optional_json(out, "path", facts->path);
    optional_json(out, "shape", facts->shape);
    names_json(out, "by", facts->by);
    optional_json(out, "layout", facts->layout);
    optional_json(out, "encoding", facts->encoding);
    optional_json(out, "delimiter", facts->delimiter);
    optional_json(out, "decimal", facts->decimal);
    if (strcmp(facts->format, "table") == 0) {
        emit_bool(out, "header", facts->header);
    }
    emit_count(out, "rows", facts->rows);
    emit_count(out, "skipped_lines", facts->skipped_lines);
    passed_over_json(out, facts);
    emit_count(out, "inserted_rows", facts->inserted_rows);
    emit_bool(out, "reversed", facts->reversed);
    if (facts->sorted) {
        emit_bool(out, "sorted", true);
    }
    if (facts->clock_changes) {
        emit_count(out, "clock_changes", facts->clock_changes);
    }
    optional_json(out, "time_column", facts->time_column);
    optional_json(out, "time_step", facts->time_step);
    optional_json(out, "aggregate", facts->aggregate);
    optional_json(out, "date_order", facts->date_order);
    names_json(out, "numeric_columns", facts->numeric_columns);
}

void labels_json(Buffer *out, const InputSeries *series) {
    if (series->labels.count == 0) {
        return;
    }
    emit_object(out, "labels");
    for (size_t i = 0; i < series->labels.count; i++) {
        emit_string(out, series->labels.items[i].name, series->labels.items[i].value);
    }
    emit_object_end(out);
}

static const char *label_value(const InputSeries *series, const char *name) {
    for (size_t i = 0; series && i < series->labels.count; i++) {
        if (strcmp(series->labels.items[i].name, name) == 0) {
            return series->labels.items[i].value;
        }
    }
    return NULL;
}

static bool has_column(const Table *table, Span name) {
    const char *end = table->header.bytes + table->header.size;
    for (const char *start = table->header.bytes; start < end;) {
        const char *comma = memchr(start, ',', (size_t)(end - start));
        if (span_equals((Span){start, comma ? comma : end}, name)) {
            return true;
        }
        start = comma ? comma + 1 : end;
    }
    return false;
}

void label_cells(Table *table, const Dataset *data, const InputSeries *series) {
    const InputList *names = &data->facts.label_names;
    for (size_t i = 0; table->csv && i < names->count && i < MOST_LABEL_COLUMNS; i++) {
        Buffer column = {0};
        if (!table->headed && table->header.bytes) {
            buffer_text(&column, has_column(table, span_of(names->items[i])) ? "label_" : "");
            buffer_text(&column, names->items[i]);
        }
        table_text(table, buffer_string(&column), label_value(series, names->items[i]));
        table->cells.failed |= column.failed;
        buffer_free(&column);
    }
}

static void series_json(Buffer *out, const InputSeries *series) {
    const ArfSeries *data = &series->data;
    optional_json(out, "column", series->name);
    labels_json(out, series);
    names_json(out, "regressors", (InputList){data->regressor_names, data->regressor_count});
    emit_count(out, "missing", series->missing);
    emit_count(out, "trimmed_start", series->trimmed_start);
    emit_count(out, "trimmed_end", series->trimmed_end);
    if (series->future.row_count > 0) {
        emit_count(out, "future_rows", series->future.row_count);
    }
    time_json(out, "start_time", series, 0);
    time_json(out, "end_time", series, data->n - 1);
}

void source_json(Buffer *out, const Dataset *data, const InputSeries *series) {
    emit_object(out, "input");
    if (data) {
        body_json(out, &data->facts);
    }
    if (series) {
        series_json(out, series);
    }
    emit_object_end(out);
}

static void write_remark(Buffer *words, const char *verb, size_t count, const char *noun,
                         const char *rest) {
    if (count == 0) {
        return;
    }
    buffer_printf(words, " %s ", verb);
    prose_count(words, count, noun);
    buffer_printf(words, "%s.", rest);
}

void source_text(Buffer *out, const Dataset *data, const InputSeries *series) {
    const InputFacts *facts = &data->facts;
    Buffer words = {0};
    buffer_text(&words, "Read ");
    prose_count(&words, facts->rows, "row");
    if (!series) {
        buffer_printf(&words, " of %zu series", data->series_count);
    } else if (series->name) {
        buffer_printf(&words, " of \"%s\"", series->name);
    }
    if (facts->sheet || facts->path) {
        buffer_printf(&words, " in \"%s\"", facts->sheet ? facts->sheet : facts->path);
    }
    if (series && series->times) {
        char first[INPUT_TIME_SIZE];
        char last[INPUT_TIME_SIZE];
        input_time(series, 0, first);
        input_time(series, series->data.n - 1, last);
        buffer_printf(&words, ", from %s to %s", first, last);
    }
    if (facts->time_step) {
        buffer_printf(&words, " (step: %s)", facts->time_step);
    }
    buffer_text(&words, facts->reversed ? ". Reversed them, to put the oldest first." : ".");
    buffer_text(&words, facts->sorted ? " Sorted them by time." : "");
    if (facts->aggregate) {
        buffer_printf(&words, " Joined the rows of each step (%s).", facts->aggregate);
    }
    write_remark(&words, "Allowed for", facts->clock_changes, "clock change", "");
    write_remark(&words, "Skipped", facts->skipped_lines, "line", "");
    write_remark(&words, "Took", facts->inserted_rows, "skipped time step", " as missing");
    if (series) {
        write_remark(&words, "Trimmed", series->trimmed_start, "gap", " from the start");
        const size_t future_rows = series->future.row_count;
        write_remark(&words, "Trimmed", series->trimmed_end - future_rows, "gap", " from the end");
        write_remark(&words, "Took the regressors' future from", future_rows, "last row", "");
    }
    prose_break(out);
    prose_paragraph(out, &words);
}
