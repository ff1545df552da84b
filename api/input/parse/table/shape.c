/* A sample from the end of the table shows what each column holds. The data start at the first row
 * that agrees with it. A row just above that one which agrees in part is kept as data, so that its
 * bad cell is refused and not mistaken for a header. */
#include "api/input/parse/table/shape.h"

#include <math.h>

#include "api/input/parse/table/delimiter.h"
#include "api/input/parse/table/labels.h"
#include "api/input/time/period.h"

enum { WIDE_ROW = 8, FIRST_ROWS = 50 };

typedef struct {
    size_t matched, mismatched; /* Cells in typed columns. Missing values are neither. */
    size_t gaps;                /* Missing values in typed columns. */
    size_t filled;              /* Cells that are not missing values. */
    bool garbled;               /* A typed cell is a number gone wrong, as 1.2.3 is. */
    bool starts_with_word;      /* The first typed cell is there, and is nothing like a number. */
} Fit;

bool shape_is_typed(const Shape *shape, size_t column) {
    return column < shape->count &&
           (shape->contents[column] == HOLDS_NUMBER || shape->contents[column] == HOLDS_STAMP);
}

void shape_split_at(Shape *shape, Cursor cursor) {
    split_row(&cursor, &shape->row);
}

bool row_number(const Row *row, size_t index, double *number) {
    Numeral numeral;
    bool read = numeral_read(row_text(row, index), &numeral);
    *number = numeral.by_point;
    return read;
}

static bool next_row(Shape *shape, Cursor *cursor) {
    while (!cursor_at_end(cursor) && split_at_comment(cursor)) {
        split_line(cursor);
    }
    if (cursor_at_end(cursor)) {
        return false;
    }
    split_row(cursor, &shape->row);
    return true;
}

static bool has_readable_cell(const Shape *shape) {
    for (size_t i = 0; i < shape->row.used && i < shape->row.capacity; i++) {
        Span text = row_text(&shape->row, i);
        Content content = span_has_digit(text) ? text_content(shape->reader, text) : HOLDS_WORDS;
        if (content == HOLDS_NUMBER || content == HOLDS_STAMP) {
            return true;
        }
    }
    return false;
}

/* Between spaces, a flag after the last value makes a field of its own. */
static void drop_trailing_flag(Shape *shape) {
    Row *row = &shape->row;
    Span last = row_text(row, row->count - 1);
    if (row->start.delimiter == ' ' && row->count > 1 && numeral_is_flag(last) &&
        row->count == shape->count + 1) {
        row->used = --row->count;
    }
}

static bool find_usual_count(Shape *shape, Cursor sample) {
    size_t *tally = reader_allocate(shape->reader, shape->row.capacity + 1, sizeof *tally);
    while (tally && next_row(shape, &sample)) {
        size_t count = shape->row.count;
        if (!reader_tick(shape->reader, count)) {
            return false;
        }
        if (!has_readable_cell(shape)) {
            continue;
        }
        if (count > shape->row.capacity) {
            return reader_too_many_columns(shape->reader);
        }
        if (++tally[count] >= tally[shape->count]) {
            shape->count = count;
        }
    }
    reader_release(tally);
    return tally != NULL;
}

static bool may_be_name(Content content, const CellValue *value) {
    return value->scaled || value->censored || (content == HOLDS_STAMP && value->stamp.ranged);
}

static bool find_contents(Shape *shape, Cursor sample) {
    enum { ANNOTATED = HOLDS_WORDS + 1 };
    size_t(*tally)[ANNOTATED + 1] = reader_allocate(shape->reader, shape->count, sizeof *tally);
    if (!tally ||
        !(shape->contents = reader_allocate(shape->reader, shape->count, sizeof(Content))) ||
        !(shape->annotated = reader_allocate(shape->reader, shape->count, sizeof(bool)))) {
        return false;
    }
    while (next_row(shape, &sample)) {
        if (!reader_tick(shape->reader, shape->row.count)) {
            return false;
        }
        if (shape->row.count != shape->count || !has_readable_cell(shape)) {
            continue;
        }
        shape->used = shape->row.used > shape->used ? shape->row.used : shape->used;
        for (size_t i = 0; i < shape->count; i++) {
            CellValue value;
            Cell cell = {.text = row_text(&shape->row, i)};
            Content content = cell_content(shape->reader, &cell, &value);
            tally[i][content]++;
            tally[i][ANNOTATED] += value.flagged || may_be_name(content, &value);
            shape->has_fractions |=
                content == HOLDS_NUMBER && value.numeral.by_point != floor(value.numeral.by_point);
        }
    }
    for (size_t i = 0; i < shape->count; i++) {
        shape->annotated[i] = tally[i][ANNOTATED] > 1;
        tally[i][HOLDS_NOTHING] = 0;
        for (Content content = HOLDS_NUMBER; content <= HOLDS_WORDS; content++) {
            if (tally[i][content] > tally[i][shape->contents[i]]) {
                shape->contents[i] = content;
            }
        }
    }
    reader_release(tally);
    return true;
}

static bool starts_like_number(Span text) {
    span_take_prefix(&text, "-|+|.|#|<|>");
    return text.start < text.end && is_digit(*text.start);
}

/* What a calculation leaves when it fails, which is never a name. */
static bool is_failed_number(Span text) {
    return numeral_is_infinite(text) ||
           (span_size(text) > 1 && *text.start == '#' && is_one_of(text.end[-1], "!?#"));
}

static Fit fit_of(const Shape *shape) {
    const Row *row = &shape->row;
    Fit fit = {.mismatched = row->used > shape->count};
    bool first = true;
    for (size_t i = 0; i < shape->count && i < row->count; i++) {
        CellValue value;
        Content content = cell_content(shape->reader, &(Cell){.text = row_text(row, i)}, &value);
        if (may_be_name(content, &value) && !shape->annotated[i]) {
            content = HOLDS_WORDS;
        }
        fit.filled += content != HOLDS_NOTHING;
        if (!shape_is_typed(shape, i)) {
            continue;
        }
        fit.gaps += content == HOLDS_NOTHING;
        fit.matched += content == shape->contents[i];
        fit.mismatched += content != shape->contents[i] && content != HOLDS_NOTHING;
        fit.garbled |= content >= HOLDS_STAMP && content != shape->contents[i] &&
                       (is_failed_number(row_text(row, i)) ||
                        span_made_of(row_text(row, i), "0123456789.,+-"));
        if (first) {
            fit.starts_with_word = content >= HOLDS_STAMP && content != shape->contents[i] &&
                                   !starts_like_number(row_text(row, i));
        }
        first = false;
    }
    fit.mismatched += row->count < shape->used && shape_is_typed(shape, shape->used - 1);
    return fit;
}

/* Where most rows of the sample have such a flag, its column is no part of the shape. */
static bool drop_flag_column(Shape *shape, Cursor sample, Cursor text) {
    if (sample.delimiter != ' ' || shape->count < 2 || shape_is_typed(shape, shape->count - 1)) {
        return true;
    }
    bool flags = true;
    while (flags && next_row(shape, &sample)) {
        flags = shape->row.count != shape->count || !has_readable_cell(shape) ||
                numeral_is_flag(row_text(&shape->row, shape->count - 1));
    }
    bool all_flagged = true;
    for (size_t rows = 0; flags && all_flagged && rows < FIRST_ROWS && next_row(shape, &text);) {
        Fit fit = fit_of(shape);
        rows += fit.matched > 0;
        all_flagged = !fit.matched || fit.mismatched || shape->row.count + 1 != shape->count;
        if (!reader_tick(shape->reader, shape->row.count)) {
            return false;
        }
    }
    if (!all_flagged) {
        shape->used = --shape->count;
    }
    return true;
}

static void push_line(Lines *lines, size_t most, Cursor line) {
    if (lines->count == most) {
        memmove(lines->lines, lines->lines + 1, --lines->count * sizeof *lines->lines);
    }
    lines->lines[lines->count++] = line;
}

/* The search for the first row. */
typedef struct {
    bool doubting;    /* shape->data is at a row that may be data. */
    bool parted;      /* An empty line follows the last header line. */
    bool full_header; /* The last header line has a name for each column. */
} Search;

/* Numbers under the header that describe the series, as in "Transform:,5,2". A bad time beside
 * ordinary values is none of these, and is left to be refused. */
static bool is_metadata(const Shape *shape, Fit fit, const Search *search) {
    Span label = row_text(&shape->row, 0);
    if (!search->full_header || search->doubting || !shape_is_typed(shape, 0) ||
        !fit.starts_with_word || fit.matched == 0 || span_has_digit(label)) {
        return false;
    }
    bool codes = shape->has_fractions && fit.matched >= 2;
    for (size_t i = 1; i < shape->row.used && i < shape->count; i++) {
        Span text = row_text(&shape->row, i);
        codes &= span_size(text) <= 2 && span_count_digits(text) == span_size(text);
    }
    return codes || label.end[-1] == ':' || line_label(label) != LABEL_UNKNOWN;
}

/* sar starts its header with the time of day, as it does its rows. */
static bool names_all_numbers(const Shape *shape) {
    size_t names = 0;
    for (size_t i = 0; i < shape->count; i++) {
        Span text = row_text(&shape->row, i);
        if (shape->contents[i] != HOLDS_NUMBER) {
            continue;
        }
        if (span_count_letters(text) == 0 || is_failed_number(text) ||
            text_content(shape->reader, text) != HOLDS_WORDS ||
            span_equals(text, row_text(&shape->row, i - 1))) {
            return false;
        }
        names++;
    }
    return names >= 2;
}

static bool may_be_data(const Shape *shape, Fit fit, const Search *search) {
    if ((!search->full_header || search->parted) && names_all_numbers(shape)) {
        return false;
    }
    if (fit.filled == 0 && fit.mismatched == 0) {
        return true;
    }
    if (shape->row.count < shape->used && !search->full_header) {
        return false;
    }
    if (search->full_header && !fit.mismatched && !shape_is_typed(shape, 0) &&
        fit.gaps >= WIDE_ROW) {
        return true; /* A series with no values. */
    }
    if (fit.matched > 0) {
        return !fit.starts_with_word || search->full_header;
    }
    if (shape->reader->options->header == INPUT_HEADER) {
        return false;
    }
    Span first = row_text(&shape->row, 0);
    if (!search->full_header) {
        return shape->count == 1 && is_failed_number(first);
    }
    return fit.garbled || (shape_is_typed(shape, 0) && starts_like_number(first));
}

static void note_line(Shape *shape, Fit fit, Search *search) {
    if (is_metadata(shape, fit, search)) {
        push_line(&shape->above, MOST_LINES_ABOVE, shape->row.start);
        return;
    }
    if (may_be_data(shape, fit, search)) {
        if (!search->doubting) {
            shape->data = shape->row.start;
        }
        search->doubting = true;
        return;
    }
    if (search->parted || search->doubting) {
        shape->headers.count = 0;
    }
    push_line(&shape->headers, HEADER_LINES, shape->row.start);
    push_line(&shape->above, MOST_LINES_ABOVE, shape->row.start);
    shape->comments.count = 0;
    /* A line of properties may be left blank. */
    bool goes_on = search->full_header && shape_is_typed(shape, 0) &&
                   line_label(row_text(&shape->row, 0)) == LABEL_OF_PROPERTIES;
    *search = (Search){.full_header = shape->row.used >= shape->used || goes_on};
}

bool shape_refuse_text(Reader *reader, Cursor text) {
    Span last = span_of("");
    bool ended = false;
    while (!cursor_at_end(&text)) {
        bool comment = split_at_comment(&text);
        Span line = split_line(&text);
        if (span_size(span_trim(line)) && !line_is_rule(line) && !(comment && span_size(last))) {
            last = span_trim(line);
            ended = line.end < text.rest.start;
        }
    }
    if (ended || !span_has_digit(last)) {
        return problem_set(reader->problem, 400, "no_rows",
                           "The table has a header or other text, but no rows of numbers. Its last "
                           "line is \"%.*s\". Check that the export or query gave any data.",
                           SPAN_QUOTE(last));
    }
    return problem_set(reader->problem, 400, "no_rows",
                       "The body is not JSON, and as a table it has at most a header, and no rows: "
                       "\"%.*s\". Send the file with curl --data-binary @FILE, since -d drops its "
                       "line ends, and put options in the query string.",
                       SPAN_QUOTE(last));
}

/* A row of single dashes says that the columns have no units. */
static bool is_rule(const Shape *shape) {
    Span line = split_peek_line(shape->row.start);
    return line_is_rule(line) || (shape->count > 1 && span_made_of(line, "-,;|\" \t"));
}

/* As climate indices have above their rows. */
static bool is_range_of_years(const Shape *shape) {
    Span from = row_text(&shape->row, 0);
    Span to = row_text(&shape->row, 1);
    Span period;
    return shape->count >= WIDE_ROW && shape->row.used == 2 && span_size(from) == 4 &&
           span_size(to) == 4 && period_in_name(from, &period) && period_in_name(to, &period);
}

static bool find_start(Shape *shape, Cursor text) {
    Search search = {0};
    for (Cursor cursor = text; !cursor_at_end(&cursor);) {
        if (split_at_comment(&cursor)) {
            Cursor line = cursor;
            if (!span_made_of(split_line(&cursor), "#-=*` \t") && !search.doubting) {
                push_line(&shape->comments, HEADER_LINES, line);
            }
            continue;
        }
        split_row(&cursor, &shape->row);
        if (!reader_tick(shape->reader, shape->row.count)) {
            return false;
        }
        if (shape->row.used == 0 && !(shape->count == 1 && shape->row.fields->quoted)) {
            search.parted = true;
        } else if (!is_rule(shape) && !is_range_of_years(shape)) {
            drop_trailing_flag(shape);
            Fit fit = fit_of(shape);
            if ((fit.matched && !fit.mismatched) ||
                shape->reader->options->header == INPUT_NO_HEADER) {
                shape->data = search.doubting ? shape->data : shape->row.start;
                return true;
            }
            note_line(shape, fit, &search);
        }
    }
    return search.doubting || shape_refuse_text(shape->reader, text);
}

static bool starts_with_stamp(Shape *shape, Cursor cursor, size_t column, StampKind kind) {
    Stamp stamp;
    return next_row(shape, &cursor) && stamp_parse(row_text(&shape->row, column), &stamp) &&
           stamp.kind == kind;
}

/* Tables of daily prices may start with the latest quote, which has a time of day for its date. */
static void pass_live_quote(Shape *shape) {
    Cursor second = shape->data;
    next_row(shape, &second);
    for (size_t i = 0; i < shape->count && i < WIDE_ROW; i++) {
        if (shape->contents[i] == HOLDS_STAMP &&
            starts_with_stamp(shape, shape->data, i, STAMP_CLOCK) &&
            starts_with_stamp(shape, second, i, STAMP_DATE)) {
            reader_pass_over(shape->reader, "row", 1, shape->data.line,
                             split_peek_line(shape->data));
            shape->data = second;
            shape->passed_rows++;
            return;
        }
    }
}

/* `parted` says that an empty line or another note is above. */
static bool is_note(const Shape *shape, bool parted) {
    const Row *row = &shape->row;
    Span first = row_text(row, 0);
    Span line = split_peek_line(row->start);
    if (shape->count > 2 && row->used == 1 && text_content(shape->reader, first) == HOLDS_NUMBER) {
        return span_take_prefix(&first, "-|99"); /* The table's mark for a missing value. */
    }
    Fit fit = fit_of(shape);
    bool misshapen = row->count != shape->count || row->used == 1;
    if (parted && shape->count > 1 && span_count_letters(line) > span_count_digits(line) &&
        (misshapen ? fit.matched <= 1 : fit.matched == 0 && shape_is_typed(shape, 0))) {
        return true;
    }
    if (starts_like_number(first) || (span_size(first) && *first.start == '#')) {
        return false;
    }
    span_take_suffix(&first, ":");
    if (shape->count > 1 &&
        span_in(first, "total|totals|grand total|sum|summe|gesamt|mean|average")) {
        return true;
    }
    if (!shape_is_typed(shape, 0)) {
        return row->count == 1 && fit.filled > 0;
    }
    return fit.starts_with_word && (parted || (shape->count > 1 && fit.matched == 0));
}

void shape_warn_of_footer(Reader *reader, Span line) {
    reader_warn(
        reader, "skipped_footer",
        "The lines from \"%.*s\" to the end were taken as notes or totals, and left out. If "
        "they are data, write them like the other rows.",
        SPAN_QUOTE(line));
}

/* Cuts off the notes and totals below the last row, and says so. */
static bool find_end(Shape *shape, Cursor sample) {
    Cursor cursor = sample.rest.start > shape->data.rest.start ? sample : shape->data;
    Cursor footer = {0};
    bool parted = false;
    for (bool first = true; next_row(shape, &cursor); first = false) {
        if (!reader_tick(shape->reader, shape->row.count)) {
            return false;
        }
        if (shape->row.used == 0) {
            parted = true;
        } else if (first || !is_note(shape, parted)) {
            footer = (Cursor){0};
            parted = false;
        } else if (!footer.rest.start) {
            footer = shape->row.start;
            parted = true;
        }
    }
    if (footer.rest.start) {
        Span line = span_trim(split_peek_line(footer));
        shape->data.rest.end = footer.rest.start;
        reader_pass_over(shape->reader, "notes", split_count_lines(footer, SIZE_MAX),
                         shape->data.line + split_count_lines(shape->data, SIZE_MAX), line);
        shape_warn_of_footer(shape->reader, line);
    }
    return true;
}

bool shape_find(Reader *reader, Cursor text, Shape *shape) {
    size_t size = span_size(text.rest);
    size_t capacity = size < READER_MAX_COLUMNS ? size + 1 : READER_MAX_COLUMNS;
    *shape = (Shape){
        .reader = reader,
        .row = {.fields = reader_allocate(reader, capacity, sizeof(Field)), .capacity = capacity}};
    Cursor sample = table_sample(text);
    if (!shape->row.fields || !find_usual_count(shape, sample)) {
        return false;
    }
    if (shape->count == 0) {
        return shape_refuse_text(reader, text);
    }
    if (!find_contents(shape, sample) || !drop_flag_column(shape, sample, text) ||
        !find_start(shape, text)) {
        return false;
    }
    pass_live_quote(shape);
    return find_end(shape, sample);
}
