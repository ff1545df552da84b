/* JSON data are one frame, whose columns share their rows; or a collection of series that each
 * stand alone: the members of an object, the results of Prometheus, or the arrays that /v1/simulate
 * returns; or a document, with any number of frames somewhere inside. */
#include "api/input/parse/json/data.h"

#include "api/input/choices.h"
#include "api/input/frame/names.h"
#include "api/input/parse/json/labels.h"
#include "api/input/parse/json/named.h"
#include "api/input/parse/json/plain.h"
#include "api/input/parse/json/prometheus.h"
#include "api/input/parse/json/source.h"

static const char *const LAYOUT_NAMES[] = {
    [LAYOUT_ARRAY] = "array",     [LAYOUT_ROWS] = "pairs",       [LAYOUT_RECORDS] = "records",
    [LAYOUT_COLUMNS] = "columns", [LAYOUT_PARALLEL] = "columns", [LAYOUT_LABELLED] = "pandas",
    [LAYOUT_PANDAS] = "pandas",   [LAYOUT_INDEXED] = "pandas",   [LAYOUT_SPLIT] = "pandas"};

static bool check_options(Reader *reader, const JsonBody *body) {
    const InputOptions *options = reader->options;
    if (options->delimiter || options->header || options->skip_lines) {
        return reader_refuse_option(reader,
                                    options->delimiter ? "delimiter"
                                    : options->header  ? "header"
                                                       : "skip_lines",
                                    "the body is JSON and not a table");
    }
    if (!body->series.item.value) {
        problem_set(reader->problem, 422, "missing_series",
                    "The body has no series. Send {\"series\": [1.2, 3.4, ...]}, or a table.");
        return problem_in_member(reader->problem, "series");
    }
    if ((options->decimal || options->date_order) && json_is_array(body->series.item) &&
        json_is_flat(body->series.item)) {
        return reader_refuse_option(reader, options->decimal ? "decimal" : "date_order",
                                    "the series is an array of plain numbers");
    }
    return true;
}

static bool gather_place(Reader *reader, JsonPlace place, const Wishes *wishes, const char *name,
                         Gathering *gathering) {
    Frame frame;
    Layout layout = json_layout(reader, place.item);
    if (!reader->facts.layout) {
        reader->facts.layout = LAYOUT_NAMES[layout];
    }
    return json_frame(reader, place, layout, &frame) &&
           gather_frame(gathering, &frame, wishes, name);
}

/* `inner` applies inside the member, which may be a document of its own. */
static bool gather_member(Reader *reader, JsonPlace place, const char *name, const Wishes *inner,
                          bool isolate, Gathering *gathering) {
    JsonCandidates found = {0};
    bool plain = json_is_array(place.item) && json_holds_scalars(place.item);
    if ((plain || json_search(reader, place, &found)) &&
        gather_place(reader, found.count == 1 ? found.items->place : place, inner, name,
                     gathering)) {
        return true;
    }
    const Problem *problem = isolate ? reader_isolate_problem(reader) : NULL;
    return problem &&
           gather_add(gathering, reader, &(InputSeries){name, place.pointer, .problem = problem});
}

static Names names_of(const Collection *collection) {
    InputList list = {collection->names, collection->count};
    return (Names){.names = list, .numeric = list};
}

/* The options column and columns choose among the members, each of which is one series. */
static bool gather_collection(Reader *reader, const Collection *collection, const Wishes *wishes,
                              Gathering *gathering) {
    Names names = names_of(collection);
    InputList wanted = wishes->series;
    size_t count = wanted.count ? wanted.count : collection->count;
    if (!wishes->many && count > 1) {
        return names_ask(reader, &names);
    }
    if (!wanted.count && !json_read_plain(reader, collection->places, count)) {
        return false;
    }
    bool *taken = reader_allocate(reader, collection->count, sizeof *taken);
    Wishes inner = {.regressors = wishes->regressors, .time = wishes->time};
    for (size_t i = 0; taken && i < count; i++) {
        size_t index = i;
        if (wanted.count && !names_find(reader, &names, wishes->many ? "columns" : "column",
                                        wanted.items[i], &index)) {
            return false;
        }
        if (taken[index]) {
            return names_refuse_repeat(reader, collection->names[index]);
        }
        taken[index] = true;
        const size_t first = gathering->count;
        if (!gather_member(reader, collection->places[index], collection->names[index], &inner,
                           wishes->many, gathering)) {
            return false;
        }
        for (size_t added = first; collection->labels && added < gathering->count; added++) {
            gathering->series[added].labels = collection->labels[index];
        }
    }
    reader->facts.numeric_columns = names.names;
    return taken != NULL;
}

/* Ends the problem with the paths to choose from. */
static bool offer_paths(Reader *reader, const Collection *collection) {
    Choices choices = {0};
    for (size_t i = 0; i < collection->count; i++) {
        if (!choices_add(reader, &choices, collection->names[i],
                         choices_query(reader, "", "path", "", collection->places[i].pointer))) {
            return false;
        }
    }
    return choices_offer(reader, &choices);
}

/* The options column and columns choose inside each frame, unless they name frames. */
static bool gather_document(Reader *reader, const JsonCandidates *found, const Wishes *wishes,
                            Gathering *gathering) {
    Collection collection;
    if (!collection_of_candidates(reader, found, &collection)) {
        return false;
    }
    Names names = names_of(&collection);
    size_t index = 0;
    bool names_frame = wishes->series.count && names_match(&names, wishes->series.items[0], &index);
    if (collection.count == 1) {
        JsonPlace place = collection.places[0];
        Layout layout = json_layout(reader, place.item);
        bool has_names =
            layout != LAYOUT_ARRAY && layout != LAYOUT_ROWS && layout != LAYOUT_LABELLED;
        reader->facts.path = place.pointer;
        if (has_names || !names_frame) {
            return gather_place(reader, place, wishes,
                                has_names || wishes->series.count ? NULL : collection.names[0],
                                gathering);
        }
    }
    if (names_frame) {
        return gather_collection(reader, &collection, wishes, gathering);
    }
    if (!wishes->many) {
        problem_set(
            reader->problem, 422, "ambiguous_series",
            "The document holds data in %zu places, and this route fits one series. Add the "
            "path that picks it, or fit them all with /v1/batch.",
            collection.count);
        return offer_paths(reader, &collection);
    }
    for (size_t i = 0; i < collection.count; i++) {
        if (!gather_member(reader, collection.places[i], collection.names[i], wishes, true,
                           gathering)) {
            return false;
        }
    }
    return true;
}

typedef struct {
    size_t count, containers;
    size_t keyed;           /* Objects that are empty, or keyed by row. */
    size_t filled;          /* Those that start with a value or a row. */
    size_t arrays, scalars; /* Null is no scalar here, but a series that is absent. */
    bool has_dates;
} Members;

static Members count_members(const Reader *reader, JsonItem container) {
    Members members = {0};
    for (JsonItem item = json_first(container); item.value; item = json_next(item)) {
        JsonItem first = json_first(item);
        members.count++;
        members.containers += json_is_container(item.value);
        members.keyed +=
            json_is_object(item) && (!first.value || json_is_keyed_by_row(reader, item));
        members.filled += first.value && !json_is_object(first);
        members.arrays += json_is_array(item);
        members.scalars += !json_is_container(item.value) && *item.value != 'n';
        members.has_dates |=
            json_is_string(first) && json_content(reader, first.value) == HOLDS_STAMP;
    }
    return members;
}

/* Whether the layout allows each item to be a series of its own. */
static bool may_be_collection(const Reader *reader, JsonPlace place, Layout layout,
                              const Wishes *wishes) {
    const InputOptions *options = reader->options;
    bool by_column =
        wishes->time || wishes->regressors.count || options->where.count || options->by.count;
    bool listed = strcmp(place.pointer, "/series") == 0;
    if (json_is_array(place.item)) {
        return layout == LAYOUT_ROWS && !by_column && json_lists_series(place.item);
    }
    if (layout == LAYOUT_NONE) {
        return json_first(place.item).value;
    }
    if (layout != LAYOUT_COLUMNS && layout != LAYOUT_PARALLEL && layout != LAYOUT_LABELLED) {
        return false;
    }
    Members members = count_members(reader, place.item);
    if (layout ==
        LAYOUT_LABELLED) { /* A bad first series must not change how the others are read. */
        return members.arrays > 0;
    }
    /* Under `series`, a name is all it takes to be a series. */
    if (layout == LAYOUT_PARALLEL) {
        return listed && wishes->many && members.arrays == members.count;
    }
    return listed && !by_column && !members.has_dates && (wishes->many || members.count == 1);
}

/* Such an object may still be a document, with its data in one member or deeper down. */
static bool is_collection(const Reader *reader, JsonPlace place, const JsonCandidates *found,
                          const Wishes *wishes) {
    size_t direct = 0;
    for (size_t i = 0; i < found->count; i++) {
        direct += found->items[i].depth <= 1;
    }
    Members members = count_members(reader, place.item);
    if (strcmp(place.pointer, "/series") == 0) {
        return found->count == 0 || (direct > 0 && (wishes->many || found->count > 1)) ||
               (members.scalars == 0 && (direct > 0 || wishes->many || found->count > 1));
    }
    if (members.arrays == members.count) {
        return members.filled > 0 && direct == found->count && (direct != 1 || wishes->many);
    }
    return members.count > 1 && (direct == members.count || members.keyed == members.count);
}

/* `where` picks results by their labels, and is then spent. No label's name is a number, so a
 * number still means a column of the samples. */
static bool gather_prometheus(Reader *reader, JsonPlace place, const Wishes *wishes,
                              Gathering *gathering) {
    const InputOptions *options = reader->options;
    const bool by_label = options->where.count > 0 &&
                          !span_made_of(span_of(options->where.items->column), "0123456789");
    Collection collection;
    if (!collection_of_prometheus(reader, place, &collection) ||
        (by_label && !labels_filter(reader, &collection)) ||
        !labels_list_names(reader, &collection, &reader->facts.label_names)) {
        return false;
    }
    InputOptions rest = *options;
    rest.where.count = by_label ? 0 : rest.where.count;
    reader->options = &rest;
    const bool gathered = gather_collection(reader, &collection, wishes, gathering);
    reader->options = options;
    return gathered;
}

static bool gather_data(Reader *reader, JsonPlace place, const Wishes *wishes,
                        Gathering *gathering) {
    Collection collection;
    if (json_is_prometheus(place.item)) {
        return gather_prometheus(reader, place, wishes, gathering);
    }
    Layout layout = json_layout(reader, place.item);
    bool listed = may_be_collection(reader, place, layout, wishes);
    bool plain = layout == LAYOUT_ARRAY || layout == LAYOUT_COLUMNS ||
                 (layout == LAYOUT_ROWS && json_holds_scalars(json_first(place.item)));
    JsonCandidates found = {0};
    if (!plain && !json_search(reader, place, &found)) {
        return false;
    }
    if (listed && (plain || is_collection(reader, place, &found, wishes))) {
        return collection_of_items(reader, place, &collection) &&
               gather_collection(reader, &collection, wishes, gathering);
    }
    if (found.count > 0 && found.items->depth > 0) {
        return gather_document(reader, &found, wishes, gathering);
    }
    if (!*place.pointer && found.count == 0 &&
        (layout == LAYOUT_NONE ||
         (layout == LAYOUT_LABELLED && !json_is_keyed_by_row(reader, place.item) &&
          (count_members(reader, place.item).containers > 0 ||
           json_content(reader, json_first(place.item).value) != HOLDS_NUMBER)))) {
        return problem_set(reader->problem, 422, "missing_series",
                           "The document holds no series: no array of numbers, rows or records. "
                           "Check that the query which made it gave any data.");
    }
    return gather_place(reader, place, wishes, NULL, gathering);
}

static bool refuse_path(Reader *reader, JsonPlace data) {
    JsonCandidates found;
    Collection collection = {0};
    if (!json_search(reader, data, &found) ||
        (found.count > 0 && !collection_of_candidates(reader, &found, &collection))) {
        return false;
    }
    problem_set(reader->problem, 422, "unknown_path",
                "The body has nothing at \"%.120s\". Give path a JSON pointer, such as "
                "/results/0/values, or leave it out.",
                reader->options->path);
    problem_in_member(reader->problem, "path");
    return offer_paths(reader, &collection);
}

typedef struct {
    const char *wanted;
    size_t seen, number;
} Numbering;

static bool number_array(void *context, JsonItem array, JsonItem holder) {
    Numbering *numbering = context;
    (void)holder;
    numbering->seen++;
    numbering->number = array.value == numbering->wanted ? numbering->seen : numbering->number;
    return true;
}

/* The array's number among the columns of a container that has times; 0 if it is none of them. */
static size_t number_beside_times(const Reader *reader, JsonItem container, JsonItem array) {
    Layout layout = json_layout(reader, container);
    Numbering numbering = {.wanted = array.value};
    if (layout == LAYOUT_COLUMNS || layout == LAYOUT_PARALLEL) {
        JsonItem times = json_times_in(reader, container);
        if (times.value && times.value != array.value) {
            json_parallel_arrays(container, json_count(times), number_array, &numbering);
        }
    }
    return numbering.number;
}

/* A path counts from the data, or else from the top of a request around them. One that leads to an
 * array with times beside it means that column of their frame. */
static bool gather_at_path(Reader *reader, const JsonBody *body, const Wishes *wishes,
                           Gathering *gathering) {
    const char *path = reader->options->path;
    JsonItem root = json_root(&body->text);
    const char *base = json_follow(body->series.item, path).value ? body->series.pointer : "";
    char *pointer = reader_format(reader, "%s%s%s", base, *path && *path != '/' ? "/" : "", path);
    if (!pointer || !(reader->facts.path = reader_copy(reader, span_of(pointer)))) {
        return false;
    }
    JsonItem item = json_follow(root, pointer);
    if (!item.value) {
        return refuse_path(reader, body->series);
    }
    bool is_column = !wishes->series.count && json_layout(reader, item) == LAYOUT_ARRAY;
    for (char *slash = NULL; is_column && (slash = strrchr(pointer, '/'));) {
        *slash = '\0';
        JsonPlace around = {json_follow(root, pointer), .pointer = pointer};
        size_t number = number_beside_times(reader, around.item, item);
        if (number) {
            const char *column = reader_format(reader, "%zu", number);
            Wishes narrowed = *wishes;
            narrowed.series = (InputList){&column, 1};
            return column && gather_place(reader, around, &narrowed, NULL, gathering);
        }
    }
    return gather_data(reader, (JsonPlace){item, .pointer = reader->facts.path}, wishes, gathering);
}

bool json_read_series(Reader *reader, const JsonBody *body, bool many, Gathering *gathering) {
    Wishes wishes = wishes_of(reader->options, many);
    if (!check_options(reader, body) || !json_read_regressors(reader, body, gathering)) {
        return false;
    }
    return reader->options->path ? gather_at_path(reader, body, &wishes, gathering)
                                 : gather_data(reader, body->series, &wishes, gathering);
}
