/* What the sheets of an Excel workbook share (ECMA-376, SpreadsheetML). */
#ifndef API_INPUT_UNPACK_WORKBOOK_H
#define API_INPUT_UNPACK_WORKBOOK_H

#include <stdint.h>

#include "api/input/unpack/zip.h"

/* How a style shows a number. */
typedef enum { SHOWS_NUMBER, SHOWS_DATE, SHOWS_CLOCK } NumberKind;

typedef struct {
    NumberKind kind;
    bool fine; /* To a fraction of a second. */
} Style;

typedef struct {
    const char *name;
    const char *relation;
    const char *path; /* In the archive; NULL if the workbook does not say. */
    bool hidden;
} Sheet;

typedef struct {
    Archive *archive;
    Sheet *sheets;
    size_t sheet_count;
    Style *styles;
    size_t style_count;
    const char **strings;
    size_t string_count;
    bool from_1904;    /* Its days count from then, and not from 1900. */
    bool true_1900;    /* Its program knows that 1900 had no leap day. */
    bool uncalculated; /* It asks for its formulas to be calculated when it is opened. */
} Workbook;

/* An archive that is no workbook gives one with no sheets. */
bool workbook_open(Archive *archive, Workbook *workbook);

/* The text of a string item so far. Phonetic guides are left out, and so is the end of a long one.
 */
typedef struct {
    char bytes[1024];
    size_t size;
    bool open, phonetic, full;
} ItemText;

/* Follows the start or the end of an element. The text of <t> and <v> counts. */
void item_follow(ItemText *item, const char *name, bool starts);
void item_add(ItemText *item, Span text);

/* The whole text, with a NUL after it and its escapes such as _x000D_ undone. It lasts until the
 * next is added. */
Span item_finish(ItemText *item);

#endif
