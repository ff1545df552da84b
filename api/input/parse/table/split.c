/* libcsv does not fit here: it cannot split at runs of spaces, tell lines, or go back to a row. The
 * quoting rules are those of RFC 4180. A quote that is not closed at the end of a field is an
 * ordinary character, so a stray one cannot swallow the rows below it. */
#include "api/input/parse/table/split.h"

#include <endian.h>
#include <stdint.h>

#include "core/model/settings.h"

static bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

static const char *skip_blanks(const Cursor *cursor, const char *at) {
    while (at < cursor->rest.end && (*at == ' ' || (*at == '\t' && cursor->delimiter != '\t'))) {
        at++;
    }
    return at;
}

static void pass_line_end(Cursor *cursor, const char *at) {
    Span rest = {at, cursor->rest.end};
    if (rest.start < rest.end && *rest.start == '\n') {
        rest.start++;
    } else {
        span_take_prefix(&rest, "\r\n|\r\r\n|\r");
    }
    cursor->rest = rest;
    cursor->line++;
}

Span split_peek_line(Cursor cursor) {
    const char *at = cursor.rest.start + strcspn(cursor.rest.start, "\r\n");
    return (Span){cursor.rest.start, at < cursor.rest.end ? at : cursor.rest.end};
}

Span split_line(Cursor *cursor) {
    Span line = split_peek_line(*cursor);
    pass_line_end(cursor, line.end);
    return line;
}

static bool ends_field(const Cursor *cursor, const char *at) {
    return at == cursor->rest.end || *at == cursor->delimiter || is_line_end(*at) ||
           (*at == '\t' && cursor->delimiter == ' ');
}

/* Returns the end of the field, or NULL if it is not properly quoted. */
static const char *take_quoted(Cursor *cursor, const char *quote, Field *field) {
    const char *end = cursor->rest.end;
    size_t lines = 0;
    const char *at = quote + 1;
    for (; at < end && (*at != '"' || (at + 1 < end && at[1] == '"')); at++) {
        lines += *at == '\n' || (*at == '\r' && at[1] != '\n');
        at += *at == '"';
    }
    if (at >= end) {
        return NULL;
    }
    const char *after = cursor->delimiter == ' ' ? at + 1 : skip_blanks(cursor, at + 1);
    if (!ends_field(cursor, after)) {
        return NULL;
    }
    *field = (Field){span_trim((Span){quote + 1, at}), true};
    cursor->line += lines;
    return after;
}

/* Passes bytes that cannot end a field, eight at a time. In each test a borrow sets the top bit of
 * the lowest byte that passes it. */
static const char *skip_ordinary(Span text, char delimiter) {
    const uint64_t ones = 0x0101010101010101;
    for (; span_size(text) >= 8; text.start += 8) {
        uint64_t bytes = 0;
        memcpy(&bytes, text.start, 8);
        bytes = le64toh(bytes);
        uint64_t others = bytes ^ ones * (unsigned char)delimiter;
        uint64_t found =
            (((others - ones) & ~others) | ((bytes - ones * ('\r' + 1)) & ~bytes)) & ones * 0x80;
        if (found) {
            return text.start + __builtin_ctzll(found) / 8;
        }
    }
    return text.start;
}

static const char *take_bare(const Cursor *cursor, const char *start, Field *field) {
    char delimiter = cursor->delimiter;
    const char *at = skip_ordinary((Span){start, cursor->rest.end}, delimiter);
    while (at < cursor->rest.end && *at != delimiter &&
           ((unsigned char)*at > '\r' || !ends_field(cursor, at))) {
        at++;
    }
    Span text = {start, at};
    if (at > start && ((signed char)*start <= ' ' || (signed char)at[-1] <= ' ')) {
        text = span_trim(text);
    }
    bool quoted = span_size(text) >= 2 && *text.start == '\'' && text.end[-1] == '\'';
    *field = (Field){{text.start + quoted, text.end - quoted}, quoted};
    return at;
}

static inline bool take_field(Cursor *cursor, Field *field) {
    const char *start = skip_blanks(cursor, cursor->rest.start);
    const char *end = cursor->rest.end;
    const char *at = start < end && *start == '"' ? take_quoted(cursor, start, field) : NULL;
    if (!at) {
        at = take_bare(cursor, start, field);
    }
    if (cursor->delimiter == ' ') {
        at = skip_blanks(cursor, at);
    }
    if (at == end || is_line_end(*at)) {
        pass_line_end(cursor, at);
        return false;
    }
    cursor->rest.start = at + (cursor->delimiter != ' ');
    return true;
}

bool split_field(Cursor *cursor, Field *field) {
    return take_field(cursor, field);
}

void split_row(Cursor *cursor, Row *row) {
    row->start = *cursor;
    row->count = row->used = 0;
    for (bool more = true; more;) {
        Field field;
        more = take_field(cursor, &field);
        if (row->count < row->capacity) {
            row->fields[row->count] = field;
        }
        row->count++;
        if (field.text.start < field.text.end) {
            row->used = row->count;
        }
        if (more && row->count > ARF_MAX_VALUES) { /* Past every limit: no need to count on. */
            row->used = row->count;
            split_line(cursor);
            return;
        }
    }
}

Span row_text(const Row *row, size_t index) {
    return index < row->count && index < row->capacity ? row->fields[index].text : span_of("");
}

size_t split_count_lines(Cursor text, size_t most) {
    size_t first = text.line;
    while (!cursor_at_end(&text) && text.line - first <= most) {
        split_line(&text);
    }
    return text.line - first;
}

bool split_at_comment(const Cursor *cursor) {
    Span text = {skip_blanks(cursor, cursor->rest.start), cursor->rest.end};
    if (text.start == text.end || *text.start != '#') {
        return text.start < text.end && *text.start == '`' && span_take_prefix(&text, "```");
    }
    /* A spreadsheet's errors, and the ####### of a column too narrow, are cells. */
    Span word = text;
    if (span_take_prefix(
            &word,
            "#n/a|#name?|#na|#nv|#div/0!|#value!|#ref!|#num!|#null!|#wert!|#spill!|#calc!")) {
        return word.start < word.end && is_letter(*word.start);
    }
    while (word.start < word.end && *word.start == '#') {
        word.start++;
    }
    if (word.start - text.start < 4 || word.start - text.start > 24) {
        return true;
    }
    return cursor->delimiter ? word.start == word.end || *word.start != cursor->delimiter ||
                                   cursor->delimiter == ' '
                             : !ends_field(cursor, word.start);
}

bool line_is_rule(Span line) {
    return span_made_of(line, "-=_|+:,; \t") &&
           (span_find(line, span_of("---")) || span_find(line, span_of("===")) ||
            span_find(line, span_of("|-")) || span_find(line, span_of("|:-")));
}

bool line_has_clock(Span line) {
    for (const char *at = line.start; line.end - at >= 4; at++) {
        if (at[1] == ':' && is_digit(at[0]) && is_digit(at[2]) && is_digit(at[3])) {
            return true;
        }
    }
    return false;
}
