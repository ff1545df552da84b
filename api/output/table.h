/* Rows of cells, as CSV or lined up for a terminal. The first row is the header. */
#ifndef API_OUTPUT_TABLE_H
#define API_OUTPUT_TABLE_H

#include "api/output/buffer.h"

/* Start with (Table){.csv = ...}. Rows written to separate tables may be joined by buffer_move. */
typedef struct {
    bool csv;
    bool in_row;
    Buffer cells;
} Table;

/* NULL is an empty cell. */
void table_text(Table *table, const char *text);

/* A text that was built in parts. Frees `text`. */
void table_take(Table *table, Buffer *text);

/* One cell for each of the space-separated words. */
void table_words(Table *table, const char *words);

/* Exact in CSV, and rounded for a terminal. NaN is undefined. */
void table_number(Table *table, double value);
void table_p_value(Table *table, double value);

/* Never rounded. */
void table_exact(Table *table, double value);
void table_count(Table *table, size_t value);
void table_digits(Table *table, const char *number);

void table_end_row(Table *table);

/* Appends the table to `out`, for a terminal after an empty line, and frees it. */
void table_finish(Table *table, Buffer *out);

#endif
