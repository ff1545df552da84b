/* Long tables print their heading again on every page, as sar and vmstat do. It may have several
 * lines, and the time of day in it changes. */
#ifndef API_INPUT_PARSE_TABLE_PAGES_H
#define API_INPUT_PARSE_TABLE_PAGES_H

#include "api/input/parse/table/shape.h"

enum { LONGEST_HEADING = 6 };

typedef struct {
    Span text, last_field; /* The last that is not empty. */
    size_t fields;
    bool has_clock;
} HeadingLine;

typedef struct {
    Shape *shape;
    HeadingLine lines[LONGEST_HEADING];
    size_t count;
} Pages;

/* These two overwrite the shape's row. */
void pages_learn(Shape *shape, Pages *pages);

/* If a heading starts at the cursor and the rows after it go on from `last_row`, moves past it. */
bool pages_pass_heading(const Pages *pages, Span last_row, Cursor *cursor);

/* A quick test of the shape's row, which is not empty. Nearly all rows of data fail it. */
static inline bool pages_may_start(const Pages *pages) {
    const Row *row = &pages->shape->row;
    if (row->count != pages->shape->count) {
        return pages->count > 0;
    }
    for (size_t i = 0; i < pages->count; i++) {
        Span name = pages->lines[i].last_field;
        Span text = row->fields[row->used - 1].text;
        if (*text.start == *name.start && span_equals(text, name)) {
            return true;
        }
    }
    return false;
}

#endif
