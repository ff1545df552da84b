#include "api/input/unpack/workbook.h"

#include <stdlib.h>

#include "api/input/text/encoding.h"
#include "api/input/unpack/relations.h"
#include "api/input/unpack/xml.h"

enum { MOST_SHEETS = 1000, MOST_FORMATS = 1000, MOST_STYLES = 1 << 16 };

static const char USUAL_WORKBOOK[] = "xl/workbook.xml";

typedef struct {
    unsigned long id;
    Style style;
} Format;

typedef struct {
    Reader *reader;
    Workbook *workbook;
    const char *workbook_path, *styles_path, *strings_path;
    size_t capacity; /* Of the list that is being read. */
    Format formats[MOST_FORMATS];
    size_t format_count;
    bool in_formats, in_cell_styles;
} Parse;

static bool is(const char *name, const char *wanted) {
    return strcmp(name, wanted) == 0;
}

void item_follow(ItemText *item, const char *name, bool starts) {
    if (is(name, "rPh")) {
        item->phonetic = starts;
    }
    item->open = starts && !item->phonetic && (is(name, "t") || is(name, "v"));
}

void item_add(ItemText *item, Span text) {
    if (!item->open || item->full) {
        return;
    }
    size_t size = span_size(text);
    item->full = item->size + size >= sizeof item->bytes;
    if (item->full) {
        for (size = sizeof item->bytes - 1 - item->size;
             size && (text.start[size] & 0xC0) == 0x80;) {
            size--;
        }
    }
    memcpy(item->bytes + item->size, text.start, size);
    item->size += size;
}

/* The character that _xHHHH_ stands for, or -1 if the text does not start with one. */
static long escaped_character(const char *text) {
    bool escape = text[0] == '_' && text[1] == 'x' &&
                  strspn(text + 2, "0123456789abcdefABCDEF") == 4 && text[6] == '_';
    return escape ? strtol(text + 2, NULL, 16) : -1;
}

Span item_finish(ItemText *item) {
    item->bytes[item->size] = '\0';
    char *out = item->bytes;
    for (const char *at = item->bytes; *at;) {
        long character = escaped_character(at);
        if (character < 0) {
            *out++ = *at++;
            continue;
        }
        bool printable = character >= ' ' && (character < 0xD800 || character > 0xDFFF);
        out += utf8_encode(printable ? (uint32_t)character : ' ', out);
        at += strlen("_xHHHH_");
    }
    *out = '\0';
    item->size = 0;
    item->full = false;
    return (Span){item->bytes, out};
}

static bool start_in_workbook(void *context, const char *name, const char **attributes) {
    Parse *parse = context;
    Workbook *workbook = parse->workbook;
    if (is(name, "workbookPr")) {
        workbook->from_1904 |= span_in(span_of(xml_attribute(attributes, "date1904")), "1|true");
    }
    if (is(name, "fileVersion")) {
        workbook->true_1900 = is(xml_attribute(attributes, "appName"), "Calc");
    }
    if (is(name, "calcPr")) {
        workbook->uncalculated =
            span_in(span_of(xml_attribute(attributes, "fullCalcOnLoad")), "1|true");
    }
    if (!is(name, "sheet")) {
        return true;
    }
    if (workbook->sheet_count == MOST_SHEETS) {
        return problem_set(
            parse->reader->problem, 422, "limit_exceeded",
            "The workbook has more than %d sheets. Save the one with the data alone.", MOST_SHEETS);
    }
    Sheet sheet = {.hidden =
                       span_in(span_of(xml_attribute(attributes, "state")), "hidden|veryHidden")};
    if (!(sheet.name = reader_copy(parse->reader, span_of(xml_attribute(attributes, "name")))) ||
        !(sheet.relation = reader_copy(parse->reader, span_of(xml_attribute(attributes, "id")))) ||
        !(workbook->sheets = reader_grow(parse->reader, workbook->sheets, workbook->sheet_count,
                                         &parse->capacity, sizeof sheet))) {
        return false;
    }
    workbook->sheets[workbook->sheet_count++] = sheet;
    return true;
}

static bool follow_package_relation(void *context, const Relation *relation) {
    Parse *parse = context;
    Span path = span_of(relation->path);
    if (is(relation->type, "officeDocument") && span_take_suffix(&path, ".xml")) {
        parse->workbook_path = relation->path;
    }
    return true;
}

static bool follow_workbook_relation(void *context, const Relation *relation) {
    Parse *parse = context;
    const Workbook *workbook = parse->workbook;
    if (is(relation->type, "styles")) {
        parse->styles_path = relation->path;
    } else if (is(relation->type, "sharedStrings")) {
        parse->strings_path = relation->path;
    }
    for (size_t i = 0; i < workbook->sheet_count; i++) {
        Sheet *sheet = &workbook->sheets[i];
        if (!sheet->path && is(sheet->relation, relation->id)) {
            sheet->path = relation->path;
        }
    }
    return reader_tick(parse->reader, workbook->sheet_count);
}

/* A code such as d/m/yyyy h:mm. Quotes, brackets and escapes hold text, colours and locales. A
 * duration, as [h]:mm, is left a number of days. */
static Style style_of_code(const char *code) {
    bool date = false;
    bool month_or_minute = false;
    bool clock = false;
    for (const char *at = code; *at && *at != ';'; at++) {
        char c = to_lower(*at);
        if (c == '[' && is_one_of(to_lower(at[1]), "hms") && (at[2] == ']' || at[2] == at[1])) {
            return (Style){SHOWS_NUMBER, false};
        }
        if (c == '"' || c == '[') {
            const char *end = strchr(at + 1, c == '"' ? '"' : ']');
            at = end ? end : at;
        }
        at += is_one_of(c, "\\_*") && at[1];
        date |= c == 'y' || c == 'd';
        month_or_minute |= c == 'm';
        clock |= c == 'h' || c == 's';
    }
    NumberKind kind = date || (month_or_minute && !clock) ? SHOWS_DATE
                      : clock                             ? SHOWS_CLOCK
                                                          : SHOWS_NUMBER;
    return (Style){kind, strstr(code, "s.0") != NULL};
}

static Style style_of(const Parse *parse, unsigned long id) {
    for (size_t i = 0; i < parse->format_count; i++) {
        if (parse->formats[i].id == id) {
            return parse->formats[i].style;
        }
    }
    /* The built-in formats. Those from 27 to 36 and from 50 on are East Asian. */
    if ((id >= 18 && id <= 21) || id == 45 || id == 47) {
        return (Style){SHOWS_CLOCK, id == 47};
    }
    bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return (Style){date ? SHOWS_DATE : SHOWS_NUMBER, false};
}

static bool start_in_styles(void *context, const char *name, const char **attributes) {
    Parse *parse = context;
    Workbook *workbook = parse->workbook;
    unsigned long id = strtoul(xml_attribute(attributes, "numFmtId"), NULL, 10);
    parse->in_formats |= is(name, "numFmts");
    parse->in_cell_styles |= is(name, "cellXfs");
    if (parse->in_formats && is(name, "numFmt") && parse->format_count < MOST_FORMATS) {
        parse->formats[parse->format_count++] =
            (Format){id, style_of_code(xml_attribute(attributes, "formatCode"))};
    }
    if (!parse->in_cell_styles || !is(name, "xf") || workbook->style_count == MOST_STYLES) {
        return true;
    }
    workbook->styles = reader_grow(parse->reader, workbook->styles, workbook->style_count,
                                   &parse->capacity, sizeof(Style));
    if (workbook->styles) {
        workbook->styles[workbook->style_count++] = style_of(parse, id);
    }
    return workbook->styles != NULL;
}

static bool end_in_styles(void *context, const char *name) {
    Parse *parse = context;
    parse->in_formats &= !is(name, "numFmts");
    parse->in_cell_styles &= !is(name, "cellXfs");
    return true;
}

/* The shared strings as a Stream, each with a NUL after it. */
typedef struct {
    Sink sink;
    void *context;
    ItemText item;
} Strings;

static bool start_in_strings(void *context, const char *name, const char **attributes) {
    (void)attributes;
    item_follow(&((Strings *)context)->item, name, true);
    return true;
}

static bool text_in_strings(void *context, Span text) {
    item_add(&((Strings *)context)->item, text);
    return true;
}

static bool end_in_strings(void *context, const char *name) {
    Strings *strings = context;
    ItemText *item = &strings->item;
    item_follow(item, name, false);
    if (!is(name, "si")) {
        return true;
    }
    Span text = item_finish(item);
    text.end++;
    return strings->sink(strings->context, text);
}

static bool stream_strings(void *file, Sink sink, void *context) {
    static const XmlHandlers handlers = {start_in_strings, text_in_strings, end_in_strings};
    return xml_read(file, &handlers, &(Strings){.sink = sink, .context = context});
}

static bool read_strings(Reader *reader, const char *path, Workbook *workbook) {
    ArchiveFile file;
    Unpacked all;
    if (!archive_find(workbook->archive, path, &file)) {
        return true;
    }
    if (!stream_collect(reader, stream_strings, &file, &all)) {
        return false;
    }
    for (size_t i = 0; i < all.size; i++) {
        workbook->string_count += all.bytes[i] == '\0';
    }
    workbook->strings = reader_allocate(reader, workbook->string_count, sizeof(char *));
    const char *at = all.bytes;
    for (size_t i = 0; workbook->strings && i < workbook->string_count; i++) {
        workbook->strings[i] = at;
        at += strlen(at) + 1;
    }
    return workbook->strings != NULL;
}

/* A part that is absent is empty. */
static bool read_part(Parse *parse, const char *name, XmlHandlers handlers) {
    ArchiveFile file;
    parse->capacity = 0;
    return !archive_find(parse->workbook->archive, name, &file) ||
           xml_read(&file, &handlers, parse);
}

bool workbook_open(Archive *archive, Workbook *workbook) {
    Reader *reader = archive->reader;
    Parse *parse = reader_allocate(reader, 1, sizeof *parse);
    *workbook = (Workbook){.archive = archive};
    if (!parse) {
        return false;
    }
    parse->reader = reader;
    parse->workbook = workbook;
    parse->workbook_path = USUAL_WORKBOOK;
    parse->styles_path = "xl/styles.xml";
    parse->strings_path = "xl/sharedStrings.xml";
    if (!relations_read(archive, "", follow_package_relation, parse) ||
        !read_part(parse, parse->workbook_path, (XmlHandlers){.start = start_in_workbook})) {
        return false;
    }
    if (workbook->sheet_count == 0) {
        ArchiveFile file;
        return !archive_find(archive, USUAL_WORKBOOK, &file) ||
               stream_refuse(reader, "workbook", "it has no sheets");
    }
    return relations_read(archive, parse->workbook_path, follow_workbook_relation, parse) &&
           read_part(parse, parse->styles_path,
                     (XmlHandlers){start_in_styles, NULL, end_in_styles}) &&
           read_strings(reader, parse->strings_path, workbook);
}
