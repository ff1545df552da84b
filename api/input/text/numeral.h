/* Numbers and missing values as people and spreadsheets spell them. */
#ifndef API_INPUT_TEXT_NUMERAL_H
#define API_INPUT_TEXT_NUMERAL_H

#include "api/input/text/span.h"

/* The value of a trimmed cell under either decimal mark; NaN where it is no number that way. */
typedef struct {
    double by_point, by_comma;
} Numeral;

/* False if the cell is a number under neither mark. */
bool numeral_read(Span text, Numeral *numeral);

/* Whether the cell is empty, or one of the usual spellings of a missing value. */
bool numeral_is_missing(Span text);

#endif
