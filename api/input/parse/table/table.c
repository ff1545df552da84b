#include "api/input/parse/table/table.h"

#include "api/input/parse/table/blocks.h"
#include "api/input/parse/table/delimiter.h"
#include "api/input/parse/table/formats.h"
#include "api/input/parse/table/header.h"
#include "api/input/parse/table/rows.h"

enum { MAX_LINES = 2 * ARF_MAX_VALUES }; /* Empty lines and comments take time too. */

/* A body of one line of numbers is one series. */
static bool scan_line(const Frame *frame, RecordVisitor visit, void *context) {
    Cursor cursor = *(const Cursor *)frame->source;
    Cell cell = {.kind = CELL_TEXT};
    Record record = {&cell, 1, .line = cursor.line};
    for (; record.index < frame->most_rows; record.index++) {
        Field field;
        split_field(&cursor, &field);
        cell.text = field.text;
        if (!visit(context, &record) || !reader_tick(frame->reader, 1)) {
            return false;
        }
    }
    return true;
}

static void locate_in_line(const Frame *frame, const Record *record, size_t column) {
    (void)column;
    problem_at(frame->reader->problem, record->line, record->index + 1);
}

static bool is_single_line(Cursor text) {
    split_line(&text);
    return text.rest.start == text.rest.end || span_made_of(text.rest, " \t\r\n");
}

static bool open_line(Cursor text, Frame *frame) {
    Cursor *source = reader_allocate(frame->reader, 1, sizeof *source);
    if (!source) {
        return false;
    }
    *source = text;
    if (text.delimiter != ' ' && !span_find(text.rest, span_of(" ")) &&
        split_peek_line(text).end == text.rest.end) {
        reader_warn(frame->reader, "single_line",
                    "The body is one line, and was read as one series. If it is a file with rows, "
                    "send it with curl --data-binary, since -d drops the line ends.");
    }
    Row row = {0};
    split_row(&text, &row);
    frame->most_rows = row.used;
    frame->lone = true;
    frame->source = source;
    frame->scan = scan_line;
    frame->locate = locate_in_line;
    return (row.used <= ARF_MAX_VALUES || reader_too_many_values(frame->reader)) &&
           frame_allocate_columns(frame, 1);
}

static bool starts_with_number(const Reader *reader, Cursor text) {
    Field field;
    return split_field(&text, &field) && text_content(reader, field.text) <= HOLDS_NUMBER;
}

/* Notes the lines from the cursor up to the line `end`, unless they are all empty or rules. */
static void pass_over_lines(Reader *reader, const char *kind, Cursor cursor, size_t end) {
    while (cursor.line < end && !cursor_at_end(&cursor)) {
        size_t number = cursor.line;
        Span line = span_trim(split_line(&cursor));
        if (span_size(line) > 0 && !line_is_rule(line)) {
            reader_pass_over(reader, kind, end - number, number, line);
            return;
        }
    }
}

static void pass_over_heading(Shape *shape, Span whole, size_t header_lines) {
    size_t end = shape->data.line - shape->passed_rows;
    Cursor top = {.rest = whole, .line = 1};
    Cursor below = shape->header;
    if (!below.rest.start) {
        pass_over_lines(shape->reader, "title", top, end - header_lines);
        return;
    }
    pass_over_lines(shape->reader, "title", top, below.line);
    split_row(&below, &shape->row);
    pass_over_lines(shape->reader, "metadata", below, end);
}

static bool open_rows(Span whole, Cursor text, Frame *frame) {
    Reader *reader = frame->reader;
    Shape *shape = reader_allocate(reader, 1, sizeof *shape);
    size_t header_lines = 0;
    if (!shape || !shape_find(reader, text, shape) || !header_read(shape, frame, &header_lines)) {
        return false;
    }
    frame->headed = reader->facts.header = header_lines > 0;
    size_t above = shape->data.line - 1 - header_lines;
    pass_over_heading(shape, whole, header_lines);
    text.rest = (Span){shape->data.rest.end, whole.end};
    reader->facts.skipped_lines = above + split_count_lines(text, MAX_LINES);
    return rows_attach(frame, shape);
}

bool table_frame(Reader *reader, Span text, InputDelimiter known, Frame *frame) {
    Cursor cursor = {.rest = text, .line = 1};
    Census census = blocks_census(text);
    if (census.most_lines > MAX_LINES && split_count_lines(cursor, MAX_LINES) > MAX_LINES) {
        return problem_set(reader->problem, 422, "limit_exceeded",
                           "The table has more than %d lines, and a request may hold only %d "
                           "values. Send fewer rows, or split the request.",
                           MAX_LINES, ARF_MAX_VALUES);
    }
    blocks_skip_lines(reader, &cursor);
    if (!formats_check(reader, cursor)) {
        return false;
    }
    if (blocks_end_in_header(cursor.rest)) {
        return shape_refuse_text(reader, cursor);
    }
    *frame = (Frame){.reader = reader, .most_rows = census.most_lines, .split_by = known};
    if ((census.may_have_breaks && !blocks_choose(reader, &cursor)) ||
        !delimiter_find(reader, &cursor, &frame->split_by)) {
        return false;
    }
    reader->facts.delimiter = known ? NULL : delimiter_name(frame->split_by);
    reader->facts.decimal = "point";
    if (!is_single_line(cursor)) {
        return open_rows(text, cursor, frame);
    }
    if (reader->options->header == INPUT_HEADER || !starts_with_number(reader, cursor)) {
        return shape_refuse_text(reader, cursor);
    }
    return open_line(cursor, frame);
}
