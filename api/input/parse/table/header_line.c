#include "api/input/parse/table/header_line.h"

#include <math.h>

#include "api/input/frame/roles.h"
#include "api/input/parse/table/labels.h"

/* Whether a header with one name too few leaves the first column to row names, as R's does. The
 * other cause, a comma inside a number, must not pass for it. */
static bool has_row_names(Shape *shape, Cursor header) {
    shape_split_at(shape, header);
    bool time_first = name_suggests_time(row_text(&shape->row, 0));
    bool quoted_names = shape->row.fields->quoted;
    Cursor cursor = shape->data;
    double first = NAN;
    double second = NAN;
    split_row(&cursor, &shape->row);
    bool quoted = shape->row.fields->quoted;
    row_number(&shape->row, 0, &first);
    split_row(&cursor, &shape->row);
    bool counts = row_number(&shape->row, 0, &second) && second == first + 1;
    if (header.delimiter == ',' && !(quoted && quoted_names)) {
        return false;
    }
    if (shape->contents[0] == HOLDS_NUMBER) {
        return quoted || counts;
    }
    return !time_first || shape->contents[1] == HOLDS_STAMP; /* One name for a date and its hour. */
}

/* Counts the names that differ from their neighbours: those that start with a letter twice, one of
 * time once more, and units in brackets not at all. */
static size_t count_names(const Row *row) {
    size_t count = 0;
    for (size_t i = 0; i < row->used && i < row->capacity; i++) {
        Span name = row_text(row, i);
        Span before = row_text(row, i - 1);
        if (span_size(name) == 0 || is_one_of(*name.start, "([") ||
            (span_size(name) == span_size(before) &&
             memcmp(name.start, before.start, span_size(name)) == 0)) {
            continue;
        }
        count += (is_digit(*name.start) ? 1 : 2) + (size_t)name_suggests_time(name);
    }
    return count;
}

HeaderLine header_line_at(Shape *shape, Cursor line, bool comment) {
    shape_split_at(shape, line);
    size_t count = shape->row.count;
    size_t used = shape->row.used;
    HeaderLine candidate = {line, 0, 1 + count_names(&shape->row)};
    bool prose = comment && count == 1 && span_find(line.rest, span_of(" "));
    if (count > shape->row.capacity || used == 0 || prose) {
        return (HeaderLine){0};
    }
    bool one_short = !comment && used + 1 == shape->used && count < shape->count;
    /* One name may stand over a date and its hour at the end of the row. */
    if (one_short && line.delimiter == ' ' && used > 1 && shape->contents[used] == HOLDS_STAMP &&
        shape->contents[used - 1] == HOLDS_STAMP) {
        return candidate;
    }
    candidate.shift = one_short && has_row_names(shape, line);
    bool fits = comment || line.delimiter == ' ' ? used == shape->used : count >= shape->used;
    return candidate.shift || fits ? candidate : (HeaderLine){0};
}

/* Whether the shape's row has names over most of the columns of numbers after the first. Numbers,
 * lone dates and a unit that repeats are no names. */
static bool names_most_values(const Shape *shape) {
    size_t columns = 0;
    size_t words = 0;
    size_t stamps = 0;
    for (size_t i = 1; i < shape->count; i++) {
        Span text = row_text(&shape->row, i);
        if (shape->contents[i] != HOLDS_NUMBER) {
            continue;
        }
        columns++;
        if (!span_equals(text, row_text(&shape->row, i - 1))) {
            Content content = text_content(shape->reader, text);
            words += content == HOLDS_WORDS;
            stamps += content == HOLDS_STAMP;
        }
    }
    return 2 * (words + (stamps >= FEWEST_PERIODS ? stamps : 0)) > columns;
}

/* How well a line serves as the header, by what it says and not by how much; 0 for not at all. */
static int rank_as_header(Shape *shape, HeaderLine candidate) {
    if (!candidate.merit) {
        return 0;
    }
    shape_split_at(shape, candidate.line);
    Span first = row_text(&shape->row, 0);
    if (!names_most_values(shape)) {
        return 0;
    }
    bool heads_times = span_size(first) == 0 || name_suggests_time(first);
    return 1 + (int)(heads_times ? LABEL_OF_NAMES : line_label(first));
}

bool header_line_names_series(Shape *shape, HeaderLine line) {
    return !line.shift && rank_as_header(shape, line) > 1 + LABEL_OF_PROPERTIES;
}

HeaderLine header_line_further_up(Shape *shape, HeaderLine nearest) {
    const int unlabelled = 1 + LABEL_UNKNOWN;
    if (!shape_is_typed(shape, 0) || shape->data.delimiter == ' ' || nearest.shift) {
        return nearest;
    }
    int nearest_rank = rank_as_header(shape, nearest);
    if (nearest_rank >= unlabelled) {
        return nearest;
    }
    HeaderLine best = nearest;
    int best_rank = nearest_rank;
    for (size_t i = 0; i < shape->above.count; i++) {
        HeaderLine each = header_line_at(shape, shape->above.lines[i], false);
        int rank = each.shift ? 0 : rank_as_header(shape, each);
        bool likely = rank > unlabelled || (rank == unlabelled && nearest_rank == 0 &&
                                            shape->contents[0] == HOLDS_STAMP);
        if (likely && (rank > best_rank || (rank == best_rank && each.merit > best.merit))) {
            best = each;
            best_rank = rank;
        }
    }
    return best;
}
