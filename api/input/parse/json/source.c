#include "api/input/parse/json/scan.h"

#include "api/input/text/decimal.h"

static const char *place_of(const Frame *frame, size_t column) {
    (void)column;
    return ((const JsonSource *)frame->source)->place.pointer;
}

void *json_source(Frame *frame, JsonPlace place, Layout layout, size_t size) {
    JsonSource *source = frame->source = reader_allocate(frame->reader, 1, size);
    if (source) {
        *source = (JsonSource){.place = place, .layout = layout};
    }
    frame->pointer = place_of;
    return source;
}

bool json_allocate_columns(Frame *frame, size_t width, bool labelled) {
    JsonSource *source = frame->source;
    if (!frame_allocate_columns(frame, width + labelled) ||
        !(source->cells = reader_allocate(frame->reader, frame->width, sizeof(Cell)))) {
        return false;
    }
    if (labelled) {
        frame->key = &frame->columns[width];
        frame->key->name = "index";
    }
    return true;
}

bool json_name_column(Frame *frame, size_t index, JsonItem name) {
    name = json_title(name).value ? json_title(name) : name;
    Column *column = &frame->columns[index];
    column->name = json_is_string(name)
                       ? json_copy_string(frame->reader, name.value)
                       : reader_copy(frame->reader, (Span){name.value, json_end(name)});
    return column->name != NULL;
}

static const char *take_string(const Frame *frame, const char *string, Cell *cell) {
    JsonSource *source = frame->source;
    const char *end = json_scalar_end(string);
    cell->text = (Span){string + 1, end - 1};
    if (span_size(cell->text) < JSON_LONGEST_ESCAPED - 4 &&
        memchr(string, '\\', span_size(cell->text) + 1)) {
        if (!source->decoded && !(source->decoded = reader_allocate(frame->reader, frame->width,
                                                                    JSON_LONGEST_ESCAPED))) {
            return NULL;
        }
        cell->text =
            json_decode_string(string, source->decoded[cell->column], JSON_LONGEST_ESCAPED);
    }
    cell->text = span_trim(cell->text);
    return end;
}

const char *json_take_cell(const Frame *frame, JsonItem item, size_t column, Cell *cell) {
    const char *value = item.value;
    cell->column = (uint32_t)column;
    cell->kind = json_is_number(value) ? CELL_NUMBER : CELL_TEXT;
    if (cell->kind == CELL_NUMBER) {
        cell->text =
            (Span){value, decimal_parse((Span){value, item.text->span.end}, &cell->number)};
        return cell->text.end;
    }
    if (*value == '"') {
        return take_string(frame, value, cell);
    }
    const char *end = json_end(item);
    if (is_one_of(*value, "nNI-")) {
        cell->text = (Span){value, *value == 'n' ? value : end};
    } else {
        cell->kind = CELL_OTHER;
        cell->text = span_of(json_type_name(value));
    }
    return end;
}

bool json_refuse_row(const Frame *frame, JsonItem row, const char *wanted) {
    Problem *problem = frame->reader->problem;
    problem_set(problem, 422, "wrong_type",
                "Element %zu is not %s. Give every row of the data in one form, with null for a "
                "missing value.",
                row.index, wanted);
    return json_point_to(problem, ((const JsonSource *)frame->source)->place.pointer);
}

static bool open_layout(Frame *frame, JsonPlace place, Layout layout) {
    switch (layout) {
    case LAYOUT_NONE:
        problem_set(frame->reader->problem, 422, "wrong_type",
                    "Expected a series, but found %s. Give an array of numbers, oldest first, or "
                    "of [time, value] pairs or records.",
                    json_type_name(place.item.value));
        return json_point_to(frame->reader->problem, place.pointer);
    case LAYOUT_ROWS:
    case LAYOUT_SPLIT:
        return json_open_rows(frame, place, layout);
    case LAYOUT_RECORDS:
    case LAYOUT_INDEXED:
        return json_open_records(frame, place, layout);
    default:
        return json_open_columns(frame, place, layout);
    }
}

bool json_frame(Reader *reader, JsonPlace place, Layout layout, Frame *frame) {
    *frame = (Frame){.reader = reader};
    if (!open_layout(frame, place, layout)) {
        return false;
    }
    reader->columns += frame->width;
    if (reader->columns > 10 * READER_MAX_COLUMNS) {
        return problem_set(reader->problem, 422, "limit_exceeded",
                           "The tables in the body have more than %d columns in all, which is the "
                           "limit. Split the request.",
                           10 * READER_MAX_COLUMNS);
    }
    return true;
}
