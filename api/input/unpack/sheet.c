/* The first pass over the sheet finds the columns in use, and the size of the cells. It also learns
 * what only the whole sheet shows, such as which cells are merged; if that changes them, a further
 * pass measures them again. The last pass writes them. */
#include "api/input/unpack/sheet.h"

#include <stdlib.h>

#include "api/input/frame/cell.h"
#include "api/input/text/decimal.h"
#include "api/input/unpack/merges.h"
#include "api/input/unpack/serial.h"
#include "api/input/unpack/xml.h"

/* What the first pass learns. */
typedef struct {
    Merges merges;
    Fineness fineness;
    size_t formulas, zero_formulas;
    size_t first_column, last_column;
    bool complete;
} Findings;

typedef struct {
    Reader *reader;
    const Workbook *workbook;
    Findings *found;
    Address cell;   /* The one that is being read. */
    Address filled; /* The latest that had a value. */
    char type;      /* From the attribute t: 's' for a shared string, 'n' for a number and so on. */
    Style style;
    bool has_formula;
    ItemText item;
    size_t filled_rows, size;
    char *out;     /* NULL until the last pass. */
    char *comment; /* The quote before the row's only cell so far, if that reads as a comment. */
} Parse;

static bool refuse(const Parse *parse, const char *why) {
    return stream_refuse(parse->reader, "workbook", why);
}

static void put(Parse *parse, char byte, size_t count) {
    if (parse->out) {
        memset(parse->out, byte, count);
        parse->out += count;
    }
}

/* In quotes where it could pass for more than a cell, or for a comment. */
static bool put_text(Parse *parse, Span text) {
    bool quoted = memchr(text.start, ',', span_size(text)) ||
                  memchr(text.start, '"', span_size(text)) || is_one_of(*text.start, "#`");
    put(parse, '"', quoted);
    for (const char *at = text.start; at < text.end; at++) {
        put(parse, (char)((unsigned char)*at < ' ' ? ' ' : *at), *at == '"' ? 2 : 1);
        parse->size += *at == '"';
    }
    put(parse, '"', quoted);
    parse->size += span_size(text) + 2 * (size_t)quoted;
    return stream_check_size(parse->reader, parse->size);
}

/* Writes the empty and merged cells of the latest row up to a column, each with its comma. */
static bool fill_to(Parse *parse, size_t column) {
    const Merges *merges = &parse->found->merges;
    Address *filled = &parse->filled;
    while ((parse->out || merges->over) && ++filled->column < column) {
        const char *text = merges_text(merges, *filled);
        if (text && !put_text(parse, span_of(text))) {
            return false;
        }
        put(parse, ',', filled->column < parse->found->last_column);
    }
    filled->column = column;
    return true;
}

static bool end_row(Parse *parse) {
    if (parse->comment) {
        *parse->comment = '#';
        *(char *)memrchr(parse->comment, '"', (size_t)(parse->out - parse->comment)) = ' ';
    }
    parse->comment = NULL;
    return parse->filled.row == 0 || fill_to(parse, parse->found->last_column + 1);
}

/* As "# Made up" is, where a file of text became a sheet. "#12" and "#SPILL!" are cells. */
static bool may_be_comment(const Parse *parse, Span text) {
    if (*text.start != '#' || parse->type == 'e' || is_one_of(text.end[-1], "!?") ||
        numeral_is_missing(text)) {
        return false;
    }
    return span_size(text) == 1 || (!is_digit(text.start[1]) && !span_made_of(text, "#"));
}

static bool write_cell(Parse *parse, Span text) {
    Findings *found = parse->found;
    Address cell = parse->cell;
    if (cell.row > LAST_ROW || cell.column > LAST_COLUMN || cell.row < parse->filled.row ||
        cell.row == 0 || (cell.row == parse->filled.row && cell.column <= parse->filled.column)) {
        return refuse(parse, "the cells of a sheet are out of order or out of bounds");
    }
    found->first_column = cell.column < found->first_column ? cell.column : found->first_column;
    found->last_column = cell.column > found->last_column ? cell.column : found->last_column;
    if (cell.row > parse->filled.row) {
        if (!end_row(parse)) {
            return false;
        }
        put(parse, '\n', cell.row - (parse->filled.row ? parse->filled.row : 1));
        parse->filled = (Address){cell.row, found->first_column - 1};
        parse->filled_rows++;
    }
    bool leads = cell.column == found->first_column;
    parse->comment = leads && may_be_comment(parse, text) ? parse->out : NULL;
    if (!fill_to(parse, cell.column) || !put_text(parse, text)) {
        return false;
    }
    put(parse, ',', cell.column < found->last_column);
    return merges_note(parse->reader, &found->merges, cell, text);
}

/* A program that cannot calculate may write 0 for every formula, and ask the next to do it. */
static bool zeros_are_uncalculated(const Parse *parse) {
    const Findings *found = parse->found;
    return found->complete && parse->workbook->uncalculated && found->formulas > 0 &&
           found->zero_formulas == found->formulas;
}

static bool write_number(Parse *parse, Span text) {
    Findings *found = parse->found;
    if (parse->has_formula && zeros_are_uncalculated(parse)) {
        return write_cell(parse, span_of(CELL_UNCALCULATED));
    }
    if (parse->has_formula && !found->complete) {
        found->formulas++;
        found->zero_formulas += span_is(text, "0");
    }
    double days = 0;
    if (parse->style.kind != SHOWS_NUMBER && decimal_parse(text, &days) == text.end) {
        char time[INPUT_TIME_SIZE];
        if (!found->complete && !parse->style.fine) {
            fineness_add(&found->fineness, parse->cell.column, days);
        }
        parse->style.fine |= found->complete && found->fineness.fine;
        if (serial_write(parse->workbook, parse->style, days, time)) {
            return write_cell(parse, span_of(time));
        }
    }
    /* One more digit keeps the point in 1.234 from passing for a mark of thousands. */
    if (span_size(text) > 4 && span_size(text) < 9 && text.end[-4] == '.' &&
        span_made_of((Span){text.end - 3, text.end}, "0123456789")) {
        char *end = parse->item.bytes + (text.end++ - parse->item.bytes);
        memcpy(end, "0", 2);
    }
    return write_cell(parse, text);
}

static bool end_cell(Parse *parse) {
    Span text = span_trim(item_finish(&parse->item));
    if (span_size(text) == 0) {
        return !parse->has_formula || parse->type != 'n' ||
               write_cell(parse, span_of(CELL_UNCALCULATED));
    }
    if (parse->type == 's') {
        size_t index = strtoul(text.start, NULL, 10);
        if (index >= parse->workbook->string_count) {
            return refuse(parse, "a cell refers to a string that it lacks");
        }
        text = span_trim(span_of(parse->workbook->strings[index]));
    } else if (parse->type == 'b') {
        text = span_of(*text.start == '0' ? "FALSE" : "TRUE");
    }
    return span_size(text) == 0 ||
           (parse->type == 'n' ? write_number(parse, text) : write_cell(parse, text));
}

static void start_cell(Parse *parse, const char **attributes) {
    const char *reference = xml_attribute(attributes, "r");
    size_t column = address_take(&reference).column;
    parse->cell.column = column ? column : parse->cell.column + 1;
    const char *type = xml_attribute(attributes, "t");
    parse->type = (char)(!*type ? 'n' : type[1] ? 't' : *type);
    size_t style = strtoul(xml_attribute(attributes, "s"), NULL, 10);
    parse->style =
        style < parse->workbook->style_count ? parse->workbook->styles[style] : (Style){0};
    parse->has_formula = parse->item.full = false;
    parse->item.size = 0;
}

static bool on_start(void *context, const char *name, const char **attributes) {
    Parse *parse = context;
    if (strcmp(name, "c") == 0) {
        start_cell(parse, attributes);
    } else if (strcmp(name, "row") == 0) {
        size_t row = strtoul(xml_attribute(attributes, "r"), NULL, 10);
        parse->cell = (Address){row ? row : parse->cell.row + 1, 0};
    }
    if (!parse->found->complete && strcmp(name, "mergeCell") == 0) {
        return merges_add(parse->reader, &parse->found->merges, xml_attribute(attributes, "ref"));
    }
    parse->has_formula |= strcmp(name, "f") == 0;
    item_follow(&parse->item, name, true);
    return true;
}

static bool on_text(void *context, Span text) {
    item_add(&((Parse *)context)->item, text);
    return true;
}

static bool on_end(void *context, const char *name) {
    Parse *parse = context;
    item_follow(&parse->item, name, false);
    return strcmp(name, "c") != 0 || end_cell(parse);
}

/* Starts afresh from the parse's reader, workbook, findings and `out`. */
static bool run_pass(ArchiveFile *file, Parse *parse) {
    static const XmlHandlers handlers = {on_start, on_text, on_end};
    Findings *found = parse->found;
    *parse = (Parse){parse->reader, parse->workbook, found, .out = parse->out};
    return merges_start(parse->reader, &found->merges, found->first_column, found->last_column) &&
           xml_read(file, &handlers, parse) && end_row(parse);
}

static size_t size_as_csv(const Parse *parse) {
    const Findings *found = parse->found;
    size_t commas = parse->filled_rows ? found->last_column - found->first_column : 0;
    return parse->size + parse->filled_rows * commas + parse->filled.row;
}

bool sheet_as_csv(const Workbook *workbook, size_t index, Unpacked *csv) {
    Reader *reader = workbook->archive->reader;
    Findings found = {.first_column = LAST_COLUMN};
    Parse parse = {reader, workbook, .found = &found};
    ArchiveFile file;
    const char *path = workbook->sheets[index].path;
    if (!path || !archive_find(workbook->archive, path, &file)) {
        return refuse(&parse, "a sheet that it lists is not there");
    }
    if (!run_pass(&file, &parse) || !stream_check_size(reader, size_as_csv(&parse))) {
        return false;
    }
    found.complete = true;
    if ((found.merges.count > 0 || found.fineness.fine || zeros_are_uncalculated(&parse)) &&
        !run_pass(&file, &parse)) {
        return false;
    }
    csv->size = size_as_csv(&parse);
    if (!stream_check_size(reader, csv->size) ||
        !(csv->bytes = reader_allocate(reader, csv->size + 1, 1))) {
        return false;
    }
    parse.out = csv->bytes;
    if (csv->size > 0 && !run_pass(&file, &parse)) {
        return false;
    }
    put(&parse, '\n', csv->size > 0);
    return true;
}
