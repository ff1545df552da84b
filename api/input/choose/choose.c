#include "api/input/choose/choose.h"

#include "api/input/frame/names.h"
#include "api/input/frame/roles.h"

Wishes wishes_of(const InputOptions *options, bool many) {
    InputList one = {&options->column, options->column != NULL};
    return (Wishes){many, options->columns.count ? options->columns : one,
                    options->regressor_columns, options->time_column};
}

static Column *claim(Frame *frame, const Names *names, const char *option, const char *wanted,
                     Use use) {
    size_t index = 0;
    if (!names_find(frame->reader, names, option, wanted, &index)) {
        return NULL;
    }
    Column *column = &frame->columns[index];
    if (column->use) {
        names_refuse_repeat(frame->reader, column->name);
        return NULL;
    }
    column->use = use;
    return column;
}

static bool claim_wished(Frame *frame, const Names *names, const Wishes *wishes, Choice *choice) {
    for (size_t i = 0; i < wishes->series.count; i++) {
        const char *option = wishes->many ? "columns" : "column";
        Column *column = claim(frame, names, option, wishes->series.items[i], USE_SERIES);
        if (!column) {
            return false;
        }
        choice->series[choice->series_count++] = column;
    }
    for (size_t i = 0; i < wishes->regressors.count; i++) {
        Column *column =
            claim(frame, names, "regressor_columns", wishes->regressors.items[i], USE_REGRESSOR);
        if (!column) {
            return false;
        }
        choice->regressors[choice->regressor_count++] = column;
    }
    return true;
}

static bool choose_time(Frame *frame, const Names *names, const char *wanted, Choice *choice) {
    size_t index = 0;
    choice->ignores_time = wanted && span_is(span_of(wanted), "none");
    if (choice->ignores_time) {
        return true;
    }
    if (wanted && !names_find(frame->reader, names, "time_column", wanted, &index)) {
        return false;
    }
    choice->time = wanted ? &frame->columns[index] : roles_find_time(frame);
    if (wanted && choice->time->use == USE_SERIES) {
        return names_refuse_repeat(frame->reader, choice->time->name);
    }
    if (choice->time) {
        roles_use_as_time(frame, choice->time);
    }
    return true;
}

bool choose_named(Frame *frame, const Wishes *wishes, Choice *choice) {
    Reader *reader = frame->reader;
    *choice = (Choice){.series = reader_allocate(reader, 2 * frame->width, sizeof(Column *))};
    if (!choice->series) {
        return false;
    }
    choice->regressors = choice->series + frame->width;
    roles_mark_candidates(frame);
    Names names;
    return names_of_frame(frame, &names) && claim_wished(frame, &names, wishes, choice) &&
           choose_time(frame, &names, wishes->time, choice);
}

static bool is_free(const Column *column) {
    return !column->use && !column->part && !column->label;
}

static bool is_blank(const Column *column) {
    return column->named && !column->nested && survey_is_blank(&column->survey);
}

static void take(Column *column, Choice *choice) {
    column->use = USE_SERIES;
    choice->series[choice->series_count++] = column;
}

/* With no column of numbers, the last that is blank or has words will show what is wrong. */
static bool take_last_resort(Frame *frame, Choice *choice) {
    for (size_t i = frame->width; i-- > 0;) {
        Column *column = &frame->columns[i];
        if (is_free(column) && (is_blank(column) || column->survey.words > column->survey.stamps)) {
            take(column, choice);
            return true;
        }
    }
    return problem_set(frame->reader->problem, 422, "no_numeric_column",
                       "No column holds a series: each is empty, a regressor, or looks like a "
                       "date, a year or a row counter. Add a column of values, or name one with "
                       "column=NAME or by its number.");
}

/* Only the candidates of the best rank are taken unasked. */
typedef enum {
    RANK_NONE,
    RANK_CONSTANT, /* In part of a long table, where it is a property of the series. */
    RANK_DOUBTFUL, /* Nested in a record, or spelled like 3M, which may be a label. */
    RANK_PLAIN
} Rank;

static Rank rank_of(const Frame *frame, const Column *column) {
    const Survey *survey = &column->survey;
    if (!is_free(column) || !column->candidate) {
        return RANK_NONE;
    }
    if (frame->filtered && survey_is_constant(survey)) {
        return RANK_CONSTANT;
    }
    return column->nested || survey_is_annotated(survey) ? RANK_DOUBTFUL : RANK_PLAIN;
}

static void take_candidates(Frame *frame, bool with_blanks, Choice *choice) {
    Rank best = RANK_CONSTANT;
    for (size_t i = 0; i < frame->width; i++) {
        Rank rank = rank_of(frame, &frame->columns[i]);
        best = rank > best ? rank : best;
    }
    for (size_t i = 0; i < frame->width; i++) {
        Column *column = &frame->columns[i];
        if (rank_of(frame, column) == best ||
            (with_blanks && is_free(column) && is_blank(column))) {
            take(column, choice);
        }
    }
}

bool choose_series(Frame *frame, const Wishes *wishes, bool split, Choice *choice) {
    Reader *reader = frame->reader;
    Names names;
    if (!names_of_frame(frame, &names)) {
        return false;
    }
    reader->facts.numeric_columns = names.numeric;
    choice->counts = reader->options->aggregate == INPUT_COUNT;
    if (choice->series_count == 0) {
        take_candidates(frame, wishes->many && !split && !frame->filtered, choice);
    }
    /* A log's rows are counted by their times, whatever else they hold. */
    bool has_own = choice->series_count == 1 || (choice->series_count > 1 && wishes->many);
    if (choice->counts && choice->time && !has_own) {
        choice->series_count = 0;
        take(choice->time, choice);
    }
    if (choice->series_count == 0) {
        return take_last_resort(frame, choice);
    }
    return wishes->many || choice->series_count == 1 || names_ask(reader, &names);
}
