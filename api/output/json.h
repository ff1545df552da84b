/* Writing JSON straight into a buffer. `key` is NULL for an array's item or the top value. Commas
 * follow from the last byte written, so there is no state beside the buffer. */
#ifndef API_OUTPUT_JSON_H
#define API_OUTPUT_JSON_H

#include "api/output/buffer.h"

/* Starts a value, for a caller that writes the value itself. */
void emit_key(Buffer *out, const char *key);

void emit_object(Buffer *out, const char *key);
void emit_object_end(Buffer *out);
void emit_array(Buffer *out, const char *key);
void emit_array_end(Buffer *out);

void emit_null(Buffer *out, const char *key);
void emit_bool(Buffer *out, const char *key, bool value);
void emit_count(Buffer *out, const char *key, uint64_t value);

/* NULL text, and a number that is not finite, are null. */
void emit_string(Buffer *out, const char *key, const char *text);
void emit_number(Buffer *out, const char *key, double value);
void emit_numbers(Buffer *out, const char *key, const double *values, size_t count);

/* A string that was built in parts. Frees `text`. */
void emit_take(Buffer *out, const char *key, Buffer *text);

/* [lower, upper], or null unless both are finite. */
void emit_interval(Buffer *out, const char *key, double lower, double upper);

#endif
