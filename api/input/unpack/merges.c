#include "api/input/unpack/merges.h"

#include <stdlib.h>

Address address_take(const char **text) {
    Address address = {0};
    for (; is_letter(**text) && address.column <= LAST_COLUMN; ++*text) {
        address.column = 26 * address.column + (size_t)(to_lower(**text) - 'a' + 1);
    }
    for (; is_digit(**text) && address.row <= LAST_ROW; ++*text) {
        address.row = 10 * address.row + (size_t)(**text - '0');
    }
    return address;
}

bool merges_add(Reader *reader, Merges *merges, const char *reference) {
    Merge merge = {.first = address_take(&reference)};
    if (*reference++ != ':') {
        return true;
    }
    merge.last = address_take(&reference);
    Merge *items =
        reader_grow(reader, merges->items, merges->count, &merges->capacity, sizeof merge);
    if (!items) {
        return false;
    }
    items[merges->count++] = merge;
    merges->items = items;
    return true;
}

static int compare_addresses(Address a, Address b) {
    if (a.row != b.row) {
        return a.row < b.row ? -1 : 1;
    }
    return (a.column > b.column) - (a.column < b.column);
}

static int compare_merges(const void *first, const void *second) {
    return compare_addresses(((const Merge *)first)->first, ((const Merge *)second)->first);
}

bool merges_start(Reader *reader, Merges *merges, size_t first_column, size_t last_column) {
    if (merges->count == 0) {
        return true;
    }
    qsort(merges->items, merges->count, sizeof *merges->items, compare_merges);
    reader_release(merges->over);
    merges->next = 0;
    merges->first_column = first_column;
    merges->last_column = last_column;
    merges->over = reader_allocate(reader, last_column + 1, sizeof(const Merge *));
    return merges->over && reader_tick(reader, merges->count);
}

bool merges_note(Reader *reader, Merges *merges, Address cell, Span text) {
    if (!merges->over) {
        return true;
    }
    while (merges->next < merges->count &&
           compare_addresses(merges->items[merges->next].first, cell) < 0) {
        merges->next++;
    }
    Merge *merge = merges->items + merges->next;
    if (merges->next == merges->count || compare_addresses(merge->first, cell) != 0) {
        return true;
    }
    if (!merge->text && !(merge->text = reader_copy(reader, text))) {
        return false;
    }
    /* What runs across from the first column is a title or a note, and not a name for each. */
    size_t last = cell.column == merges->first_column ? cell.column : merge->last.column;
    for (size_t column = cell.column; column <= last && column <= merges->last_column &&
                                      !merges_text(merges, (Address){cell.row, column});
         column++) {
        merges->over[column] = merge;
    }
    return true;
}

const char *merges_text(const Merges *merges, Address cell) {
    const Merge *merge = merges->over ? merges->over[cell.column] : NULL;
    return merge && cell.row <= merge->last.row ? merge->text : NULL;
}
