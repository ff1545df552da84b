/* What every stage of reading shares: the request's memory, its limits, and its warnings. */
#ifndef API_INPUT_READER_H
#define API_INPUT_READER_H

#include "api/input/input.h"
#include "api/input/text/span.h"

enum {
    READER_MAX_COLUMNS = ARF_MAX_SERIES + 2 * ARF_MAX_REGRESSORS,
    READER_MAX_WARNINGS = 24,
    READER_WARNING_SIZE = 400
};

typedef struct Allocation Allocation;

typedef struct {
    InputWarning items[READER_MAX_WARNINGS];
    char messages[READER_MAX_WARNINGS][READER_WARNING_SIZE];
    size_t count;
} Warnings;

typedef struct {
    const ApiHost *host;
    Problem *problem;
    const InputOptions *options;
    Allocation *allocations;
    size_t work;            /* Since the last poll. */
    size_t values, columns; /* Counted against the limits so far. */
    size_t event_values;    /* Likewise. */
    size_t rescans;         /* Made only to find the place of a problem. */
    size_t empty_line;      /* The first that was passed over between two rows, or 0. */
    InputFacts facts;
    Warnings warnings; /* Of the whole request. */
    /* Those that concern the series that is being read. A stage that reads only some of the series
     * puts the count back when it is done with them. */
    Warnings current;
} Reader;

/* Zeroed memory, reserved with the host and freed with the reader. On failure these set the problem
 * and return NULL. */
void *reader_allocate(Reader *reader, size_t count, size_t size);
char *reader_copy(Reader *reader, Span text);
char *reader_format(Reader *reader, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Makes room for one more item after `count`. The array may move. */
void *reader_grow(Reader *reader, void *items, size_t count, size_t *capacity, size_t size);

/* Frees one allocation early. Takes NULL. */
void reader_release(void *memory);
void reader_free(Reader *reader);

/* An array of NaN. */
double *reader_gaps(Reader *reader, size_t count);

/* Counts values of series and regressors against the request's limit. */
bool reader_count_values(Reader *reader, size_t count);
bool reader_too_many_values(Reader *reader);
bool reader_too_many_series(Reader *reader);
bool reader_too_many_columns(Reader *reader);

/* Counts units of work, each of about one value, and now and then asks the host whether to stop. */
static inline bool reader_tick(Reader *reader, size_t work) {
    reader->work += work;
    if (reader->work < 4096) {
        return true;
    }
    reader->work = 0;
    return problem_poll(reader->problem, reader->host);
}

/* Keeps the first warning of each code. */
void reader_warn(Reader *reader, const char *code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Gives a series a copy of the current warnings. */
bool reader_keep_warnings(Reader *reader, InputSeries *series);

/* Notes something that is not read as data, for the reply's `input`. More of one kind adds to its
 * count. */
void reader_pass_over(Reader *reader, const char *kind, size_t count, size_t line, Span text);

/* Whether the current problem ends the whole request, rather than one series or one attempt. */
bool reader_must_stop(const Reader *reader);

/* Refuses an option that the data have no use for. Returns false. */
bool reader_refuse_option(Reader *reader, const char *option, const char *why);

/* Moves the current problem into a copy, to be one series' own. NULL where the problem is one
 * that ends the whole request. */
const Problem *reader_isolate_problem(Reader *reader);

#endif
