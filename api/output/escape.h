/* A user's text on its way out. Whatever bytes go in, valid UTF-8 comes out, and nothing that a
 * terminal or a spreadsheet would act on. */
#ifndef API_OUTPUT_ESCAPE_H
#define API_OUTPUT_ESCAPE_H

#include "api/output/buffer.h"

/* A JSON string, with its quotes. */
void escape_json(Buffer *out, const char *text);

/* Control characters are spelled out, as \u001b. */
void escape_terminal(Buffer *out, const char *text);

/* One cell: as for a terminal, quoted if need be, and with an apostrophe before a formula. */
void escape_csv(Buffer *out, const char *text);

/* The columns that escaped text takes up in a terminal. */
size_t escape_width(const char *text, size_t size);

#endif
