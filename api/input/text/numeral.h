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

/* The same for a number with a suffix that scales it, as 412.5K. */
bool numeral_read_scaled(Span text, Numeral *numeral);

/* The same for a value beyond a limit: "<1" is half the limit, and ">100" the limit itself. */
bool numeral_read_censored(Span text, Numeral *numeral);

/* Takes off a mark that publishers set after a value, as in "4.4 p", "12.3*" or "7 (e)". */
bool numeral_take_flag(Span *text);

/* Whether a whole cell is such a mark. */
bool numeral_is_flag(Span text);

/* As Inf, +Inf or -Infinity. */
bool numeral_is_infinite(Span text);

/* Whether the cell is empty, or one of the usual spellings of a missing value. */
bool numeral_is_missing(Span text);

#endif
