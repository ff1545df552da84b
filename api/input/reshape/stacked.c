#include "api/input/reshape/stacked.h"

#include "api/input/frame/names.h"
#include "api/input/reshape/filter.h"
#include "api/input/time/step.h"

typedef enum { MONTHLY, QUARTERLY, YEARLY, FREQUENCIES } Frequency;

static const struct {
    const char *adjective, *step;
    double months;
} TRAITS[FREQUENCIES] = {{"monthly", "1mo", 1}, {"quarterly", "1q", 3}, {"yearly", "1y", 12}};

typedef struct {
    const Frame *frame;
    size_t time;
    size_t series; /* The first that the request names, or the frame's width. */
    size_t rows[FREQUENCIES];
    bool has_values[FREQUENCIES];
    Frequency chosen;
} Stack;

/* Months and quarters alone may be the series of a long table, which a column of words tells apart.
 * One odd cell is more likely a slip. */
static bool is_stacked(const Survey *survey, bool frame_has_words) {
    size_t months = survey->kinds[STAMP_MONTH];
    size_t quarters = survey->kinds[STAMP_QUARTER];
    if (survey->thirteenths >= 2 && survey->kinds[STAMP_MONTH_NAME] == survey->stamps) {
        return survey->thirteenths < survey->stamps;
    }
    if (months + quarters < 2 || months + quarters < survey->stamps || survey->weeks > 0 ||
        10 * survey->two_years >= 9 * survey->stamps) {
        return false;
    }
    if (survey->numbers > 0) {
        return survey->numbers >= 2 && !survey->has_fractions && survey->low >= 1000 &&
               survey->high < 3000;
    }
    return months >= 2 && quarters >= 2 && !frame_has_words;
}

static size_t find_stacked_column(const Frame *frame) {
    bool has_words = false;
    for (size_t i = 0; i < frame->width; i++) {
        const Survey *survey = &frame->columns[i].survey;
        has_words |= survey->words > survey->numbers && survey->word_repeats + 1 < survey->words;
    }
    size_t index = 0;
    while (index < frame->width && !is_stacked(&frame->columns[index].survey, has_words)) {
        index++;
    }
    return index;
}

/* FREQUENCIES for a time that cannot be read. */
static Frequency frequency_of(const Stack *stack, const Record *record) {
    CellValue value;
    Cell cell = record_cell(record, stack->time);
    Content content = cell_content(stack->frame->reader, &cell, &value);
    if (content == HOLDS_STAMP && value.stamp.kind == STAMP_MONTH_NAME) {
        return value.stamp.fields[1] == 13 ? YEARLY : MONTHLY;
    }
    if (content == HOLDS_STAMP) {
        return value.stamp.kind == STAMP_MONTH ? MONTHLY : QUARTERLY;
    }
    return content == HOLDS_NUMBER ? YEARLY : FREQUENCIES;
}

static bool count_record(void *context, const Record *record) {
    Stack *stack = context;
    Frequency frequency = frequency_of(stack, record);
    if (frequency == FREQUENCIES) {
        return true;
    }
    stack->rows[frequency]++;
    for (size_t i = 0; i < record->count && !stack->has_values[frequency]; i++) {
        const Cell *cell = &record->cells[i];
        CellValue value;
        bool wanted = stack->series == stack->frame->width || cell->column == stack->series;
        stack->has_values[frequency] =
            wanted && cell->column != stack->time && !stack->frame->columns[cell->column].label &&
            cell_content(stack->frame->reader, cell, &value) == HOLDS_NUMBER;
    }
    return true;
}

/* A row whose time cannot be read is kept, to be refused. */
static bool keeps(const void *context, const Record *record) {
    const Stack *stack = context;
    Frequency frequency = frequency_of(stack, record);
    return frequency == stack->chosen || frequency == FREQUENCIES;
}

/* The publisher's own quarters and years are better than a mean of its months. */
static bool is_asked_for(const InputOptions *options, Frequency frequency) {
    Step step;
    return options->resample && !options->aggregate && step_parse(options->resample, &step) &&
           step.kind == STEP_MONTHS && step.size == TRAITS[frequency].months;
}

static void choose_frequency(Stack *stack) {
    Reader *reader = stack->frame->reader;
    stack->chosen = stack->rows[MONTHLY] ? MONTHLY : QUARTERLY;
    for (Frequency each = FREQUENCIES; each-- > MONTHLY;) {
        stack->chosen = stack->has_values[each] ? each : stack->chosen;
    }
    bool asked = false;
    for (Frequency each = MONTHLY; each < FREQUENCIES; each++) {
        if (stack->has_values[each] && is_asked_for(reader->options, each)) {
            stack->chosen = each;
            asked = true;
        }
    }
    Frequency other = FREQUENCIES;
    for (Frequency each = FREQUENCIES; each-- > MONTHLY;) {
        if (each != stack->chosen) {
            reader_pass_over(reader, "frequencies", stack->rows[each], 0,
                             span_of(TRAITS[each].adjective));
            other = stack->has_values[each] ? each : other;
        }
    }
    if (!asked && other < FREQUENCIES) {
        reader_warn(reader, "several_frequencies",
                    "The times are of several frequencies, and only the %s rows were read. To read "
                    "the %s ones, add resample=%s.",
                    TRAITS[stack->chosen].adjective, TRAITS[other].adjective, TRAITS[other].step);
    }
}

Frame *stacked_filter(Frame *frame, const Wishes *wishes) {
    if (!frame_survey(frame)) {
        return NULL;
    }
    size_t time = find_stacked_column(frame);
    if (time == frame->width) {
        return frame;
    }
    Names names;
    size_t named = time;
    Stack *stack = reader_allocate(frame->reader, 1, sizeof *stack);
    if (!stack || !names_of_frame(frame, &names)) {
        return NULL;
    }
    if (wishes->time && (!names_lookup(&names, wishes->time, &named) || named != time)) {
        return frame;
    }
    *stack = (Stack){frame, time, .series = frame->width};
    if (wishes->series.count > 0 && names_lookup(&names, wishes->series.items[0], &named)) {
        stack->series = named;
    }
    if (!frame->scan(frame, count_record, stack)) {
        return NULL;
    }
    choose_frequency(stack);
    bool has_years = frame->columns[time].survey.thirteenths == 0;
    Frame *view = filter_rows(frame, (RowTest){keeps, stack, 1, "No row has a time."});
    if (view && has_years && !view->time && !view->key) {
        view->key = &view->columns[time]; /* Years alone might not look like times. */
    }
    return view;
}
