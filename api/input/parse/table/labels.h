/* Statistical offices head a table with a line for each thing that they know of its series, and say
 * in the first cell which it is: "Title", "CDID", "Unit", "Next release". */
#ifndef API_INPUT_PARSE_TABLE_LABELS_H
#define API_INPUT_PARSE_TABLE_LABELS_H

#include "api/input/text/span.h"

typedef enum {
    LABEL_OF_PROPERTIES, /* Units, dates of release, codes of transformations. */
    LABEL_UNKNOWN,
    LABEL_OF_NAMES /* Titles or codes. */
} LineLabel;

LineLabel line_label(Span first_cell);

#endif
