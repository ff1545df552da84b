/* The way from bytes to data, in stages that each have a folder:
 *
 *     unpack/    An upload, gzip, an archive or a workbook becomes text.
 *     parse/     A text table or JSON becomes a frame, of rows and columns.
 *     reshape/   A wide frame becomes long, and rows that are not wanted go.
 *     choose/    Each column gets its use, and a long frame is split into groups.
 *     order/     Each group's rows are put in order of time, and on a grid.
 *     gather/    Drives the last three, and reads the values into the dataset's series.
 *
 * They share frame/, which surveys what columns hold, and text/ and time/, which read one cell. */
#include "api/input/input.h"

#include <stdlib.h>

#include "api/input/gather/values.h"
#include "api/input/parse/json/data.h"
#include "api/input/parse/json/named.h"
#include "api/input/parse/table/table.h"
#include "api/input/text/encoding.h"
#include "api/input/unpack/archive.h"
#include "api/input/unpack/gzip.h"
#include "api/input/unpack/multipart.h"
#include "api/input/unpack/zip.h"

struct Input {
    Reader reader;
    InputShape shape;
    Upload upload;
    bool has_path;    /* The option is given outside the body. */
    Unpacked archive; /* It waits for the option `sheet`. */
    Span text;
    bool is_table, is_sheet;
    JsonBody json;
    Dataset dataset;
};

static Span media_type(Span content_type) {
    const char *semicolon = span_find(content_type, span_of(";"));
    return span_trim((Span){content_type.start, semicolon ? semicolon : content_type.end});
}

/* curl labels any body as a form, and browsers label CSV as Excel, so only JSON's label binds. */
static bool is_json(Span type, Span text) {
    if (span_is(type, "application/json") || span_take_suffix(&type, "+json")) {
        return true;
    }
    const char *first = json_skip_space(text.start);
    if (*first != '[') {
        return *first == '{';
    }
    /* A table's title or first name may stand in brackets. */
    Span rest = {json_skip_space(first + 1), text.end};
    return !is_letter(*rest.start) || span_take_prefix(&rest, "null|true|false|nan|none|inf");
}

static bool open_text(Input *input, Span type) {
    Reader *reader = &input->reader;
    bool takes_data = input->shape != INPUT_NO_SERIES;
    if (!encoding_unwrap(reader, &input->text)) {
        return false;
    }
    if (json_skip_space(input->text.start) == input->text.end) {
        return !takes_data ||
               problem_set(reader->problem, 400, "empty_body",
                           "The request has no data. Send a table or JSON, as with curl "
                           "--data-binary @data.csv, and check that the file is not empty.");
    }
    input->is_table = takes_data && (input->is_sheet || !is_json(type, input->text));
    reader->facts.format = input->is_table ? "table" : "json";
    return input->is_table
               ? encoding_repair(reader, &input->text)
               : json_body_open(reader, input->text, takes_data, input->has_path, &input->json);
}

static bool names_path(const ApiArgument *arguments, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(arguments[i].key, "path") == 0) {
            return true;
        }
    }
    return false;
}

/* Narrows the body to the file in it, and gives that file's own type. */
static bool open_upload(Input *input, const char *content_type, Unpacked *body, Span *type) {
    Upload *upload = &input->upload;
    if (!multipart_read(&input->reader, content_type, body->bytes, body->size, upload)) {
        return false;
    }
    input->has_path |= names_path(upload->fields, upload->field_count);
    Span file = upload->file.start ? upload->file
                                   : (Span){body->bytes + body->size, body->bytes + body->size};
    *body = (Unpacked){body->bytes + (file.start - body->bytes), span_size(file)};
    *type = upload->file.start ? media_type(upload->file_type) : span_of("");
    return gzip_unwrap(&input->reader, body);
}

bool input_open(const ApiRequest *request, const ApiHost *host, InputShape shape, Input **input,
                Problem *problem) {
    static const InputOptions NO_OPTIONS;
    Input *opened = *input = calloc(1, sizeof *opened);
    if (!opened) {
        return problem_no_memory(problem);
    }
    opened->reader.host = host;
    opened->reader.problem = problem;
    opened->reader.options = &NO_OPTIONS;
    opened->shape = shape;
    opened->has_path = names_path(request->query, request->query_count);
    opened->text = span_of("");
    if (request->body_size == 0) {
        return open_text(opened, span_of(""));
    }
    Unpacked body = {request->body, request->body_size};
    Span type = media_type(span_of(request->content_type ? request->content_type : ""));
    if (!gzip_unwrap(&opened->reader, &body) ||
        (span_is(type, "multipart/form-data") &&
         !open_upload(opened, request->content_type, &body, &type))) {
        return false;
    }
    if (shape != INPUT_NO_SERIES && archive_is_zip(unpacked_span(body))) {
        opened->archive = body;
        return true;
    }
    opened->text = body.size ? unpacked_span(body) : span_of("");
    return open_text(opened, type);
}

const cJSON *input_members(const Input *input) {
    return input->json.options;
}

const ApiArgument *input_fields(const Input *input, size_t *count) {
    *count = input->upload.field_count;
    return input->upload.fields;
}

static bool open_archive(Input *input) {
    Reader *reader = &input->reader;
    if (!archive_unpack(reader, &input->archive, &input->is_sheet)) {
        return false;
    }
    input->text = unpacked_span(input->archive);
    if (input->archive.size == 0) {
        return problem_set(reader->problem, 400, "empty_body",
                           "The sheet or file \"%.60s\" is empty.", reader->facts.sheet);
    }
    if (!open_text(input, span_of(""))) {
        return false;
    }
    const cJSON *options = input->json.options;
    return !options || !options->child ||
           reader_refuse_option(reader, options->child->string,
                                "it stands inside an archive, and not in the query string");
}

static bool read_table(Input *input, bool many, Gathering *gathering) {
    Reader *reader = &input->reader;
    if (reader->options->path) {
        return reader_refuse_option(reader, "path", "the body is a table and not JSON");
    }
    if (input->is_sheet && reader->options->delimiter) {
        return reader_refuse_option(reader, "delimiter", "the body is a workbook");
    }
    Frame frame;
    Wishes wishes = wishes_of(reader->options, many);
    return table_frame(reader, input->text, input->is_sheet ? INPUT_BY_COMMA : INPUT_DELIMITER_AUTO,
                       &frame) &&
           gather_frame(gathering, &frame, &wishes, NULL);
}

static bool read_series(Input *input, Gathering *gathering) {
    Reader *reader = &input->reader;
    bool many = input->shape == INPUT_MANY_SERIES;
    if (reader->options->missing.count > MAX_MISSING_MARKS) {
        return problem_set(reader->problem, 422, "limit_exceeded",
                           "The option missing names more than %d values. Name fewer.",
                           MAX_MISSING_MARKS);
    }
    if (!input->archive.bytes && reader->options->sheet) {
        return reader_refuse_option(reader, "sheet", "the body is no workbook or archive");
    }
    if (input->archive.bytes && !open_archive(input)) {
        return false;
    }
    return input->is_table ? read_table(input, many, gathering)
                           : json_read_series(reader, &input->json, many, gathering);
}

const Dataset *input_read(Input *input, const InputOptions *options, Problem *problem) {
    Reader *reader = &input->reader;
    Dataset *dataset = &input->dataset;
    Gathering gathering = {0};
    reader->problem = problem;
    reader->options = options;
    if (!read_series(input, &gathering) || !json_read_future(reader, &input->json, dataset)) {
        return NULL;
    }
    dataset->series = gathering.series;
    dataset->series_count = gathering.count;
    dataset->warnings = reader->warnings.items;
    dataset->warning_count = reader->warnings.count;
    dataset->facts = reader->facts;
    return dataset;
}

void input_close(Input *input) {
    if (!input) {
        return;
    }
    cJSON_Delete(input->json.options);
    reader_free(&input->reader);
    free(input);
}
