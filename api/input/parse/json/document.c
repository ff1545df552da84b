/* A candidate is a value that has one of the layouts, a few rows, and numbers. The hard case is an
 * array of objects, which are either records or wrappers around one series each. They are wrappers
 * if what is found inside them looks more like data than they do. */
#include "api/input/parse/json/document.h"

enum { FEWEST_ROWS = 3, SAMPLE = 8 };

typedef struct Trail Trail;

struct Trail {
    JsonItem item;
    const Trail *parent;
};

typedef struct {
    Reader *reader;
    const char *pointer; /* Of the root. */
    JsonCandidates *found;
} Search;

/* Among the first scalars in a container, down to `depth`. Gaps do not count towards those. */
static bool has_number(const Reader *reader, JsonItem container, int depth) {
    size_t tried = 0;
    size_t most = json_is_object(container) ? 100 : SAMPLE;
    for (JsonItem item = json_first(container); item.value && tried < most;
         item = json_next(item)) {
        if (json_is_container(item.value) ? depth > 1 && has_number(reader, item, depth - 1)
                                          : json_content(reader, item.value) == HOLDS_NUMBER) {
            return true;
        }
        tried += *item.value != 'n';
    }
    return false;
}

static const char *pointer_of(const Search *search, const Trail *trail) {
    return trail->parent
               ? json_pointer_to(search->reader, pointer_of(search, trail->parent), trail->item)
               : search->pointer;
}

static bool add(const Search *search, const Trail *trail, size_t rows) {
    JsonCandidates *found = search->found;
    if (found->count == ARF_MAX_SERIES) {
        return reader_too_many_series(search->reader);
    }
    JsonCandidate candidate = {{trail->item, .pointer = pointer_of(search, trail)}, .rows = rows};
    size_t holders = 0;
    for (const Trail *above = trail; above; above = above->parent) {
        candidate.depth += above != trail;
        if (json_is_object(above->item) && holders < JSON_NAMING_LEVELS) {
            candidate.holders[holders++] = above->item;
        }
    }
    JsonCandidate *items = candidate.place.pointer
                               ? reader_grow(search->reader, found->items, found->count,
                                             &found->capacity, sizeof *items)
                               : NULL;
    if (items) {
        items[found->count++] = candidate;
        found->items = items;
    }
    return items != NULL;
}

/* The rows of a value that is data as a whole; 0 for any other. */
static size_t count_rows(const Reader *reader, JsonItem item, Layout layout) {
    JsonItem first = json_first(item);
    JsonItem names;
    JsonItem rows;
    switch (layout) {
    case LAYOUT_ARRAY:
        return has_number(reader, item, 1) ? json_count(item) : 0;
    case LAYOUT_ROWS:
        return json_holds_scalars(first) && !json_lists_series(item) && has_number(reader, item, 2)
                   ? json_count(item)
                   : 0;
    case LAYOUT_COLUMNS:
        return json_next(first).value && has_number(reader, item, 2) ? json_count(first) : 0;
    case LAYOUT_PARALLEL:
        return json_count(json_times_in(reader, item));
    case LAYOUT_LABELLED:
        return json_is_keyed_by_row(reader, item) && has_number(reader, item, 1) ? json_count(item)
                                                                                 : 0;
    case LAYOUT_PANDAS:
        return json_is_keyed_by_row(reader, first) ? json_count(first) : 0;
    case LAYOUT_SPLIT:
        return json_split_parts(item, &names, &rows) ? json_count(rows) : 0;
    default:
        return 0;
    }
}

static bool outweighs_records(const Reader *reader, const JsonCandidate *inner, JsonItem array) {
    size_t count = json_count(array);
    JsonItem item = inner->place.item;
    if (inner->rows < JSON_SHORTEST_SERIES) {
        return inner->rows > count;
    }
    return inner->rows > count || !has_number(reader, json_first(array), 1) ||
           json_layout(reader, item) == LAYOUT_PARALLEL ||
           json_is_timed_row(reader, json_first(item));
}

static bool search_in(const Search *search, const Trail *trail);

/* An array of objects, or an object of them that is keyed by rows. */
static bool search_records(const Search *search, const Trail *trail) {
    JsonCandidates *found = search->found;
    size_t before = found->count;
    size_t count = json_count(trail->item);
    bool wrappers = count < FEWEST_ROWS || !has_number(search->reader, trail->item, 4);
    for (JsonItem item = json_first(trail->item); item.value && (wrappers || item.index < SAMPLE);
         item = json_next(item)) {
        size_t known = found->count;
        if (!search_in(search, &(Trail){item, trail})) {
            return false;
        }
        for (size_t i = known; i < found->count && !wrappers; i++) {
            wrappers = outweighs_records(search->reader, &found->items[i], trail->item);
        }
    }
    if (wrappers) {
        return true;
    }
    found->count = before;
    return add(search, trail, count);
}

static bool search_in(const Search *search, const Trail *trail) {
    JsonItem item = trail->item;
    if (!reader_tick(search->reader, 4)) {
        return false;
    }
    if (!json_is_container(item.value)) {
        return true;
    }
    Layout layout = json_layout(search->reader, item);
    if (layout == LAYOUT_RECORDS || layout == LAYOUT_INDEXED) {
        return search_records(search, trail);
    }
    size_t rows = count_rows(search->reader, item, layout);
    if (rows >= FEWEST_ROWS) {
        return add(search, trail, rows);
    }
    for (JsonItem inner = json_first(item); inner.value; inner = json_next(inner)) {
        if (!search_in(search, &(Trail){inner, trail})) {
            return false;
        }
    }
    return true;
}

static bool are_alike(const JsonCandidate *a, const JsonCandidate *b) {
    const char *keys[] = {a->place.item.key, b->place.item.key};
    return a->depth == b->depth &&
           (keys[0] && keys[1] ? json_compare_strings(keys[0], keys[1]) == 0 : keys[0] == keys[1]);
}

/* Beside a series, a short list is a pair of coordinates or the like, unless it stands in a place
 * like that of the series. */
static void drop_short(JsonCandidates *found) {
    size_t first = 0;
    while (first < found->count && found->items[first].rows < JSON_SHORTEST_SERIES) {
        first++;
    }
    if (first == found->count) {
        return;
    }
    JsonCandidate series = found->items[first];
    size_t kept = 0;
    for (size_t i = 0; i < found->count; i++) {
        if (found->items[i].rows >= JSON_SHORTEST_SERIES || are_alike(&found->items[i], &series)) {
            found->items[kept++] = found->items[i];
        }
    }
    found->count = kept;
}

bool json_search(Reader *reader, JsonPlace place, JsonCandidates *found) {
    *found = (JsonCandidates){0};
    if (!search_in(&(Search){reader, place.pointer, found}, &(Trail){place.item, NULL})) {
        return false;
    }
    drop_short(found);
    return true;
}
