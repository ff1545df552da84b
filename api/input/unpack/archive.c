#include "api/input/unpack/archive.h"

#include "api/input/choices.h"
#include "api/input/frame/names.h"
#include "api/input/parse/table/blocks.h"
#include "api/input/text/encoding.h"
#include "api/input/unpack/gzip.h"
#include "api/input/unpack/sheet.h"

/* The files of an archive, or the sheets of a workbook. */
typedef struct {
    Archive archive;
    Workbook workbook; /* With no sheets, the parts are files. */
    const char **names;
    size_t *files;
    size_t count;
} Parts;

/* JSON beside a table mostly describes it. */
typedef enum { HAS_NO_DATA, HAS_JSON, HAS_TABLE } Holding;

static bool load(Parts *parts, size_t index, Unpacked *bytes) {
    Reader *reader = parts->archive.reader;
    if (parts->workbook.sheet_count) {
        return sheet_as_csv(&parts->workbook, index, bytes);
    }
    return stream_collect(reader, archive_stream,
                          &(ArchiveFile){&parts->archive, parts->files[index]}, bytes);
}

static Holding holding_of(Span bytes) {
    const char *first = bytes.start + strspn(bytes.start, " \t\r\n\xEF\xBB\xBF");
    if (archive_is_zip(bytes) || span_starts_with(bytes, "\x1F\x8B") ||
        span_starts_with(bytes, "\xFF\xFE") || span_starts_with(bytes, "\xFE\xFF")) {
        return HAS_TABLE;
    }
    if (memchr(bytes.start, '\0', span_size(bytes)) || is_one_of(*first, "<%")) {
        return HAS_NO_DATA;
    }
    if (is_one_of(*first, "[{")) {
        return HAS_JSON;
    }
    return blocks_hold_data(bytes) ? HAS_TABLE : HAS_NO_DATA;
}

/* Folders, and what macOS adds, are not. */
static bool is_file(const char *name) {
    const char *slash = strrchr(name, '/');
    const char *base = slash ? slash + 1 : name;
    return *base && *base != '.' && !span_starts_with(span_of(name), "__MACOSX/");
}

static bool list_parts(Parts *parts) {
    Archive *archive = &parts->archive;
    Reader *reader = archive->reader;
    ArchiveFile file;
    if (!workbook_open(archive, &parts->workbook)) {
        return false;
    }
    if (parts->workbook.sheet_count == 0 && (archive_find(archive, "[Content_Types].xml", &file) ||
                                             archive_find(archive, "mimetype", &file))) {
        return encoding_refuse_format(reader,
                                      "an OpenDocument, a binary Excel or another Office file",
                                      "Save the sheet as .xlsx or");
    }
    size_t sheets = parts->workbook.sheet_count;
    size_t most = sheets ? sheets : archive->count;
    if (!(parts->names = reader_allocate(reader, most, sizeof *parts->names)) ||
        !(parts->files = reader_allocate(reader, most, sizeof *parts->files))) {
        return false;
    }
    for (size_t i = 0; i < most; i++) {
        const char *name = sheets ? parts->workbook.sheets[i].name : archive_name(archive, i);
        if (!name) {
            return false;
        }
        parts->names[parts->count] = name;
        parts->files[parts->count] = i;
        parts->count += sheets || is_file(name);
    }
    return parts->count > 0 ||
           problem_set(reader->problem, 400, "empty_body", "The archive holds no file.");
}

/* Ends the problem with the parts that hold as much as `least`, or with all if `holdings` is NULL.
 */
static bool offer(const Parts *parts, const Holding *holdings, Holding least) {
    Reader *reader = parts->archive.reader;
    Choices choices = {0};
    const char **selectors = names_selectors(reader, (InputList){parts->names, parts->count});
    for (size_t i = 0; selectors && i < parts->count; i++) {
        if ((!holdings || holdings[i] >= least) &&
            !choices_add(reader, &choices, parts->names[i],
                         choices_query(reader, "", "sheet", "", selectors[i]))) {
            return false;
        }
    }
    return selectors && choices_offer(reader, &choices);
}

/* Where none has data, the largest will show what is wrong. */
static bool load_only_data(Parts *parts, size_t *index, Unpacked *bytes) {
    Reader *reader = parts->archive.reader;
    Holding *holdings = reader_allocate(reader, parts->count, sizeof *holdings);
    Holding best = HAS_NO_DATA;
    size_t rivals = 0;
    *bytes = (Unpacked){0};
    for (size_t i = 0; holdings && i < parts->count; i++) {
        Unpacked each;
        bool hidden = parts->workbook.sheet_count && parts->workbook.sheets[i].hidden;
        if (hidden && (bytes->bytes || i + 1 < parts->count)) {
            continue;
        }
        if (!load(parts, i, &each) || !reader_tick(reader, each.size)) {
            return false;
        }
        holdings[i] = holding_of(unpacked_span(each));
        rivals = holdings[i] > best ? 1 : rivals + (holdings[i] == best);
        if (!bytes->bytes || holdings[i] > best || (!best && each.size > bytes->size)) {
            reader_release(bytes->bytes);
            *bytes = each;
            *index = i;
            best = holdings[i];
        } else {
            reader_release(each.bytes);
        }
    }
    if (!holdings || !best || rivals == 1) {
        return holdings != NULL;
    }
    problem_set(reader->problem, 422, "ambiguous_sheet",
                "%zu %s hold data. Add the option that picks one.", rivals,
                parts->workbook.sheet_count ? "sheets of the workbook" : "files in the archive");
    return offer(parts, holdings, best);
}

/* An archive of one file leaves the option to that, which may be a workbook. */
static bool load_chosen(Parts *parts, const char **wanted, Unpacked *bytes) {
    Reader *reader = parts->archive.reader;
    size_t index = 0;
    bool named =
        *wanted && names_lookup(&(Names){.names = {parts->names, parts->count}}, *wanted, &index);
    bool lone_file = parts->count == 1 && !parts->workbook.sheet_count;
    index = named ? index : 0;
    if (named || (parts->count == 1 && (!*wanted || lone_file))) {
        if (!load(parts, index, bytes)) {
            return false;
        }
        bool passes_on = lone_file && archive_is_zip(unpacked_span(*bytes));
        *wanted = named && !passes_on ? NULL : *wanted;
        if (passes_on || !*wanted) {
            reader->facts.sheet = parts->names[index];
            return true;
        }
    }
    if (*wanted) {
        problem_set(reader->problem, 422, "unknown_sheet",
                    "There is no sheet or file \"%.60s\". Give sheet a name, or a number from 1 to "
                    "%zu.",
                    *wanted, parts->count);
        problem_in_member(reader->problem, "sheet");
        return offer(parts, NULL, HAS_NO_DATA);
    }
    if (!load_only_data(parts, &index, bytes)) {
        return false;
    }
    reader->facts.sheet = parts->names[index];
    return true;
}

bool archive_unpack(Reader *reader, Unpacked *bytes, bool *is_sheet) {
    const char *wanted = reader->options->sheet;
    *is_sheet = false;
    /* An archive may hold a workbook, but no more archives. */
    for (int layer = 0; layer < 2 && !*is_sheet && archive_is_zip(unpacked_span(*bytes)); layer++) {
        Parts parts = {0};
        bool loaded = archive_open(reader, unpacked_span(*bytes), &parts.archive) &&
                      list_parts(&parts) && load_chosen(&parts, &wanted, bytes);
        archive_close(&parts.archive);
        *is_sheet = parts.workbook.sheet_count > 0;
        if (!loaded || (!*is_sheet && !gzip_unwrap(reader, bytes))) {
            return false;
        }
        reader->facts.packing = *is_sheet ? "xlsx" : "zip";
    }
    return true;
}
