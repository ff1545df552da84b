/* Formats of text that look like tables, and would be misread as such. */
#ifndef API_INPUT_PARSE_TABLE_FORMATS_H
#define API_INPUT_PARSE_TABLE_FORMATS_H

#include "api/input/parse/table/split.h"
#include "api/input/reader.h"

/* False, with a problem that names the format, if the text is in one. */
bool formats_check(Reader *reader, Cursor text);

#endif
