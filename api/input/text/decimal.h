/* Decimal digits to the nearest double, several times as fast as strtod. */
#ifndef API_INPUT_TEXT_DECIMAL_H
#define API_INPUT_TEXT_DECIMAL_H

#include "api/input/text/span.h"

/* Reads a number such as "-1.5e3", "+.5" or "7." from the start of the text, and returns its end,
 * or NULL if there is none. A number too large for a double gives an infinity. The text must lie
 * in a string that ends with NUL, and no digit or exponent may follow it. */
const char *decimal_parse(Span text, double *value);

/* The end of the run of digits that starts the text. */
const char *decimal_skip_digits(Span text);

#endif
