#include "api/input/gather/values.h"

#include <math.h>

typedef struct {
    const Frame *frame;
    const Groups *groups;
    const Range *range;
    bool isolate;
    bool counts;                     /* Each cell of a series that is not missing is 1. */
    bool scans;                      /* Some column is not yet parsed. */
    double marks[MAX_MISSING_MARKS]; /* The numbers in the option `missing`. */
    size_t mark_count;
} Pass;

static void list_marks(Pass *pass) {
    const InputList *missing = &pass->frame->reader->options->missing;
    for (size_t i = 0; i < missing->count; i++) {
        Numeral numeral;
        if (numeral_read(span_trim(span_of(missing->items[i])), &numeral)) {
            pass->marks[pass->mark_count++] =
                isnan(numeral.by_point) ? numeral.by_comma : numeral.by_point;
        }
    }
}

static double unless_marked(const Pass *pass, double number) {
    for (size_t i = 0; i < pass->mark_count; i++) {
        if (number == pass->marks[i]) {
            return NAN;
        }
    }
    return number;
}

static const char *cure_for(const Frame *frame, const Cell *cell) {
    if (numeral_is_infinite(cell->text)) {
        return "An infinite value cannot be fitted. Add missing=inf to take it as missing.";
    }
    if (span_is(cell->text, CELL_UNCALCULATED)) {
        return "Open the workbook in a spreadsheet program, and save it again.";
    }
    if (frame->split_by) {
        return "Correct it, or name it with missing=TEXT if it marks a missing value.";
    }
    return cell->kind == CELL_TEXT ? "Give a number, or name it with missing=TEXT if it marks a "
                                     "missing value."
                                   : "Give a number, or null for a missing value.";
}

static void copy_mark(char mark[CELL_MARK_SIZE], Span text) {
    memcpy(mark, text.start,
           span_size(text) < CELL_MARK_SIZE ? span_size(text) : CELL_MARK_SIZE - 1);
}

/* For a cell that is censored, or else marks a missing value. */
static bool note_oddity(const Pass *pass, const Record *record, const Cell *cell, bool censored) {
    Column *column = &pass->frame->columns[cell->column];
    if (!column->oddities && !(column->oddities = reader_allocate(
                                   pass->frame->reader, pass->groups->count, sizeof(Oddities)))) {
        return false;
    }
    Oddities *oddities = &column->oddities[groups_of_row(pass->groups, record->index)];
    if (censored) {
        if (oddities->censored++ == 0) {
            copy_mark(oddities->first_censored, cell->text);
        }
    } else if (!oddities->marks[0][0]) {
        copy_mark(oddities->marks[0], cell->text);
    } else if (!oddities->marks[1][0] && !span_is(cell->text, oddities->marks[0])) {
        copy_mark(oddities->marks[1], cell->text);
    }
    return true;
}

static bool read_number(const Pass *pass, const Record *record, const Cell *cell, double *number) {
    const Frame *frame = pass->frame;
    CellValue value;
    Content content = cell_content(frame->reader, cell, &value);
    if (content == HOLDS_NOTHING || text_is_marked_missing(frame->reader, cell->text)) {
        return !cell_is_unnamed_mark(frame->reader, cell) || note_oddity(pass, record, cell, false);
    }
    if (pass->counts && frame->columns[cell->column].use == USE_SERIES) {
        *number = 1;
        return true;
    }
    if (content != HOLDS_NUMBER) {
        return frame_refuse_cell(frame, record, cell, "a number", cure_for(frame, cell));
    }
    if (value.flagged) {
        reader_pass_over(frame->reader, "flags", 1, record->line, cell->text);
    }
    if ((value.censored && !note_oddity(pass, record, cell, true)) ||
        !frame_number(frame, record, cell, value.numeral, number)) {
        return false;
    }
    *number = unless_marked(pass, *number);
    return true;
}

static bool isolate_problem(const Pass *pass, Column *column, size_t group) {
    Reader *reader = pass->frame->reader;
    const Problem *problem = reader_isolate_problem(reader);
    if (problem && !column->problems) {
        column->problems = reader_allocate(reader, pass->groups->count, sizeof(Problem *));
    }
    return problem && column->problems && (column->problems[group] = problem);
}

static bool read_record(void *context, const Record *record) {
    Pass *pass = context;
    size_t group = groups_of_row(pass->groups, record->index);
    if (!range_holds(pass->range, record->index)) {
        return true;
    }
    for (const Cell *cell = record->cells; cell < record->cells + record->count; cell++) {
        Column *column = &pass->frame->columns[cell->column];
        if (!column->values || column->values == column->parsed ||
            (column->problems && column->problems[group]) ||
            read_number(pass, record, cell, &column->values[record->index])) {
            continue;
        }
        if (!pass->isolate || column->use != USE_SERIES || !isolate_problem(pass, column, group)) {
            return false;
        }
    }
    return true;
}

static void note_decimal_mark(Reader *reader, const Column *column) {
    const Survey *survey = &column->survey;
    if (reader->facts.decimal && column->mark == INPUT_COMMA &&
        survey->commas + survey->unsure_commas + survey->unsure_points > 0) {
        reader->facts.decimal = "comma";
    }
}

void values_warn(Reader *reader, const Column *column, size_t group) {
    const Oddities *oddities = column->oddities ? &column->oddities[group] : &(Oddities){0};
    if (oddities->marks[1][0]) {
        reader_warn(
            reader, "mixed_missing_marks",
            "The column \"%.60s\" has both \"%s\" and \"%s\", and both were read as missing. "
            "If one stands for zero, write 0 in its place. If not, name them in the option "
            "missing.",
            column->name, oddities->marks[0], oddities->marks[1]);
    }
    if (oddities->censored) {
        reader_warn(reader, "censored_values",
                    "In column \"%.60s\", %zu of the values give only a limit, as \"%s\" does. One "
                    "below its limit was read as half of it, and one above as the limit itself. To "
                    "take them as missing, name them in the option missing.",
                    column->name, oddities->censored, oddities->first_censored);
    }
    if (column->mark_assumed) {
        reader_warn(reader, "assumed_decimal_comma",
                    "The numbers in column \"%.60s\" are ambiguous, as 1,234 is. Because of the "
                    "semicolons, the comma was read as the decimal mark. Add decimal=comma to "
                    "confirm that, or decimal=point if it sets off thousands.",
                    column->name);
    }
}

static bool prepare(Pass *pass, Column *const *columns, size_t count) {
    const Frame *frame = pass->frame;
    for (size_t i = 0; i < count; i++) {
        Column *column = columns[i];
        note_decimal_mark(frame->reader, column);
        bool counts = pass->counts && column->use == USE_SERIES;
        bool parsed =
            column->parsed && column->mark == INPUT_POINT && !column->survey.stamps && !counts;
        column->values = parsed ? column->parsed : reader_gaps(frame->reader, frame->rows);
        if (!column->values) {
            return false;
        }
        for (size_t row = 0; parsed && pass->mark_count && row < frame->rows; row++) {
            column->values[row] = unless_marked(pass, column->values[row]);
        }
        if (counts) {
            memset(column->values, 0, frame->rows * sizeof *column->values);
        }
        pass->scans |= !parsed;
    }
    return true;
}

bool values_read(const Frame *frame, const Choice *choice, const Groups *groups, const Range *range,
                 bool isolate) {
    Pass pass = {frame, groups, range, isolate, .counts = choice->counts};
    list_marks(&pass);
    return prepare(&pass, choice->series, choice->series_count) &&
           prepare(&pass, choice->regressors, choice->regressor_count) &&
           (!pass.scans || frame->scan(frame, read_record, &pass));
}

static bool is_usual_sentinel(double value) {
    static const double usual[] = {-9.99,  -99,    -99.9,   -99.99,  -200,  -999,   -999.9, -999.99,
                                   -9999,  -99999, -999999, -32768,  99.99, 999,    999.9,  9999,
                                   9999.9, 99999,  999999,  9999999, -1e30, -9999.9};
    for (size_t i = 0; i < sizeof usual / sizeof *usual; i++) {
        if (value == usual[i]) {
            return true;
        }
    }
    return false;
}

/* The range of the values other than `except`. */
static void find_range(const double *values, size_t count, double except, double range[2]) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        low = values[i] < low && values[i] != except ? values[i] : low;
        high = values[i] > high && values[i] != except ? values[i] : high;
    }
    range[0] = low;
    range[1] = high;
}

static bool is_repeated(const double *values, size_t count, double value) {
    size_t found = 0;
    for (size_t i = 0; i < count && found < 2; i++) {
        found += values[i] == value;
    }
    return found == 2;
}

void values_check_for_sentinel(Reader *reader, const double *values, size_t count) {
    double extremes[2];
    find_range(values, count, NAN, extremes);
    for (size_t side = 0; side < 2; side++) {
        double suspect = extremes[side];
        double rest[2];
        bool usual = is_usual_sentinel(suspect);
        if (!usual && (side == 1 || suspect > -1 || !is_repeated(values, count, suspect))) {
            continue;
        }
        find_range(values, count, suspect, rest);
        bool far = usual && fabs(suspect - rest[side]) > rest[1] - rest[0];
        /* Values of -1, 0 and 1 are signs. */
        bool only_negative = suspect < 0 && rest[0] >= 0 && (usual || rest[1] != -suspect);
        if ((far || only_negative) && rest[0] < rest[1]) {
            reader_warn(reader, "possible_sentinel",
                        "The value %.10g %s, and was fitted as data. If it marks a missing value, "
                        "add missing=%.10g.",
                        suspect, far ? "lies far from all the others" : "is the only negative one",
                        suspect);
        }
    }
}
