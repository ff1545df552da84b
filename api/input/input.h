/* From a request body's bytes to data, in two steps, because options may stand in the body:
 * input_open finds the options, and input_read reads the data as they direct.
 *
 * All that these functions return, a problem's choices included, lives until input_close.
 * Names are valid UTF-8 without NULs, but are otherwise the user's own text. */
#ifndef API_INPUT_INPUT_H
#define API_INPUT_INPUT_H

#include <cjson/cJSON.h>

#include "api/api.h"
#include "api/problem.h"
#include "core/model/settings.h"

typedef struct Input Input;
typedef struct Timeline Timeline;

typedef enum {
    INPUT_NO_SERIES, /* The body is empty, or holds only options. */
    INPUT_ONE_SERIES,
    INPUT_MANY_SERIES
} InputShape;

typedef struct {
    const char *const *items;
    size_t count;
} InputList;

/* In each enum, 0 is "auto". The comments give the words that the options take. */
typedef enum { INPUT_DECIMAL_AUTO, INPUT_POINT, INPUT_COMMA } InputDecimal; /* point, comma */
typedef enum { INPUT_ORDER_AUTO, INPUT_DMY, INPUT_MDY, INPUT_YMD } InputDateOrder; /* dmy, ... */
typedef enum { INPUT_HEADER_AUTO, INPUT_HEADER, INPUT_NO_HEADER } InputHeader;     /* true, false */
typedef enum {
    INPUT_DELIMITER_AUTO,
    INPUT_BY_COMMA,     /* comma */
    INPUT_BY_SEMICOLON, /* semicolon */
    INPUT_BY_TAB,       /* tab */
    INPUT_BY_SPACE,     /* space */
    INPUT_BY_PIPE,      /* pipe */
    INPUT_BY_NOTHING    /* none: one value on each line */
} InputDelimiter;

typedef enum {
    INPUT_AGGREGATE_NONE, /* The option is not given; it has no word for that. */
    INPUT_MEAN,
    INPUT_SUM,
    INPUT_COUNT,
    INPUT_FIRST,
    INPUT_LAST,
    INPUT_MIN,
    INPUT_MAX
} InputAggregate;
typedef enum {
    INPUT_GRID_AUTO,
    INPUT_CALENDAR_GRID,
    INPUT_ROW_GRID
} InputGrid; /* calendar, rows */

/* Keeps the rows that have this value. Several for one column are alternatives. */
typedef struct {
    const char *column, *value;
} InputCondition;

enum { INPUT_MAX_CONDITIONS = 200 };

typedef struct {
    InputCondition *items;
    size_t count;
} InputConditions;

/* All zeros is the default. Each field has the name of its option. A column is given by its name,
 * or by its number from 1 in digits. input_read refuses an option that the data has no use for. */
typedef struct {
    const char *column;
    InputList columns, regressor_columns;
    const char *time_column; /* "none" takes the rows as they stand. */
    InputConditions where;
    InputList by;      /* "none" never splits a table. */
    const char *path;  /* A JSON pointer. */
    const char *sheet; /* Of a workbook, or a file in an archive. */
    InputList missing; /* Numbers or words that mark a missing value, as text. */
    InputDecimal decimal;
    InputDateOrder date_order;
    InputDelimiter delimiter;
    InputHeader header;
    size_t skip_lines; /* Lines to pass over at the top of a table. */
    const char *resample;
    InputAggregate aggregate;
    const char *from, *to;
    InputGrid grid;
    bool refuses_gaps;               /* The method cannot take missing values. */
    double periods[ARF_MAX_PERIODS]; /* From season.period, with 0 after the last. */
    /* From the query string or a form, where the body is a table: {"name": [numbers]}. */
    const cJSON *future_regressors;
    const cJSON *events; /* {"name": [dates]} */
    size_t horizon;      /* Events get values for this many steps after the last row. */
} InputOptions;

typedef struct {
    const char *code; /* A string literal. */
    const char *message;
} InputWarning;

typedef struct {
    const char *name, *value;
} InputLabel;

typedef struct {
    const InputLabel *items;
    size_t count;
} InputLabels;

/* Where a forecast starts, and the regressors from there on. The route fills it in. */
typedef struct {
    size_t skip;      /* Rows after the last value that the forecast passes over. */
    size_t row_count; /* Last rows that were taken as future values of the regressors. */
    const double *const *regressors; /* For the steps that no held-out row covers. */
} InputAhead;

typedef struct {
    const char *name;       /* NULL for a lone series that has none. */
    const char *pointer;    /* Where it stands in a JSON body, as "/series/a"; otherwise "". */
    InputLabels labels;     /* Those of a result of Prometheus. */
    const Problem *problem; /* Only with INPUT_MANY_SERIES. If set, the rest is zero. */
    /* With the gaps at both ends trimmed. Each regressor has n + trimmed_end values, which in the
     * trimmed rows may be NaN. */
    ArfSeries data;
    size_t event_count; /* The last regressors. They go on for the horizon after the last row. */
    InputAhead future;
    size_t trimmed_start, trimmed_end;
    size_t missing;               /* Gaps left inside. */
    const Timeline *times;        /* NULL if the rows have no times. */
    const InputWarning *warnings; /* Those of the dataset's that concern it, in its own words. */
    size_t warning_count;
} InputSeries;

typedef struct {
    const char *name;
    const double *values; /* All finite. */
    size_t count;
} InputFuture;

/* Something in the body that was not read as data. */
typedef struct {
    const char *kind; /* As openapi.yaml lists them: "title", "notes" and so on. */
    size_t count;     /* Of lines, columns or flags. */
    size_t line;      /* Of the first, or 0. */
    char text[80];    /* The start of the first. It may be cut inside a character. */
} InputOmission;

enum { INPUT_MAX_OMISSIONS = 10 };

/* What was read, for the reply's `input` object. A text that does not apply is NULL. */
typedef struct {
    const char *format;  /* "json" or "table" */
    const char *packing; /* "gzip", "zip" or "xlsx" */
    const char *sheet, *path;
    const char *shape; /* "long", "wide", "years_by_months" or "years_by_quarters" */
    InputList by;      /* The columns that told the series apart. */
    /* For JSON: "array", "pairs", "records", "columns", "pandas" or "prometheus". */
    const char *layout;
    const char *encoding;   /* "utf-8", "utf-16", "utf-32" or "windows-1252" */
    const char *delimiter;  /* For a table, as the option spells it. */
    const char *decimal;    /* For a table, as the option spells it. */
    const char *date_order; /* As the option spells it, where dates did not start with the year. */
    bool header;            /* For a table. */
    size_t rows;            /* Rows of data in the body; of the longest series if they differ. */
    size_t skipped_lines;   /* Titles, comments, empty rows and footnotes. */
    size_t inserted_rows;   /* Skipped steps in time, which became missing values. */
    bool reversed;          /* The body had the newest row first. */
    bool sorted;
    size_t clock_changes;
    InputOmission passed_over[INPUT_MAX_OMISSIONS];
    size_t passed_over_count;
    const char *time_column;
    const char *aggregate;     /* As the option spells it, where rows were joined. */
    const char *time_step;     /* "1 month", "5 minutes", "1 trading day", "irregular" */
    InputList numeric_columns; /* Those that could be a series. */
    InputList label_names;     /* Of all the series' labels, in the order in which they come. */
} InputFacts;

typedef struct {
    const InputSeries *series; /* Exactly one with INPUT_ONE_SERIES. */
    size_t series_count;
    bool has_future;           /* future_regressors was given. */
    const InputFuture *future; /* In the order given, and not matched to the regressors. */
    size_t future_count;
    const InputWarning *warnings;
    size_t warning_count;
    InputFacts facts;
} Dataset;

/* How much a member of a JSON body looks like an option, and not like part of a document. */
typedef enum {
    LIKE_NO_OPTION,
    LIKE_COMMON_OPTION, /* One such as `from`, which documents often have too. */
    LIKE_MISSPELT_OPTION,
    LIKE_OPTION
} OptionLikeness;

/* Tells the readers how to judge that. Call once, before any thread starts. */
void input_initialize(OptionLikeness (*likeness_of)(const char *name));

/* Sets *input even when it fails, so close it in either case. The request, the host and the body
 * must outlive it, and the body is overwritten. */
bool input_open(const ApiRequest *request, const ApiHost *host, InputShape shape, Input **input,
                Problem *problem);

/* The members of a JSON body, or NULL if it has none. Unless the shape is INPUT_NO_SERIES, they
 * leave out series, regressors and future_regressors. No key is repeated, every number is finite,
 * and every string is valid UTF-8 without NULs. */
const cJSON *input_members(const Input *input);

/* The fields of an upload other than its file. They are options, spelled as in a query string. */
const ApiArgument *input_fields(const Input *input, size_t *count);

/* Call at most once, and not with INPUT_NO_SERIES. NULL on failure. */
const Dataset *input_read(Input *input, const InputOptions *options, Problem *problem);

void input_close(Input *input);

enum { INPUT_TIME_SIZE = 40 };

typedef enum {
    INPUT_NO_TIME,
    INPUT_TIME_TEXT,  /* ISO 8601, "2024-Q1" or "2023/24". It needs no escaping. */
    INPUT_TIME_NUMBER /* A year or a counter, spelled as a JSON number. */
} InputTimeForm;

/* Writes the time of series->data.values[index]. The index may pass the end: step h of a forecast,
 * from 0, is at n + future.skip + h. The form is the same for every index. Safe on any thread. */
InputTimeForm input_time(const InputSeries *series, size_t index, char text[INPUT_TIME_SIZE]);

#endif
