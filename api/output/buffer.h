/* A growing run of bytes. A zeroed Buffer is empty. After an allocation fails, `failed` stays set
 * and writes do nothing, so a writer checks once, at the end. */
#ifndef API_OUTPUT_BUFFER_H
#define API_OUTPUT_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    char *bytes;
    size_t size, capacity;
    bool failed;
} Buffer;

/* Where `size` more bytes may be written, or NULL. The caller adds what it wrote to `size`. */
char *buffer_room(Buffer *buffer, size_t size);

void buffer_bytes(Buffer *buffer, const char *bytes, size_t size);
void buffer_char(Buffer *buffer, char byte);
void buffer_text(Buffer *buffer, const char *text);
void buffer_printf(Buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* In the shortest form that reads back exactly. `value` is finite. */
void buffer_number(Buffer *buffer, double value);
void buffer_count(Buffer *buffer, uint64_t value);

/* The contents with a NUL after them, until the next write. Empty after a failure. */
const char *buffer_string(Buffer *buffer);

/* Appends `part`, or its failure, and frees it. */
void buffer_move(Buffer *buffer, Buffer *part);

void buffer_free(Buffer *buffer);

#endif
