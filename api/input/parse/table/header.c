/* Of up to three lines above the data, the one with the most names is the header, and the runner-up
 * (units, or a group's name) gives aliases. If that line is a banner or lists properties, the
 * header is looked for further up. Failing those, a comment may be the header. Where
 * spaces set off the columns, names may have spaces too, so they are first matched by position. */
#include "api/input/parse/table/header.h"

#include <math.h>

#include "api/input/parse/table/header_line.h"
#include "api/input/parse/table/labels.h"
#include "api/input/time/period.h"

/* A name on one line, with runs of white space and doubled quotes made single. */
static char *copy_name(Reader *reader, Field field) {
    char *name = reader_copy(reader, field.text);
    if (!name) {
        return NULL;
    }
    char *out = name;
    for (const char *at = field.text.start; at < field.text.end; at++) {
        at += field.quoted && at[0] == '"' && at + 1 < field.text.end && at[1] == '"';
        if ((unsigned char)*at > ' ') {
            *out++ = *at;
        } else if (out > name && out[-1] != ' ') {
            *out++ = ' ';
        }
    }
    out[out > name && out[-1] == ' ' ? -1 : 0] = '\0';
    return name;
}

/* A comment's line, from after its marker. */
static Cursor uncomment(Cursor line) {
    line.rest = split_peek_line(line);
    while (line.rest.start < line.rest.end && is_one_of(*line.rest.start, "# ")) {
        line.rest.start++;
    }
    return line;
}

/* The next words that only single spaces part; false at the end of the line. */
static bool take_phrase(Span *line, Span *phrase) {
    *line = span_trim(*line);
    const char *at = line->start;
    while (at < line->end && *at != '\t' && !(at[0] == ' ' && at + 1 < line->end && at[1] == ' ')) {
        at++;
    }
    *phrase = (Span){line->start, at};
    line->start = at;
    return phrase->start < phrase->end;
}

/* The one field of the first row that lies under a phrase; the row's count if none or several do.
 */
static size_t field_under(const Row *row, const char *line_start, Span phrase, size_t from) {
    size_t found = row->count;
    for (size_t i = from; i < row->count; i++) {
        Span text = row_text(row, i);
        if (text.start - row->start.rest.start >= phrase.end - line_start) {
            break;
        }
        if (text.end - row->start.rest.start <= phrase.start - line_start) {
            continue;
        }
        if (found < row->count) {
            return row->count;
        }
        found = i;
    }
    return found;
}

/* Sets `phrases` for each column. Returns how many there are; 0 if the line is not aligned. */
static size_t align(const Shape *shape, Cursor line, Span *phrases) {
    Span rest = uncomment(line).rest;
    size_t count = 0;
    memset(phrases, 0, shape->count * sizeof *phrases);
    Span phrase;
    for (size_t column = 0; take_phrase(&rest, &phrase); count++, column++) {
        column = field_under(&shape->row, line.rest.start, phrase, column);
        if (column == shape->row.count || memchr(phrase.start, '"', span_size(phrase))) {
            return 0;
        }
        phrases[column] = phrase;
    }
    return count > 1 ? count : 0;
}

static bool prepend_phrases(Frame *frame, const Span *phrases) {
    for (size_t i = 0; i < frame->width; i++) {
        Column *column = &frame->columns[i];
        if (!phrases[i].start) {
            continue;
        }
        const char *name = copy_name(frame->reader, (Field){phrases[i], false});
        if (name && column->name) {
            column->aliases[0] = column->name;
            column->aliases[1] = name;
            name = reader_format(frame->reader, "%s %s", name, column->name);
        }
        if (!(column->name = name)) {
            return false;
        }
    }
    return true;
}

/* Leaves *taken at 0 if the last line is not aligned, or is better split into words. */
static bool name_by_position(Shape *shape, const Lines *lines, Frame *frame, size_t *taken) {
    Cursor last = lines->lines[lines->count - 1];
    shape_split_at(shape, uncomment(last));
    size_t words = shape->row.count;
    shape_split_at(shape, shape->data);
    if (shape->row.count != shape->count) {
        return true;
    }
    Span *phrases = reader_allocate(frame->reader, shape->count, sizeof *phrases);
    if (!phrases) {
        return false;
    }
    size_t count = align(shape, last, phrases);
    if (count == 0 || (words == shape->count && (phrases[0].start || count + 1 < words))) {
        return true;
    }
    if (!frame_allocate_columns(frame, shape->count)) {
        return false;
    }
    for (; *taken < lines->count && align(shape, lines->lines[lines->count - 1 - *taken], phrases);
         ++*taken) {
        if (!prepend_phrases(frame, phrases)) {
            return false;
        }
    }
    return true;
}

/* So that a column answers to its code and to its title, whichever of them is its name. */
static bool add_further_aliases(Shape *shape, HeaderLine header, Frame *frame) {
    size_t slot = 1;
    for (size_t i = shape->above.count; i-- > 0 && slot < COLUMN_ALIASES;) {
        HeaderLine each = header_line_at(shape, shape->above.lines[i], false);
        if (each.line.line == header.line.line || !header_line_names_series(shape, each)) {
            continue;
        }
        for (size_t j = 0; j < shape->row.used && j < frame->width; j++) {
            Field field = shape->row.fields[j];
            if (text_content(frame->reader, field.text) == HOLDS_WORDS &&
                !(frame->columns[j].aliases[slot] = copy_name(frame->reader, field))) {
                return false;
            }
        }
        slot++;
    }
    return true;
}

static bool name_by_fields(Shape *shape, HeaderLine best, HeaderLine second, Frame *frame) {
    shape_split_at(shape, best.line);
    const Row *row = &shape->row;
    size_t width = row->used + best.shift > shape->used ? row->used + best.shift : shape->used;
    if (!frame_allocate_columns(frame, width)) {
        return false;
    }
    for (size_t i = 0; i < row->used; i++) {
        if (!(frame->columns[i + best.shift].name = copy_name(frame->reader, row->fields[i]))) {
            return false;
        }
    }
    if (!second.merit || width == 1) {
        return true;
    }
    shape_split_at(shape, second.line);
    bool below =
        second.line.line > best.line.line && line_label(row_text(row, 0)) != LABEL_OF_PROPERTIES;
    for (size_t i = 0; i < row->used && i + second.shift < width; i++) {
        Column *column = &frame->columns[i + second.shift];
        const char **slot =
            below && !(column->name && *column->name) ? &column->name : column->aliases;
        if (!(*slot = copy_name(frame->reader, row->fields[i]))) {
            return false;
        }
    }
    return true;
}

static bool name_from_lines(Shape *shape, const Lines *lines, bool comments, Frame *frame,
                            size_t *taken) {
    if (lines->count > 0 && shape->data.delimiter == ' ' &&
        !name_by_position(shape, lines, frame, taken)) {
        return false;
    }
    if (*taken || lines->count == 0) {
        return true;
    }
    HeaderLine best = {0};
    HeaderLine second = {0};
    for (size_t i = comments ? lines->count - 1 : 0; i < lines->count; i++) {
        HeaderLine each = header_line_at(
            shape, comments ? uncomment(lines->lines[i]) : lines->lines[i], comments);
        if (each.merit && (each.merit >= best.merit || shape->count == 1)) {
            second = best;
            best = each;
        } else if (each.merit > second.merit) {
            second = each;
        }
    }
    if (comments && best.merit && lines->count > 1) { /* Names, over a comment with the units. */
        second = header_line_at(shape, uncomment(lines->lines[lines->count - 2]), true);
    }
    if (!comments) {
        HeaderLine further = header_line_further_up(shape, best);
        second = further.line.line == best.line.line ? second : best;
        best = further;
        shape->header = best.line;
    }
    *taken = best.merit > 0;
    return !best.merit || (name_by_fields(shape, best, second, frame) &&
                           (comments || add_further_aliases(shape, best, frame)));
}

/* Whether the first row is names that happen to be numbers: 0, 1, 2 from pandas, or years. */
static bool first_row_is_header(Shape *shape) {
    shape_split_at(shape, shape->data);
    const Row *row = &shape->row;
    bool blank_corner = span_size(row_text(row, 0)) == 0;

    size_t from = blank_corner || shape->contents[0] == HOLDS_WORDS;
    double first = NAN;
    row_number(row, from, &first);
    for (size_t i = from; i < row->used; i++) {
        double number = NAN;
        if (!row_number(row, i, &number) || number != first + (double)(i - from) ||
            !span_made_of(row_text(row, i), "0123456789")) {
            return false;
        }
    }
    if (row->used >= from + 3) {
        return first == 0 || first > 1000;
    }
    return blank_corner && (first == 0 || (first > 1000 && shape->contents[0] == HOLDS_STAMP));
}

static size_t count_dates(const Shape *shape) {
    size_t count = 0;
    for (size_t i = 0; i < shape->row.used && i < shape->row.capacity; i++) {
        Span period;
        count += period_in_name(row_text(&shape->row, i), &period) &&
                 text_content(shape->reader, period) == HOLDS_STAMP;
    }
    return count;
}

/* Whether the row is labels, and then numbers that are years or months in order. */
static bool counts_periods(const Shape *shape) {
    size_t periods = 0;
    size_t even = 0;
    double before = NAN;
    double step = NAN;
    for (size_t i = 0; i < shape->row.used; i++) {
        Span period;
        double number = NAN;
        if (!row_number(&shape->row, i, &number)) {
            continue;
        }
        if (i == 0 || !period_in_name(row_text(&shape->row, i), &period) ||
            (number - before) * step <= 0) {
            return false;
        }
        even += fabs(number - before) == 1 || number - before == step;
        step = number - before;
        before = number;
        periods++;
    }
    return periods >= FEWEST_PERIODS && 2 * even >= periods;
}

/* The header of a wide table can pass for its first row. */
static bool first_row_names_periods(Shape *shape) {
    if (shape->headers.count > 0) {
        shape_split_at(shape, shape->headers.lines[shape->headers.count - 1]);
        if (shape->row.used >= shape->used) {
            return false;
        }
    }
    Cursor cursor = shape->data;
    split_row(&cursor, &shape->row);
    if (counts_periods(shape)) {
        return true;
    }
    size_t dates = count_dates(shape);
    split_row(&cursor, &shape->row);
    return dates >= FEWEST_PERIODS && count_dates(shape) == 0;
}

static bool holds_decimal(const char *name) {
    for (const char *at = name; *at; at++) {
        if (is_digit(at[0]) && is_one_of(at[1], ".,") && is_digit(at[2])) {
            return at == name || !is_letter(at[-1]); /* PM2.5 is a name. */
        }
    }
    return false;
}

static bool follows_a_name(const Shape *shape) {
    if (shape->headers.count < 2) {
        return false;
    }
    Span above = span_trim(split_peek_line(shape->headers.lines[shape->headers.count - 2]));
    return !span_find(above, span_of(" "));
}

/* A header and a bad first row can look alike, above all with one column. */
static void warn_of_doubtful_header(const Shape *shape, const Frame *frame) {
    for (size_t i = 0; i < frame->width; i++) {
        const char *name = frame->columns[i].name;
        if (name &&
            (frame->width > 1
                 ? holds_decimal(name) && text_content(frame->reader, span_of(name)) == HOLDS_NUMBER
                 : holds_decimal(name) || is_digit(name[*name == '-']) || follows_a_name(shape))) {
            reader_warn(frame->reader, "doubtful_header",
                        "\"%.48s\" was taken as a column's name. If its line is data, correct it; "
                        "if not, add header=true.",
                        name);
        }
    }
}

/* pandas heads a series that has no name with 0. */
static void warn_of_leading_zero(Shape *shape) {
    Cursor cursor = shape->data;
    if (shape->count == 1 && span_is(split_line(&cursor), "0") &&
        span_size(split_line(&cursor)) > 8) {
        reader_warn(shape->reader, "doubtful_header",
                    "The first line, \"0\", was taken as a value. If it is the column's name, add "
                    "header=true; if not, header=false.");
    }
}

static bool refuse_narrow_header(Shape *shape) {
    if (shape->headers.count == 0 || shape->data.delimiter == ' ') {
        return true;
    }
    Cursor line = shape->headers.lines[shape->headers.count - 1];
    shape_split_at(shape, line);
    if (shape->row.used < 2 || shape->row.count >= shape->used) {
        return true;
    }
    problem_set(shape->reader->problem, 400, "ragged_row",
                "Line %zu has %zu names, but the rows below it have %zu cells. Put quotes around "
                "numbers that hold the delimiter, or name every column. If the line is a title, "
                "add skip_lines=%zu.",
                line.line, shape->row.count, shape->used, line.line);
    return problem_at(shape->reader->problem, shape->data.line, shape->row.count + 1);
}

bool header_read(Shape *shape, Frame *frame, size_t *lines) {
    InputHeader wish = shape->reader->options->header;
    *lines = 0;
    if (wish == INPUT_NO_HEADER) {
        return frame_allocate_columns(frame, shape->count);
    }
    bool periods = first_row_names_periods(shape);
    if (!periods && !name_from_lines(shape, &shape->headers, false, frame, lines)) {
        return false;
    }
    if (!*lines && (periods || wish == INPUT_HEADER || first_row_is_header(shape))) {
        HeaderLine first = {shape->data, 0, 1};
        split_row(&shape->data, &shape->row);
        *lines = 1;
        return name_by_fields(shape, first, (HeaderLine){0}, frame);
    }
    if (*lines && shape->contents[0] == HOLDS_STAMP && frame->columns->name &&
        text_content(frame->reader, span_of(frame->columns->name)) == HOLDS_STAMP) {
        frame->columns->name = NULL;
    }
    if (*lines && !wish) {
        warn_of_doubtful_header(shape, frame);
    }
    if (!*lines) {
        warn_of_leading_zero(shape);
    }
    if (!*lines && !name_from_lines(shape, &shape->comments, true, frame, lines)) {
        return false;
    }
    return *lines || (refuse_narrow_header(shape) && frame_allocate_columns(frame, shape->count));
}
