#include "tests/fuzz/reading.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/host.h"

static const char *const NAMES[] = {"2", "x", "3"};
static const char *const MARKS[] = {"-200", "gone", "empty"};

static InputCondition conditions[] = {{"1", "a"}, {"1", "2"}, {"x", "b"}};

static const cJSON *events_of(char letter) {
    static cJSON dates[] = {{.next = dates + 1, .type = cJSON_String, .valuestring = "2021-03-04"},
                            {.next = dates + 2, .type = cJSON_String, .valuestring = "2021"},
                            {.type = cJSON_String, .valuestring = "2021-03-04T10:00+01:00"}};
    static cJSON lists[] = {{.child = dates, .type = cJSON_Array, .string = "e"},
                            {.type = cJSON_Number, .valuedouble = 3, .string = "x"}};
    static const cJSON EVENTS[] = {{.child = lists, .type = cJSON_Object},
                                   {.child = lists + 1, .type = cJSON_Object}};
    return &EVENTS[letter == 'V'];
}

static void set_picking_option(char letter, InputOptions *options) {
    if (letter == 'w' || letter == 'W') {
        options->where = (InputConditions){conditions, letter == 'w' ? 1 : 3};
    }
    if (letter == 'g' || letter == 'G') {
        options->by = (InputList){NAMES, letter == 'g' ? 1 : 2};
    }
    if (letter == 'p' || letter == 'P') {
        options->path = letter == 'p' ? "/0/x" : "x";
    }
    if (letter == 'e' || letter == 'E') {
        options->sheet = NAMES[letter == 'E'];
    }
}

/* Each further use of a letter takes the next of its values. */
static const char *next_value(const char *const *values, const char *current) {
    for (size_t i = 0; values[i]; i++) {
        if (values[i] == current && values[i + 1]) {
            return values[i + 1];
        }
    }
    return values[0];
}

static void set_time_option(char letter, InputOptions *options) {
    static const char *const STEPS[] = {"1d", "1h", "2",    "1mo", "1q",
                                        "1y", "1w", "0.5s", "x",   NULL};
    static const char *const TIMES[] = {"2021",    "3",        "2021-03",  "2021-03-04 10:00",
                                        "10:00",   "20210304", "2021-W09", "04/03/2021",
                                        "2020/21", "1.6e9",    NULL};
    if (letter == 'R') {
        options->resample = next_value(STEPS, options->resample);
    }
    if (letter == 'a') {
        options->aggregate = (InputAggregate)((options->aggregate + 1) % (INPUT_MAX + 1));
    }
    if (letter == 'f') {
        options->from = next_value(TIMES, options->from);
    }
    if (letter == 'F') {
        options->to = next_value(TIMES, options->to);
    }
    if (letter == 'k' || letter == 'n') {
        options->grid = letter == 'k' ? INPUT_CALENDAR_GRID : INPUT_ROW_GRID;
    }
    if (letter == 'v' || letter == 'V') {
        options->events = events_of(letter);
        options->horizon = 5;
    }
    options->refuses_gaps |= letter == 'N';
    if (letter == 'S') {
        options->periods[0] = 5;
    }
}

static void set_option(char letter, InputOptions *options, InputShape *shape, Allowance *left) {
    if (letter >= '1' && letter <= '6') {
        options->delimiter = (InputDelimiter)(letter - '0');
    }
    if (letter >= 'x' && letter <= 'z') {
        options->date_order = (InputDateOrder)(letter - 'x' + 1);
    }
    if (letter == '.' || letter == ',') {
        options->decimal = letter == '.' ? INPUT_POINT : INPUT_COMMA;
    }
    if (letter == 'h' || letter == 'H') {
        options->header = letter == 'h' ? INPUT_HEADER : INPUT_NO_HEADER;
    }
    if (letter == 'c' || letter == 'C') {
        options->column = NAMES[letter == 'C'];
    }
    if (letter == 't' || letter == 'T') {
        options->time_column = letter == 't' ? "1" : "none";
    }
    if (letter == 'r') {
        options->regressor_columns = (InputList){NAMES + 2, 1};
    }
    if (letter == 'm' || letter == 'M') {
        options->missing = (InputList){MARKS, letter == 'm' ? 2 : 3};
    }
    if (letter == 'b') {
        *shape = INPUT_MANY_SERIES;
    }
    if (letter >= 'J' && letter <= 'L') {
        left->reservations /= (size_t)(letter - 'J' + 2) * (size_t)(letter - 'J' + 2);
    }
    options->skip_lines += letter == 's';
    set_picking_option(letter, options);
    set_time_option(letter, options);
}

static void check_problem(const Problem *problem) {
    REQUIRE(problem->status >= 400 && problem->code && problem->detail[0]);
    for (size_t i = 0; i < problem->candidate_count; i++) {
        REQUIRE(fuzz_is_utf8(problem->candidates[i], strlen(problem->candidates[i])));
    }
    for (size_t i = 0; i < problem->choice_count; i++) {
        const ProblemChoice *choice = &problem->choices[i];
        REQUIRE(fuzz_is_utf8(choice->name, strlen(choice->name)));
        REQUIRE(strchr(choice->options, '=') && !strpbrk(choice->options, " \"#+?"));
    }
}

static void check_times(const InputSeries *series) {
    size_t n = series->data.n;
    size_t indices[] = {0, n - 1, n + series->trimmed_end, n + ARF_MAX_HORIZON};
    for (size_t i = 0; i < 4; i++) {
        char text[INPUT_TIME_SIZE];
        InputTimeForm form = input_time(series, indices[i], text);
        REQUIRE((form == INPUT_NO_TIME) == (series->times == NULL));
        REQUIRE(strspn(text, form == INPUT_TIME_TEXT ? "0123456789-:.TZQ/" : "0123456789-+.e") ==
                strlen(text));
    }
}

/* Unless an option or the calendar joins or drops rows, each is a step or is said to be left out.
 */
static void check_row_count(const InputSeries *series, const InputFacts *facts,
                            const InputOptions *options, bool alone) {
    size_t steps = series->trimmed_start + series->data.n + series->trimmed_end;
    bool two_grids = facts->clock_changes || (facts->inserted_rows && !alone);
    if (strcmp(facts->format, "table") != 0 || facts->by.count || facts->aggregate ||
        options->from || options->to || two_grids ||
        (facts->time_column && strcmp(facts->time_column, "step") == 0)) {
        return;
    }
    size_t passed = 0;
    for (size_t i = 0; i < facts->passed_over_count; i++) {
        passed += strcmp(facts->passed_over[i].kind, "row") == 0 ? facts->passed_over[i].count : 0;
    }
    size_t rows = facts->rows + facts->inserted_rows;
    REQUIRE(steps <= rows && steps + passed >= rows);
}

static void check_series(const InputSeries *series) {
    const ArfSeries *data = &series->data;
    REQUIRE(data->n > 0 && !isnan(data->values[0]) && !isnan(data->values[data->n - 1]));
    size_t missing = 0;
    for (size_t t = 0; t < data->n; t++) {
        REQUIRE(!isinf(data->values[t]));
        missing += isnan(data->values[t]) != 0;
        for (size_t i = 0; i < data->regressor_count; i++) {
            REQUIRE(isfinite(data->regressors[i][t]));
        }
    }
    REQUIRE(missing == series->missing);
    for (size_t i = 0; i < series->warning_count; i++) {
        REQUIRE(series->warnings[i].message[0]);
    }
    check_times(series);
}

static void check_dataset(const Dataset *dataset, InputShape shape, const InputOptions *options) {
    REQUIRE(shape == INPUT_MANY_SERIES ? dataset->series_count > 0 : dataset->series_count == 1);
    for (size_t i = 0; i < dataset->series_count; i++) {
        const InputSeries *series = &dataset->series[i];
        REQUIRE(series->name ? fuzz_is_utf8(series->name, strlen(series->name))
                             : shape == INPUT_ONE_SERIES);
        if (series->problem) {
            check_problem(series->problem);
        } else {
            check_series(series);
            check_row_count(series, &dataset->facts, options, dataset->series_count == 1);
        }
    }
}

Span fuzz_take_line(Span *text) {
    const char *end = span_find(*text, span_of("\n"));
    Span line = {text->start, end ? end : text->end};
    text->start = end ? end + 1 : text->end;
    return line;
}

void fuzz_read(Span letters, const char *content_type, Span body) {
    InputOptions options = {0};
    InputShape shape = INPUT_ONE_SERIES;
    Allowance left = {.polls = 1000, .reservations = 1000, .bytes = 64 << 20};
    for (const char *at = letters.start; at < letters.end; at++) {
        set_option(*at, &options, &shape, &left);
    }
    ApiHost host = fuzz_host(&left);
    ApiRequest request = {.content_type = content_type,
                          .body = fuzz_copy(body.start, span_size(body)),
                          .body_size = span_size(body)};
    Input *input = NULL;
    Problem problem = {0};
    const Dataset *dataset = input_open(&request, &host, shape, &input, &problem)
                                 ? input_read(input, &options, &problem)
                                 : NULL;
    if (dataset) {
        check_dataset(dataset, shape, &options);
    } else {
        check_problem(&problem);
    }
    input_close(input);
    free(request.body);
}
