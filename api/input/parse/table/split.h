/* Cutting a table's text into lines, rows and fields. */
#ifndef API_INPUT_PARSE_TABLE_SPLIT_H
#define API_INPUT_PARSE_TABLE_SPLIT_H

#include "api/input/text/span.h"

/* A place in a text that a NUL follows somewhere. Copy it to come back to it. */
typedef struct {
    Span rest;
    size_t line;
    char delimiter; /* ' ' is any run of spaces and tabs, and '\0' is none. */
} Cursor;

typedef struct {
    Span text; /* Trimmed, and without its outer quotes. Inner ones are still doubled. */
    bool quoted;
} Field;

typedef struct {
    Field *fields;
    size_t capacity; /* Fields past this many are counted, but not kept. */
    size_t count;
    size_t used; /* Up to the last that is not empty. */
    Cursor start;
} Row;

static inline bool cursor_at_end(const Cursor *cursor) {
    return cursor->rest.start == cursor->rest.end;
}

/* Returns the line without its end, which is LF, CR, CR LF or CR CR LF. Quotes do not count. */
Span split_line(Cursor *cursor);
Span split_peek_line(Cursor cursor);

/* Returns whether the row has more fields. */
bool split_field(Cursor *cursor, Field *field);

/* A row is longer than a line where a quoted field is. */
void split_row(Cursor *cursor, Row *row);

/* A field's text, which is empty if the row is too short. */
Span row_text(const Row *row, size_t index);

/* Stops counting once it is past `most`. */
size_t split_count_lines(Cursor text, size_t most);

/* Whether the line at the cursor is a # comment or a Markdown fence. #N/A is not. */
bool split_at_comment(const Cursor *cursor);

/* Whether a line is drawn with dashes, to set off a header. */
bool line_is_rule(Span line);

/* Whether a line holds a time of day. */
bool line_has_clock(Span line);

#endif
