/* The layouts whose rows are objects. The members of an object inside a record are columns too,
 * named with dots. They come after the others, and so do not change their numbers. */
#include "api/input/parse/json/scan.h"

enum { MOST_NESTED = 200, DEEPEST = 3 };

#define NO_COLUMN SIZE_MAX

typedef struct {
    const char *string;
    uint64_t hash;
    size_t parent;    /* NO_COLUMN at the top. */
    size_t successor; /* The column that came next in the latest record. Most keep one order. */
    bool has_members;
} Key;

typedef struct {
    JsonSource base;
    Key *keys;
    size_t count, capacity;
    size_t latest; /* The column that was found last. */
} Source;

static bool is_key(const Source *source, size_t column, size_t parent, const char *string) {
    return source->keys[column].parent == parent &&
           json_compare_strings(source->keys[column].string, string) == 0;
}

static size_t column_of(const Frame *frame, size_t parent, const char *string) {
    Source *source = frame->source;
    if (source->count == 0) {
        return NO_COLUMN;
    }
    size_t column = source->keys[source->latest].successor;
    if (!is_key(source, column, parent, string)) {
        uint64_t hash = json_hash_string(string);
        for (column = 0; column < source->count && (source->keys[column].hash != hash ||
                                                    !is_key(source, column, parent, string));) {
            column++;
        }
        frame->reader->work += column / 16;
    }
    if (column == source->count) {
        return NO_COLUMN;
    }
    source->keys[source->latest].successor = column;
    return source->latest = column;
}

static bool add_key(const Frame *frame, size_t parent, const char *string) {
    Source *source = frame->source;
    if (source->count == READER_MAX_COLUMNS) {
        return reader_too_many_columns(frame->reader);
    }
    Key *keys =
        reader_grow(frame->reader, source->keys, source->count, &source->capacity, sizeof *keys);
    if (!keys) {
        return false;
    }
    keys[source->count++] = (Key){string, json_hash_string(string), parent, 0, false};
    if (parent != NO_COLUMN) {
        keys[parent].has_members = true;
    }
    source->keys = keys;
    return true;
}

/* A pass that lists the keys down to `depth`, until there are `most`. */
typedef struct {
    const Frame *frame;
    size_t most;
    bool met_objects;
} Listing;

static bool list_keys(Listing *listing, JsonItem object, size_t parent, int depth) {
    const Source *source = listing->frame->source;
    for (JsonItem item = json_first(object); item.value; item = json_next(item)) {
        size_t column = column_of(listing->frame, parent, item.key);
        if (column == NO_COLUMN && source->count < listing->most) {
            column = source->count;
            if (!add_key(listing->frame, parent, item.key)) {
                return false;
            }
        }
        listing->met_objects |= json_is_object(item);
        if (!reader_tick(listing->frame->reader, 1) ||
            (json_is_object(item) && depth > 1 && column != NO_COLUMN &&
             !list_keys(listing, item, column, depth - 1))) {
            return false;
        }
    }
    return true;
}

static bool list_columns(Listing *listing, JsonItem rows, int depth) {
    for (JsonItem row = json_first(rows); row.value; row = json_next(row)) {
        if (!json_is_object(row)) {
            json_refuse_row(listing->frame, row, "an object, as the first is");
            return json_point_at(listing->frame->reader->problem, row);
        }
        if (!list_keys(listing, row, NO_COLUMN, depth)) {
            return false;
        }
    }
    return true;
}

/* Adds an object's members to the source's cells, and returns its end; NULL on failure. */
static const char *take_members(const Frame *frame, JsonItem object, size_t parent, size_t *count) {
    const Source *source = frame->source;
    const char *end = object.value + 1;
    for (JsonItem item = json_first(object); item.value; item = json_next_from(item, end)) {
        size_t column = column_of(frame, parent, item.key);
        end = column == NO_COLUMN
                  ? json_end(item)
                  : json_take_cell(frame, item, column, &source->base.cells[(*count)++]);
        if (!end || (column != NO_COLUMN && source->keys[column].has_members &&
                     json_is_object(item) && !take_members(frame, item, column, count))) {
            return NULL;
        }
    }
    return json_skip_space(end) + 1;
}

static bool scan_records(const Frame *frame, RecordVisitor visit, void *context) {
    const Source *source = frame->source;
    for (JsonItem row = json_first(source->base.place.item); row.value;) {
        Record record = {source->base.cells, .index = row.index, .key = row.key};
        const char *end = take_members(frame, row, NO_COLUMN, &record.count);
        if (!end ||
            (row.key && !json_take_cell(frame, (JsonItem){.value = row.key, .text = row.text},
                                        source->count, &source->base.cells[record.count++])) ||
            !visit(context, &record) || !reader_tick(frame->reader, record.count + 1)) {
            return false;
        }
        row = json_next_from(row, end);
    }
    return true;
}

static void point_at_key(const Source *source, size_t column, Problem *problem) {
    if (column < source->count) {
        point_at_key(source, source->keys[column].parent, problem);
        json_point_at(problem, (JsonItem){.key = source->keys[column].string});
    }
}

static void locate_in_records(const Frame *frame, const Record *record, size_t column) {
    const Source *source = frame->source;
    Problem *problem = frame->reader->problem;
    json_point_to(problem, source->base.place.pointer);
    json_point_at(problem, (JsonItem){.key = record->key, .index = record->index});
    point_at_key(source, column, problem);
}

static bool name_columns(Frame *frame) {
    const Source *source = frame->source;
    for (size_t i = 0; i < source->count; i++) {
        const Key *key = &source->keys[i];
        Column *column = &frame->columns[i];
        if (!(column->name = json_copy_string(frame->reader, key->string))) {
            return false;
        }
        column->nested = key->parent != NO_COLUMN;
        if (column->nested) {
            column->aliases[0] = column->name;
            column->name = reader_format(frame->reader, "%s.%s", frame->columns[key->parent].name,
                                         column->aliases[0]);
        }
        if (!column->name) {
            return false;
        }
    }
    return true;
}

bool json_open_records(Frame *frame, JsonPlace place, Layout layout) {
    Source *source = json_source(frame, place, layout, sizeof *source);
    Listing listing = {frame, SIZE_MAX, false};
    if (!source || !list_columns(&listing, place.item, 1)) {
        return false;
    }
    size_t room = READER_MAX_COLUMNS - 1;
    listing.most = source->count + MOST_NESTED < room ? source->count + MOST_NESTED : room;
    frame->most_rows = json_count(place.item);
    frame->scan = scan_records;
    frame->locate = locate_in_records;
    return (!listing.met_objects || list_columns(&listing, place.item, DEEPEST)) &&
           json_allocate_columns(frame, source->count, layout == LAYOUT_INDEXED) &&
           name_columns(frame);
}
