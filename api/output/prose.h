/* Sentences and rounded numbers, for people. */
#ifndef API_OUTPUT_PROSE_H
#define API_OUTPUT_PROSE_H

#include "api/output/buffer.h"

void prose_number(Buffer *out, double value);
void prose_p_value(Buffer *out, double value);

/* "1 row", "2 rows". `noun` takes a plain s. */
void prose_count(Buffer *out, size_t count, const char *noun);

/* What stands before item `index` in "a, b and c". */
const char *prose_joint(size_t index, size_t count, const char *last);

/* Escapes `words` for a terminal, wraps them at 80 columns and ends the line. Frees `words`. */
void prose_paragraph(Buffer *out, Buffer *words);

/* Leaves an empty line, unless nothing has been written yet. */
void prose_break(Buffer *out);

/* Appends `section` after such a line, unless it is empty, and frees it. */
void prose_section(Buffer *out, Buffer *section);

#endif
