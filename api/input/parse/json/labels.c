/* To be filtered, the labels are shown as a frame with a row for each series and a column for each
 * name. So `where` matches and refuses as it does in a table. */
#include "api/input/parse/json/labels.h"

#include "api/input/reshape/where.h"
#include "api/input/text/dictionary.h"

typedef struct {
    const Collection *collection;
    Dictionary names;
    Cell *cells; /* Of the row that is being visited. */
} Source;

bool labels_read(Reader *reader, JsonItem object, InputLabels *labels) {
    if (!json_is_object(object)) {
        return true;
    }
    InputLabel *items = reader_allocate(reader, json_count(object), sizeof *items);
    *labels = (InputLabels){items, 0};
    for (JsonItem item = json_first(object); items && item.value; item = json_next(item)) {
        if (!json_is_string(item)) {
            continue;
        }
        InputLabel *label = &items[labels->count++];
        if (!(label->name = json_copy_string(reader, item.key)) ||
            !(label->value = json_copy_string(reader, item.value)) || !reader_tick(reader, 1)) {
            return false;
        }
    }
    return items != NULL;
}

static bool number_names(Reader *reader, const Collection *collection, Dictionary *names) {
    for (size_t i = 0; i < collection->count; i++) {
        const InputLabels *labels = &collection->labels[i];
        for (size_t j = 0; j < labels->count; j++) {
            uint32_t number = 0;
            if (!dictionary_number(reader, names, span_of(labels->items[j].name), &number)) {
                return false;
            }
        }
    }
    return true;
}

bool labels_list_names(Reader *reader, const Collection *collection, InputList *names) {
    Dictionary seen = {0};
    const char **items = number_names(reader, collection, &seen)
                             ? reader_allocate(reader, seen.count, sizeof *items)
                             : NULL;
    for (size_t i = 0; items && i < seen.count; i++) {
        items[i] = seen.texts[i].start;
    }
    *names = (InputList){items, items ? seen.count : 0};
    return items != NULL;
}

static bool scan_labels(const Frame *frame, RecordVisitor visit, void *context) {
    Source *source = frame->source;
    for (size_t row = 0; row < source->collection->count; row++) {
        const InputLabels *labels = &source->collection->labels[row];
        for (size_t i = 0; i < labels->count; i++) {
            Cell *cell = &source->cells[i];
            cell->text = span_trim(span_of(labels->items[i].value));
            if (!dictionary_number(frame->reader, &source->names, span_of(labels->items[i].name),
                                   &cell->column)) {
                return false;
            }
        }
        if (!visit(context, &(Record){source->cells, labels->count, .index = row})) {
            return false;
        }
    }
    return true;
}

/* No series moves to a later place, so those still to be visited are whole. */
static bool keep_series(void *context, const Record *record) {
    Collection *kept = context;
    const size_t from = record->source->index;
    kept->names[kept->count] = kept->names[from];
    kept->places[kept->count] = kept->places[from];
    kept->labels[kept->count++] = kept->labels[from];
    return true;
}

bool labels_filter(Reader *reader, Collection *collection) {
    const Collection all = *collection;
    Source source = {.collection = &all};
    Frame frame = {.reader = reader, .source = &source, .scan = scan_labels};
    if (!number_names(reader, &all, &source.names)) {
        return false;
    }
    if (source.names.count == 0) {
        return reader_refuse_option(reader, "where", "the results have no labels");
    }
    if (!frame_allocate_columns(&frame, source.names.count) ||
        !(source.cells = reader_allocate(reader, frame.width, sizeof *source.cells))) {
        return false;
    }
    for (size_t i = 0; i < frame.width; i++) {
        frame.columns[i] = (Column){source.names.texts[i].start, .named = true};
    }
    const Frame *view = where_filter(&frame);
    collection->count = 0;
    return view && view->scan(view, keep_series, collection);
}
