#include "api/input/reshape/numbered.h"

#include <math.h>
#include <stdlib.h>

#include "api/input/frame/roles.h"

enum { SHORTEST_SERIES = 10, LONGEST_NUMBER = 6 };

/* What stands before the number at the end of a name; all of it if there is none. */
static Span stem_of(const Column *column) {
    Span name = span_of(column->name);
    while (name.end > name.start && is_digit(name.end[-1])) {
        name.end--;
    }
    return name;
}

static bool counts_on(const Column *before, const Column *column) {
    Span stem = stem_of(column);
    Span stem_before = stem_of(before);
    return span_equals(stem, stem_before) && *stem_before.end &&
           strlen(stem_before.end) <= LONGEST_NUMBER && before->named == column->named &&
           strtol(stem.end, NULL, 10) == strtol(stem_before.end, NULL, 10) + 1;
}

bool numbered_list(const Frame *frame, Wide *wide) {
    size_t first = frame->width - 1;
    while (first > 1 && counts_on(&frame->columns[first - 1], &frame->columns[first])) {
        first--;
    }
    for (wide->count = 0; first + wide->count < frame->width; wide->count++) {
        wide->periods[wide->count].column = first + wide->count;
    }
    return wide->count >= SHORTEST_SERIES;
}

/* Each row has a name of its own, and nothing before its values could be a time. */
static bool rows_have_names(const Frame *frame, size_t labels) {
    bool named = false;
    for (const Column *column = frame->columns; column < frame->columns + labels; column++) {
        const Survey *survey = &column->survey;
        if (survey->stamps > 0 || survey->numbers > survey->words ||
            name_suggests_time(span_of(column->name))) {
            return false;
        }
        named |= survey->words == frame->rows && survey->word_repeats == 0;
    }
    return named;
}

/* How far each value lies from its neighbours, on the whole. */
typedef struct {
    const Frame *frame;
    const Wide *wide;
    double *above; /* The row before. */
    double across, down;
} Roughness;

static bool measure_record(void *context, const Record *record) {
    Roughness *roughness = context;
    double left = NAN;
    for (size_t i = 0; i < roughness->wide->count && i < record->count; i++) {
        Cell cell = record_cell(record, roughness->wide->periods[i].column);
        CellValue value;
        bool is_number = cell_content(roughness->frame->reader, &cell, &value) == HOLDS_NUMBER;
        double number = is_number ? value.numeral.by_point : NAN;
        if (!isnan(number - left) && !isnan(number - roughness->above[i])) {
            roughness->across += fabs(number - left);
            roughness->down += fabs(number - roughness->above[i]);
        }
        left = roughness->above[i] = number;
    }
    return true;
}

/* Time runs the way in which the values change less. If that is unclear, it runs the longer way. */
static bool time_runs_across(const Frame *frame, const Wide *wide, bool *across) {
    Roughness roughness = {frame, wide, .above = reader_gaps(frame->reader, wide->count)};
    if (!roughness.above || !frame->scan(frame, measure_record, &roughness)) {
        return false;
    }
    *across = wide->count > frame->rows ? roughness.across <= 1.5 * roughness.down
                                        : 2 * roughness.across < roughness.down;
    return true;
}

bool numbered_find(const Frame *frame, Wide *wide, bool *found) {
    *found = false;
    /* Without a header, further labels are numbered like the values. */
    while (wide->count > SHORTEST_SERIES &&
           frame->columns[wide->periods->column].survey.words >
               frame->columns[wide->periods->column].survey.numbers) {
        wide->periods++;
        wide->count--;
    }
    for (size_t i = 0; i < wide->count; i++) {
        const Survey *survey = &frame->columns[wide->periods[i].column].survey;
        if (survey->stamps + survey->words > survey->numbers) {
            return true;
        }
    }
    if (!rows_have_names(frame, wide->periods->column)) {
        return true;
    }
    if (!time_runs_across(frame, wide, found)) {
        return false;
    }
    for (size_t i = 0; *found && i < wide->count; i++) {
        const char *text = reader_format(frame->reader, "%zu", i + 1);
        if (!text) {
            return false;
        }
        wide->periods[i].text = span_of(text);
    }
    return true;
}
