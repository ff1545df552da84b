/* Rows and columns: the one kind of table that every format and layout is read as.
 *
 * A frame stores no cells. Its source goes over the body again for each pass: one to survey the
 * columns, one for the times, and one for the values of the columns that were chosen. So a large
 * table's unused columns cost no memory, and a frame can be a view of another. Where there are few
 * enough cells the survey keeps what it parsed, which mostly spares the later passes. */
#ifndef API_INPUT_FRAME_FRAME_H
#define API_INPUT_FRAME_FRAME_H

#include "api/input/frame/survey.h"

/* What a column tells of a row's time. */
typedef enum {
    PART_NONE,
    PART_WHOLE,
    PART_YEAR,
    PART_QUARTER,
    PART_MONTH,
    PART_DAY_OF_YEAR,
    PART_DAY,
    PART_WEEK,
    PART_CLOCK,
    PART_HOUR,
    PART_MINUTE,
    PART_SECOND
} TimePart;

enum { COLUMN_ALIASES = 4 };

typedef enum { USE_NONE, USE_SERIES, USE_REGRESSOR } Use;

/* What a user should know of the cells of one series. */
typedef struct {
    char marks[2][CELL_MARK_SIZE]; /* The first two different marks of a missing value. */
    size_t censored;
    char first_censored[CELL_MARK_SIZE];
} Oddities;

typedef struct {
    const char *name;                    /* Its number, if the body gives it none. */
    const char *aliases[COLUMN_ALIASES]; /* From other lines of the header, best first, or NULL. */
    bool named;
    bool label;  /* It tells series apart, and is none itself. */
    bool nested; /* A member of an object inside a JSON record. */
    Survey survey;
    double *parsed;    /* What survey_add gave for each row, or NULL. */
    InputDecimal mark; /* INPUT_DECIMAL_AUTO where the numbers leave it in doubt. */
    bool mark_assumed; /* From the delimiter alone. */
    bool candidate;    /* It could be a series. */
    Use use;
    TimePart part;            /* A regressor may be the time as well. */
    double *values;           /* In the order of the body. */
    const Problem **problems; /* NULL, or for each of its series a problem or NULL. */
    Oddities *oddities;       /* NULL, or one for each of its series. */
} Column;

typedef struct Record Record;

/* One row, which lasts only for its visit. */
struct Record {
    const Cell *cells; /* In any order. A cell that is absent is not there. */
    size_t count;
    size_t index;
    size_t line;          /* In a table. */
    const char *key;      /* In JSON that keys its rows. */
    const Record *source; /* In a view: the row of the other frame. */
};

typedef struct Frame Frame;

/* Returns false, with the problem set, to end the pass. */
typedef bool (*RecordVisitor)(void *context, const Record *record);

struct Frame {
    Reader *reader;
    Column *columns;
    size_t width;
    size_t rows;      /* Known once it is surveyed. */
    size_t most_rows; /* A bound that is known before, or 0. */
    bool surveyed;
    bool headed;             /* A column without a name is one that the header left blank. */
    bool lone;               /* One column, which is the series whatever it looks like. */
    bool pointed;            /* Its numbers have a decimal point, however they look. */
    bool labelled;           /* A column's name and values suggest that it tells series apart. */
    bool padded;             /* Missing values at the end only fill out its shorter series. */
    bool filtered;           /* It holds only some rows of the body. */
    Column *key;             /* The column that the layout suggests as the time, or NULL. */
    Column *time;            /* In a view of a wide table: the column that is the time. */
    InputDelimiter split_by; /* INPUT_DELIMITER_AUTO for JSON. */

    void *source;
    bool (*scan)(const Frame *frame, RecordVisitor visit, void *context);
    /* Adds a cell's place to the reader's problem. */
    void (*locate)(const Frame *frame, const Record *record, size_t column);
    /* The JSON pointer to a column, or NULL if memory fails. A table has no such function. */
    const char *(*pointer)(const Frame *frame, size_t column);
};

/* An empty cell where the row has none. */
Cell record_cell(const Record *record, size_t column);

bool frame_allocate_columns(Frame *frame, size_t width);

/* Numbers the columns that have no name. */
bool frame_name_columns(Frame *frame);

static inline size_t frame_index_of(const Frame *frame, const Column *column) {
    return (size_t)(column - frame->columns);
}

/* Counts the rows, surveys the columns, and settles their decimal marks; once only. */
bool frame_survey(Frame *frame);

/* Adds a place to the reader's problem, and returns false. */
bool frame_fail_at(const Frame *frame, size_t row, const Column *column);

/* The number in a cell, under its column's decimal mark. */
bool frame_number(const Frame *frame, const Record *record, const Cell *cell, Numeral numeral,
                  double *number);

/* Says that a cell is not `wanted`, such as "a number", and gives the cure. */
bool frame_refuse_cell(const Frame *frame, const Record *record, const Cell *cell,
                       const char *wanted, const char *cure);

#endif
