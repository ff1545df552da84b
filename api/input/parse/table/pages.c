#include "api/input/parse/table/pages.h"

#include "api/input/parse/table/blocks.h"

static HeadingLine describe(Shape *shape, Cursor line) {
    Span text = split_peek_line(line);
    shape_split_at(shape, line);
    return (HeadingLine){text, row_text(&shape->row, shape->row.used - 1), shape->row.count,
                         line_has_clock(text)};
}

void pages_learn(Shape *shape, Pages *pages) {
    *pages = (Pages){.shape = shape};
    size_t count = shape->above.count;
    for (size_t i = count > LONGEST_HEADING ? count - LONGEST_HEADING : 0; i < count; i++) {
        pages->lines[pages->count++] = describe(shape, shape->above.lines[i]);
    }
}

/* A line with a time of day may differ, so long as it cannot be a row. */
static bool repeats(const Pages *pages, const HeadingLine *known, Cursor cursor, Span text) {
    if (span_equals(text, known->text)) {
        return true;
    }
    if (!known->has_clock) {
        return false;
    }
    HeadingLine line = describe(pages->shape, cursor);
    return line.has_clock && line.fields == known->fields &&
           (line.fields != pages->shape->count ||
            (span_count_letters(line.last_field) > 0 &&
             span_equals(line.last_field, known->last_field)));
}

bool pages_pass_heading(const Pages *pages, Span last_row, Cursor *cursor) {
    Cursor after = *cursor;
    size_t known = 0;
    for (size_t lines = 0; known < pages->count; lines++) {
        if (lines == 2 * LONGEST_HEADING || cursor_at_end(&after)) {
            return false;
        }
        Cursor line = after;
        Span text = split_line(&after);
        if (span_size(span_trim(text)) == 0) {
            continue;
        }
        while (known < pages->count && !repeats(pages, &pages->lines[known], line, text)) {
            known++;
        }
        if (known++ == pages->count) {
            return false;
        }
    }
    if (!blocks_rows_agree(last_row, split_peek_line(after))) {
        return false;
    }
    *cursor = after;
    return true;
}
