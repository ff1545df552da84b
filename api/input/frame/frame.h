/* Rows and columns, whether they came as a table or as JSON.
 *
 * A frame stores no cells. Its source goes over the body again for each pass: one to survey the
 * columns, one for the times, and one for the values of the columns that were chosen. So columns
 * that nobody asked for cost no memory, and every format gets the same rules. */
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
    PART_CLOCK,
    PART_HOUR,
    PART_MINUTE,
    PART_SECOND
} TimePart;

typedef enum { USE_NONE, USE_SERIES, USE_REGRESSOR } Use;

typedef struct {
    const char *name;  /* Its number, if the body gives it none. */
    const char *alias; /* From another line of the header, or NULL. */
    bool named;
    Survey survey;
    InputDecimal mark; /* INPUT_DECIMAL_AUTO where the numbers leave it in doubt. */
    bool mark_assumed; /* From the delimiter alone. */
    bool candidate;    /* It could be a series. */
    Use use;
    TimePart part; /* A regressor may be the time as well. */
    double *values;
    const Problem *problem; /* A series' own, where there are many. */
} Column;

typedef struct Frame Frame;

/* Returns false, with the problem set, to end the pass. */
typedef bool (*CellVisitor)(void *context, const Cell *cell);

struct Frame {
    Reader *reader;
    Column *columns;
    size_t width, rows;
    bool headed;             /* A column without a name is one that the header left blank. */
    bool lone;               /* One column, which is the series whatever it looks like. */
    Column *key;             /* The column that the layout itself marks as the time, or NULL. */
    InputDelimiter split_by; /* INPUT_DELIMITER_AUTO for JSON. */
    size_t empty_line;       /* The first that was passed over between two rows, or 0. */

    void *source;
    /* Visits each column's cells from the top down. A cell that is absent is not visited. */
    bool (*scan)(const Frame *frame, CellVisitor visit, void *context);
    /* Adds the cell's place to the reader's problem. */
    void (*locate)(const Frame *frame, const Cell *cell);
    /* The JSON pointer to a column, or NULL if memory fails. A table has no such function. */
    const char *(*pointer)(const Frame *frame, const Column *column);
    /* If not NULL, the values of a lone column, read already. */
    double *plain;
};

bool frame_allocate_columns(Frame *frame, size_t width);

/* Surveys the columns, numbers those without a name, and settles their decimal marks. */
bool frame_survey(Frame *frame);

/* These two add a place to the reader's problem, and return false. */
bool frame_fail_in(const Frame *frame, const Cell *cell);
bool frame_fail_at(const Frame *frame, size_t row, const Column *column);

/* The number in a cell, under its column's decimal mark. */
bool frame_number(const Frame *frame, const Cell *cell, Numeral numeral, double *number);

/* Says that a cell is not `wanted`, such as "a number", and gives the cure. */
bool frame_refuse_cell(const Frame *frame, const Cell *cell, const char *wanted, const char *cure);

#endif
