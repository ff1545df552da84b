/* One cell of a table or one value in JSON data, and what it holds. */
#ifndef API_INPUT_FRAME_CELL_H
#define API_INPUT_FRAME_CELL_H

#include <stdint.h>

#include "api/input/reader.h"
#include "api/input/text/numeral.h"
#include "api/input/time/stamp.h"

typedef enum {
    CELL_TEXT,   /* Also JSON's null, as an empty text. */
    CELL_NUMBER, /* A JSON number, whose point is beyond doubt. */
    CELL_OTHER   /* A JSON boolean, array or object; the text names its type. */
} CellKind;

typedef struct {
    CellKind kind;
    uint32_t column;
    Span text;     /* Trimmed, and without quotes. */
    double number; /* Of CELL_NUMBER. */
} Cell;

/* What stands in a workbook's cell that has a formula and no value. */
#define CELL_UNCALCULATED "a formula that was never calculated"

typedef enum { HOLDS_NOTHING, HOLDS_NUMBER, HOLDS_STAMP, HOLDS_WORDS } Content;

typedef struct {
    Numeral numeral;
    bool scaled, flagged, censored; /* As 412.5K, as "4.4 p", and as "<1". */
    Stamp stamp;
} CellValue;

/* Fills in the part of `value` that the content calls for. The words of the option `missing` count
 * as nothing, but its numbers stay numbers: they apply to series, and not to times. */
Content cell_content(const Reader *reader, const Cell *cell, CellValue *value);

/* The content of a text that is not yet a cell. */
Content text_content(const Reader *reader, Span text);

/* Whether a cell marks a missing value, as "NA" does, without the option `missing` naming it. */
bool cell_is_unnamed_mark(const Reader *reader, const Cell *cell);

enum { CELL_MARK_SIZE = 16 }; /* Holds any such mark. */

/* Whether the option `missing` names this text. One infinity names them all. */
bool text_is_marked_missing(const Reader *reader, Span text);

#endif
