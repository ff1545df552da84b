/* The merged cells of a sheet. Only the first of a range has the value, which holds for them all.
 */
#ifndef API_INPUT_UNPACK_MERGES_H
#define API_INPUT_UNPACK_MERGES_H

#include "api/input/reader.h"

enum { LAST_ROW = 1 << 20, LAST_COLUMN = 1 << 14 };

typedef struct {
    size_t row, column; /* From 1. */
} Address;

typedef struct {
    Address first, last;
    const char *text; /* Once its first cell has been read. */
} Merge;

typedef struct {
    Merge *items;
    size_t count, capacity;
    size_t next;        /* The first that a pass over the cells has not reached. */
    const Merge **over; /* For each column, the latest that covers it. */
    size_t first_column, last_column;
} Merges;

/* Takes an address such as "B12" off the text. What it lacks is 0. */
Address address_take(const char **text);

/* From a reference such as "A2:A13". One that is no range is passed over. */
bool merges_add(Reader *reader, Merges *merges, const char *reference);

/* Starts a pass over the cells, which lie between these columns. */
bool merges_start(Reader *reader, Merges *merges, size_t first_column, size_t last_column);

/* Call for each cell that has a value, in order. */
bool merges_note(Reader *reader, Merges *merges, Address cell, Span text);

/* What holds for a cell that has no value, after those before it were noted; or NULL. */
const char *merges_text(const Merges *merges, Address cell);

#endif
