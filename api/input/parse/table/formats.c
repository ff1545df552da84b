#include "api/input/parse/table/formats.h"

#include <math.h>

#include "api/input/parse/table/delimiter.h"
#include "api/input/text/numeral.h"

enum { MOST_HEAD_LINES = 200, DECADE = 10, RING_FIELDS = DECADE + 2 };

/* ARFF has such lines too, but not these, and its rows are a table's. */
static bool is_tsf(Cursor text) {
    for (size_t lines = 0; lines < MOST_HEAD_LINES && !cursor_at_end(&text); lines++) {
        Span line = span_trim(split_line(&text));
        if (span_take_prefix(&line, "@frequency |@equallength |@problemname ")) {
            return true;
        }
        if (span_size(line) > 0 && !is_one_of(*line.start, "#@")) {
            break;
        }
    }
    return false;
}

/* A core's name, a decade, and its ten widths. A last line ends in 999 or -9999. */
static bool is_tucson(Cursor text) {
    Span end = text.rest;
    while (end.end > end.start && (unsigned char)end.end[-1] <= ' ') {
        end.end--;
    }
    if (!span_take_suffix(&end, " 999| -9999")) {
        return false;
    }
    Field fields[RING_FIELDS];
    Row row = {fields, .capacity = RING_FIELDS};
    double before = NAN;
    size_t decades = 0;
    size_t rows = 0;
    text.delimiter = ' ';
    for (Cursor sample = table_sample(text); !cursor_at_end(&sample);) {
        split_row(&sample, &row);
        Numeral year;
        numeral_read(row_text(&row, 1), &year);
        rows += row.used > 0;
        decades += row.count == RING_FIELDS && year.by_point == before + DECADE &&
                   fmod(before, DECADE) == 0;
        before = year.by_point;
    }
    return decades >= 2 && 4 * decades >= rows;
}

bool formats_check(Reader *reader, Cursor text) {
    if (is_tsf(text)) {
        return problem_set(
            reader->problem, 415, "unsupported_format",
            "The body is a .tsf or .ts file, with a whole series on each line. Save "
            "it as CSV with three columns: the series' name, the time and the value.");
    }
    if (is_tucson(text)) {
        return problem_set(reader->problem, 415, "unsupported_format",
                           "The body is a Tucson (.rwl) file of tree rings, with a decade on each "
                           "line. Save it as CSV with a year in each row and a column for each "
                           "core, as R's dplR::read.rwl gives it.");
    }
    return true;
}
