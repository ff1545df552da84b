#include "api/input/parse/table/rows.h"

#include "api/input/parse/table/pages.h"
#include "api/input/time/period.h"

enum { MONTHS = 12 };

typedef struct {
    Shape *shape;
    Cell *cells;
    Pages pages;
    bool keeps_empty_rows;
    bool scanned;             /* What the rows pass over is noted only once. */
    size_t passed_lines;      /* Between the rows, so far. */
    size_t empty_line;        /* The first of those that was empty. */
    size_t empty_before_last; /* The same, as it was at the last row. */
    const char *last_row;
} Table;

/* If the shape's row starts a page's heading, moves the cursor past that. */
static bool pass_heading(Table *table, Cursor *cursor) {
    Row *row = &table->shape->row;
    Cursor start = row->start;
    Cursor after = start;
    Span last_row = split_peek_line((Cursor){.rest = {table->last_row, start.rest.end}});
    if (pages_pass_heading(&table->pages, last_row, &after)) {
        table->passed_lines += after.line - cursor->line;
        table->empty_line = table->empty_before_last; /* Those since belong to the heading. */
        *cursor = after;
        return true;
    }
    split_row(&start, row);
    return false;
}

static bool is_data(Table *table, Cursor *cursor, bool numeric) {
    const Row *row = &table->shape->row;
    if (row->used == 0 ||
        (!numeric && cursor->delimiter == '|' && line_is_rule(split_peek_line(row->start)))) {
        return false;
    }
    return !pages_may_start(&table->pages) || !table->last_row || !pass_heading(table, cursor);
}

static bool next_row(Table *table, Cursor *cursor) {
    Row *row = &table->shape->row;
    for (; !cursor_at_end(cursor); table->passed_lines++) {
        bool numeric = is_digit(*cursor->rest.start);
        if (!numeric && split_at_comment(cursor)) {
            split_line(cursor);
            continue;
        }
        split_row(cursor, row);
        if (is_data(table, cursor, numeric)) {
            table->last_row = row->start.rest.start;
            table->empty_before_last = table->empty_line;
            return true;
        }
        if (row->used == 0 &&
            (table->keeps_empty_rows || (table->shape->count == 1 && row->fields->quoted))) {
            return true;
        }
        if (row->used == 0 && !table->empty_line) {
            table->empty_line = row->start.line;
        }
    }
    return false;
}

/* A row may lack the remarks at its end, or have remarks or flags past the last column. Any other
 * row of the wrong length may have its cells under the wrong names. Returns the column at fault, or
 * 0. */
static size_t ragged_column(const Table *table, const Frame *frame) {
    const Shape *shape = table->shape;
    const Row *row = &shape->row;
    for (size_t i = row->count; row->used > 0 && i < frame->width && i < shape->count; i++) {
        if (shape_is_typed(shape, i) || shape->contents[i] == HOLDS_NOTHING) {
            return i + 1;
        }
    }
    for (size_t i = frame->width; i < row->used; i++) {
        Span text = row_text(row, i);
        Content content = text_content(frame->reader, text);
        if (row->start.delimiter == ' ' && numeral_is_flag(text)) {
            reader_pass_over(frame->reader, "flags", !table->scanned, row->start.line, text);
        } else if (i >= shape->count || content == HOLDS_NUMBER || content == HOLDS_STAMP) {
            return i + 1;
        }
    }
    return 0;
}

/* The last row of a table of years by months may stop at the latest month. Between spaces it may go
 * on with sums that stand further right, which are cut off. */
static bool cut_unfinished_year(Shape *shape, const Frame *frame, Cursor after) {
    Row *row = &shape->row;
    Span year = row_text(row, 0);
    if (frame->width <= MONTHS || row->count >= frame->width || span_size(year) != 4 ||
        !period_in_name(year, &year) ||
        (frame->columns[1].named && period_month(span_of(frame->columns[1].name)) != 1) ||
        (span_size(after.rest) > 0 && !span_made_of(after.rest, " \t\r\n"))) {
        return false;
    }
    for (size_t i = 2; i < row->count && after.delimiter == ' '; i++) {
        const Field *field = &row->fields[i];
        if (2 * (field->text.end - field[-1].text.end) >
            3 * (row->fields[1].text.end - year.end) + 2) {
            row->count = i;
        }
    }
    return true;
}

static bool check_length(Table *table, const Frame *frame, Cursor after) {
    const Row *row = &table->shape->row;
    size_t column = ragged_column(table, frame);
    if (!column || cut_unfinished_year(table->shape, frame, after)) {
        return true;
    }
    problem_set(
        frame->reader->problem, 400, "ragged_row",
        "Line %zu has %zu cell%s, but the table has %zu columns. Give it one cell for each, "
        "with NA for a missing value and quotes around any that holds the delimiter.",
        row->start.line, row->count, row->count == 1 ? "" : "s", frame->width);
    return problem_at(frame->reader->problem, row->start.line, column);
}

static bool scan_rows(const Frame *frame, RecordVisitor visit, void *context) {
    Table *table = frame->source;
    Reader *reader = frame->reader;
    const Row *row = &table->shape->row;
    Cursor cursor = table->shape->data;
    Record record = {.cells = table->cells};
    table->last_row = NULL;
    for (; next_row(table, &cursor); record.index++) {
        if (row->count != frame->width && !check_length(table, frame, cursor)) {
            return false;
        }
        record.count = row->count < frame->width ? row->count : frame->width;
        record.line = row->start.line;
        for (size_t i = 0; i < record.count; i++) {
            table->cells[i].text = row->fields[i].text;
        }
        if (!table->scanned) {
            reader->empty_line = table->empty_line;
        }
        if (!visit(context, &record) || !reader_tick(reader, row->count)) {
            return false;
        }
    }
    reader->facts.skipped_lines += table->scanned ? 0 : table->passed_lines;
    table->scanned = true;
    return record.index > 0 ||
           problem_set(reader->problem, 400, "no_rows",
                       "The table has a header, but no rows. Check that the export or query gave "
                       "any data.");
}

static void locate_in_rows(const Frame *frame, const Record *record, size_t column) {
    problem_at(frame->reader->problem, record->line, column + 1);
}

bool rows_attach(Frame *frame, Shape *shape) {
    Reader *reader = frame->reader;
    Table *table = reader_allocate(reader, 1, sizeof *table);
    if (!table || !(table->cells = reader_allocate(reader, frame->width, sizeof(Cell)))) {
        return false;
    }
    for (size_t i = 0; i < frame->width; i++) {
        table->cells[i].column = (uint32_t)i;
    }
    table->shape = shape;
    pages_learn(shape, &table->pages);
    table->keeps_empty_rows = text_is_marked_missing(reader, span_of("empty"));
    frame->source = table;
    frame->scan = scan_rows;
    frame->locate = locate_in_rows;
    return true;
}
