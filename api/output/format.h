/* The forms of a reply, and choosing one from the headers Accept and Accept-Encoding. */
#ifndef API_OUTPUT_FORMAT_H
#define API_OUTPUT_FORMAT_H

#include <stdbool.h>

typedef enum { FORMAT_JSON, FORMAT_TEXT, FORMAT_CSV, FORMAT_NDJSON } Format;

const char *format_content_type(Format format);

/* The client's favourite, or JSON if it names none that the route has. `accept` may be NULL. */
Format format_negotiate(const char *accept, bool streams);

/* `accept_encoding` may be NULL. */
bool format_prefers_gzip(const char *accept_encoding);

#endif
