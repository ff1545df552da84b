/* What a table's rows look like, and so which lines are rows: not its titles, header or notes. */
#ifndef API_INPUT_TABLE_SHAPE_H
#define API_INPUT_TABLE_SHAPE_H

#include "api/input/frame/cell.h"
#include "api/input/table/split.h"

enum { HEADER_LINES = 3 };

/* The lines just above the data, top down. */
typedef struct {
    Cursor lines[HEADER_LINES];
    size_t count;
} Lines;

typedef struct {
    Reader *reader;
    Row row;           /* Room for any one row. */
    size_t count;      /* Of fields in most rows. */
    size_t used;       /* The same, without those at the end that are always empty. */
    Content *contents; /* What each of the `count` columns mostly holds. */
    Cursor data;       /* From the first row to the end of the last. */
    Lines headers, comments;
} Shape;

bool shape_find(Reader *reader, Cursor text, Shape *shape);

/* Says that the text has no rows of numbers. Returns false. */
bool shape_refuse_text(Reader *reader, Cursor text);

/* Whether most of a column's cells are numbers or times. */
bool shape_is_typed(const Shape *shape, size_t column);

#endif
