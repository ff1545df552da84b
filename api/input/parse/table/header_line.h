/* How well a line above the data would serve as the header. These overwrite the shape's row. */
#ifndef API_INPUT_PARSE_TABLE_HEADER_LINE_H
#define API_INPUT_PARSE_TABLE_HEADER_LINE_H

#include "api/input/parse/table/shape.h"

enum { FEWEST_PERIODS = 4 }; /* In the header of a wide table. */

typedef struct {
    Cursor line;
    size_t shift; /* 1 where the names start over the second column. */
    size_t merit; /* 0 where the line cannot be the header. */
} HeaderLine;

HeaderLine header_line_at(Shape *shape, Cursor line, bool comment);

/* Where the first column is the time, looks through all the lines above for a better header than a
 * banner or a line of properties. */
HeaderLine header_line_further_up(Shape *shape, HeaderLine nearest);

/* Whether it has titles or codes for the series. If so, it is left in the shape's row. */
bool header_line_names_series(Shape *shape, HeaderLine line);

#endif
