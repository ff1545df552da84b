#include "api/input/frame/cell.h"

bool text_is_marked_missing(const Reader *reader, Span text) {
    const InputList *missing = &reader->options->missing;
    for (size_t i = 0; i < missing->count; i++) {
        if (span_is(text, missing->items[i]) ||
            (numeral_is_infinite(span_of(missing->items[i])) && numeral_is_infinite(text))) {
            return true;
        }
    }
    return false;
}

bool cell_is_unnamed_mark(const Reader *reader, const Cell *cell) {
    return numeral_is_missing(cell->text) && span_size(cell->text) > 0 &&
           !text_is_marked_missing(reader, cell->text);
}

/* Spares a date such as 2024-01-31 the search for a number in it. */
static bool is_surely_no_number(Span text) {
    return span_size(text) >= 7 && is_digit(text.start[3]) && text.start[4] == '-' &&
           is_digit(text.start[5]);
}

static Content annotated_content(Span text, CellValue *value) {
    value->censored = numeral_read_censored(text, &value->numeral);
    if (value->censored) {
        return HOLDS_NUMBER;
    }
    value->flagged = numeral_take_flag(&text);
    if (value->flagged && numeral_is_missing(text)) {
        return HOLDS_NOTHING;
    }
    if (value->flagged && numeral_read(text, &value->numeral)) {
        return HOLDS_NUMBER;
    }
    value->scaled = numeral_read_scaled(text, &value->numeral);
    return value->scaled ? HOLDS_NUMBER : HOLDS_WORDS;
}

Content cell_content(const Reader *reader, const Cell *cell, CellValue *value) {
    value->scaled = value->flagged = value->censored = false;
    if (cell->kind != CELL_TEXT) {
        value->numeral = (Numeral){cell->number, cell->number};
        return cell->kind == CELL_NUMBER ? HOLDS_NUMBER : HOLDS_WORDS;
    }
    if (!is_surely_no_number(cell->text)) {
        if (numeral_read(cell->text, &value->numeral)) {
            return HOLDS_NUMBER;
        }
        if (numeral_is_missing(cell->text)) {
            return HOLDS_NOTHING;
        }
    }
    if (text_is_marked_missing(reader, cell->text)) {
        return HOLDS_NOTHING;
    }
    return stamp_parse(cell->text, &value->stamp) ? HOLDS_STAMP
                                                  : annotated_content(cell->text, value);
}

Content text_content(const Reader *reader, Span text) {
    CellValue value;
    return cell_content(reader, &(Cell){.text = text}, &value);
}
