/* Numbers as text: the shortest decimal that reads back as the same double. */
#ifndef API_OUTPUT_NUMBER_H
#define API_OUTPUT_NUMBER_H

#include <stddef.h>
#include <stdint.h>

/* The room that `out` needs. No number is longer than 24 characters. */
enum { NUMBER_ROOM = 32 };

/* Call once, before any thread starts. */
void number_initialize(void);

/* Each writes a JSON number with no NUL after it, and returns its length. `value` is finite. */
size_t number_format(double value, char *out);
size_t number_format_count(uint64_t value, char *out);

#endif
