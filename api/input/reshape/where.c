/* A value is matched exactly if any row has it so. Otherwise letter case does not matter, nor how a
 * number is spelled. */
#include "api/input/reshape/where.h"

#include <math.h>

#include "api/input/frame/names.h"
#include "api/input/reshape/filter.h"
#include "api/input/text/dictionary.h"

enum { MOST_SHOWN = 8 };

typedef enum { MATCH_NONE, MATCH_LOOSE, MATCH_EXACT } Match;

typedef struct {
    size_t column;
    Span value;
    double number; /* NaN if the value is none. */
    Match best;    /* Over all rows. */
} Condition;

typedef struct {
    const Frame *frame;
    Condition *conditions; /* Those of one column stand together. */
    size_t count;
} Filter;

static Match match(const Condition *condition, const Record *record) {
    Span text = record_cell(record, condition->column).text;
    Numeral numeral;
    if (span_equals(text, condition->value)) {
        return MATCH_EXACT;
    }
    if (condition->best == MATCH_EXACT) {
        return MATCH_NONE;
    }
    bool same_number = !isnan(condition->number) && numeral_read(text, &numeral) &&
                       numeral.by_point == condition->number;
    return same_number || span_is(text, condition->value.start) ? MATCH_LOOSE : MATCH_NONE;
}

static bool try_conditions(void *context, const Record *record) {
    const Filter *filter = context;
    for (Condition *each = filter->conditions; each < filter->conditions + filter->count; each++) {
        Match found = match(each, record);
        each->best = found > each->best ? found : each->best;
    }
    return reader_tick(filter->frame->reader, filter->count);
}

static bool meets_conditions(const void *context, const Record *record) {
    const Filter *filter = context;
    for (size_t i = 0; i < filter->count;) {
        bool met = false;
        size_t column = filter->conditions[i].column;
        for (; i < filter->count && filter->conditions[i].column == column; i++) {
            met = met || match(&filter->conditions[i], record);
        }
        if (!met) {
            return false;
        }
    }
    return true;
}

typedef struct {
    Reader *reader;
    size_t column;
    Dictionary values;
} Sample;

static bool sample_record(void *context, const Record *record) {
    Sample *sample = context;
    uint32_t number = 0;
    return sample->values.count > MOST_SHOWN ||
           dictionary_number(sample->reader, &sample->values,
                             record_cell(record, sample->column).text, &number);
}

static bool refuse_condition(const Frame *frame, const Condition *condition) {
    Problem *problem = frame->reader->problem;
    Sample sample = {.reader = frame->reader, .column = condition->column};
    if (!frame->scan(frame, sample_record, &sample)) {
        return false;
    }
    problem_set(problem, 422, "no_matching_rows",
                "No row has \"%.*s\" in column \"%.60s\". Give the option where one of its values",
                SPAN_QUOTE(condition->value), frame->columns[condition->column].name);
    for (size_t i = 0; i < sample.values.count && i < MOST_SHOWN; i++) {
        problem_append(problem, "%s \"%.*s\"", i ? "," : ":", SPAN_QUOTE(sample.values.texts[i]));
    }
    return problem_append(problem, sample.values.count > MOST_SHOWN ? " and more." : ".");
}

static bool list_conditions(Filter *filter) {
    Reader *reader = filter->frame->reader;
    const InputConditions *where = &reader->options->where;
    Names names;
    if (!names_of_frame(filter->frame, &names) ||
        !(filter->conditions = reader_allocate(reader, where->count, sizeof(Condition)))) {
        return false;
    }
    for (const InputCondition *given = where->items; given < where->items + where->count; given++) {
        Condition condition = {0};
        const char *value = reader_copy(reader, span_trim(span_of(given->value)));
        if (!value || !names_find(reader, &names, "where", given->column, &condition.column)) {
            return false;
        }
        Numeral numeral;
        condition.value = span_of(value);
        condition.number = numeral_read(condition.value, &numeral) ? numeral.by_point : NAN;
        size_t place = filter->count++;
        for (; place > 0 && filter->conditions[place - 1].column > condition.column; place--) {
            filter->conditions[place] = filter->conditions[place - 1];
        }
        filter->conditions[place] = condition;
    }
    return true;
}

Frame *where_filter(const Frame *frame) {
    Filter *filter = reader_allocate(frame->reader, 1, sizeof *filter);
    if (!filter) {
        return NULL;
    }
    *filter = (Filter){.frame = frame};
    if (!list_conditions(filter) || !frame->scan(frame, try_conditions, filter)) {
        return NULL;
    }
    for (size_t i = 0; i < filter->count; i++) {
        if (filter->conditions[i].best == MATCH_NONE) {
            refuse_condition(frame, &filter->conditions[i]);
            return NULL;
        }
        frame->columns[filter->conditions[i].column].label = true;
    }
    RowTest test = {meets_conditions, filter, filter->count,
                    "Each value in the option where is in some row, but no row has them all. "
                    "Leave one out, to see which series the others leave."};
    Frame *view = filter_rows(frame, test);
    if (view) {
        view->filtered = true;
    }
    return view;
}
