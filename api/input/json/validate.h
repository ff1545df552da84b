/* The strict check (RFC 8259) that all JSON passes before anything reads it. */
#ifndef API_INPUT_JSON_VALIDATE_H
#define API_INPUT_JSON_VALIDATE_H

#include "api/input/reader.h"

enum { JSON_MAX_DEPTH = 16 };

/* Also refuses repeated keys, invalid UTF-8, \u0000 and deep nesting. A NUL must follow the text.
 */
bool json_validate(Reader *reader, Span text);

#endif
