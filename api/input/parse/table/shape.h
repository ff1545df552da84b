/* What a table's rows look like, and so which lines are rows: not its titles, header or notes. */
#ifndef API_INPUT_PARSE_TABLE_SHAPE_H
#define API_INPUT_PARSE_TABLE_SHAPE_H

#include "api/input/frame/cell.h"
#include "api/input/parse/table/split.h"

enum { HEADER_LINES = 3, MOST_LINES_ABOVE = 24 };

/* Lines above the data, top down. */
typedef struct {
    Cursor lines[MOST_LINES_ABOVE];
    size_t count;
} Lines;

typedef struct {
    Reader *reader;
    Row row;           /* Room for any one row. */
    size_t count;      /* Of fields in most rows. */
    size_t used;       /* The same, without those at the end that are always empty. */
    Content *contents; /* What each of the `count` columns mostly holds. */
    bool *annotated; /* Its numbers may have a suffix, a flag or a limit, or its times be ranges. In
                        others, 3M is a name and 2010-01 to 2020-12 a title. */
    Cursor data;     /* From the first row to the end of the last. */
    Lines headers, comments; /* The last few, with no empty line among them. */
    Lines above;             /* All but the comments, as far as there is room. */
    Cursor header;           /* The line that the names are from, if it is one of those. */
    bool has_fractions;      /* Some of its numbers are not whole. */
    size_t passed_rows;      /* Between the header and the data. */
} Shape;

bool shape_find(Reader *reader, Cursor text, Shape *shape);

/* Says that the text has a header alone, or no rows of numbers. Returns false. */
bool shape_refuse_text(Reader *reader, Cursor text);

/* Says that the lines from this one to the end are left out. */
void shape_warn_of_footer(Reader *reader, Span line);

/* Splits the row at the cursor into the shape's own. */
void shape_split_at(Shape *shape, Cursor cursor);

/* A field's number, with a decimal point. False, and NaN, if it has none. */
bool row_number(const Row *row, size_t index, double *number);

/* Whether most of a column's cells are numbers or times. */
bool shape_is_typed(const Shape *shape, size_t column);

#endif
