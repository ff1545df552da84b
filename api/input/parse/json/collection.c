#include "api/input/parse/json/collection.h"

#include "api/input/text/dictionary.h"

static bool allocate(Reader *reader, Collection *collection, size_t count) {
    if (count > ARF_MAX_SERIES) {
        return reader_too_many_series(reader);
    }
    *collection =
        (Collection){.names = reader_allocate(reader, count, sizeof(char *)), .count = count};
    return collection->names &&
           (collection->places = reader_allocate(reader, count, sizeof(JsonPlace)));
}

bool collection_of_items(Reader *reader, JsonPlace place, Collection *collection) {
    if (!allocate(reader, collection, json_count(place.item))) {
        return false;
    }
    for (JsonItem item = json_first(place.item); item.value; item = json_next(item)) {
        const char *name = item.key ? json_copy_string(reader, item.key)
                                    : reader_format(reader, "%zu", item.index + 1);
        const char *pointer = name ? json_pointer_to(reader, place.pointer, item) : NULL;
        if (!pointer) {
            return false;
        }
        collection->names[item.index] = name;
        collection->places[item.index] = (JsonPlace){item, .pointer = pointer};
    }
    return true;
}

static JsonItem same_member(JsonItem object, const char *key) {
    JsonItem item = json_first(object);
    while (item.key && json_compare_strings(item.key, key) != 0) {
        item = json_next(item);
    }
    return item;
}

static bool differs(JsonItem member, JsonItem other_object) {
    JsonItem other = member.value ? same_member(other_object, member.key) : member;
    return json_is_string(member) && json_is_string(other) &&
           json_compare_strings(member.value, other.value) != 0;
}

/* The member of a holder that tells the first candidate from the second: its title, if that does.
 */
static const char *naming_key(const JsonCandidates *found, size_t level) {
    JsonItem holder = found->items[0].holders[level];
    JsonItem other = found->items[found->count > 1].holders[level];
    JsonItem member = json_title(holder);
    if (found->count == 1 || differs(member, other)) {
        return member.key;
    }
    for (member = json_first(holder); member.value && member.index < 100;
         member = json_next(member)) {
        if (differs(member, other) && !is_digit(member.key[1])) {
            return member.key;
        }
    }
    return NULL;
}

/* Names by a member of the holders at one level or, past the last, by the candidates' own keys.
 * Leaves `distinct` false if that does not name each differently. */
static bool try_names(Reader *reader, const JsonCandidates *found, size_t level,
                      Collection *collection, bool *distinct) {
    const char *key = level < JSON_NAMING_LEVELS ? naming_key(found, level) : NULL;
    Dictionary seen = {0};
    for (size_t i = 0; i < found->count && seen.count == i; i++) {
        const JsonCandidate *candidate = &found->items[i];
        const char *name = level == JSON_NAMING_LEVELS ? candidate->place.item.key
                           : key ? same_member(candidate->holders[level], key).value
                                 : NULL;
        uint32_t number = 0;
        if (name && *name == '"' &&
            (!(collection->names[i] = json_copy_string(reader, name)) ||
             !dictionary_number(reader, &seen, span_of(collection->names[i]), &number))) {
            return false;
        }
    }
    *distinct = seen.count == found->count;
    return true;
}

bool collection_of_candidates(Reader *reader, const JsonCandidates *found, Collection *collection) {
    if (!allocate(reader, collection, found->count)) {
        return false;
    }
    bool named = false;
    for (size_t level = 0; level <= JSON_NAMING_LEVELS && !named; level++) {
        if (!try_names(reader, found, level, collection, &named)) {
            return false;
        }
    }
    for (size_t i = 0; i < found->count; i++) {
        collection->places[i] = found->items[i].place;
        collection->names[i] = named ? collection->names[i] : found->items[i].place.pointer;
    }
    return true;
}

bool json_is_prometheus(JsonItem item) {
    JsonItem status = json_member(item, "status");
    JsonItem data = json_member(item, "data");
    JsonItem results = json_member(data, "result");
    if (!json_is_string(status)) {
        return false;
    }
    if (json_string_is(status.value, "error")) {
        return json_member(item, "error").value;
    }
    return json_member(data, "resultType").value ||
           (json_is_array(results) && (!json_first(results).value ||
                                       json_is_array(json_member(json_first(results), "values"))));
}

static char *append_string(char *out, const char *string) {
    return out + span_size(json_decode_string(string, out,
                                              (size_t)(json_scalar_end(string) - string) + 4));
}

static const char *metric_name(Reader *reader, JsonItem metric, size_t index) {
    if (!json_is_object(metric) || !json_first(metric).value) {
        return reader_format(reader, "%zu", index + 1);
    }
    /* The name is shorter than the JSON that it comes from. */
    char *name = reader_allocate(reader, (size_t)(json_end(metric) - metric.value) + 8, 1);
    if (!name) {
        return NULL;
    }
    const char *own = json_member(metric, "__name__").value;
    char *out = own && *own == '"' ? append_string(name, own) : name;
    char separator = '{';
    for (JsonItem label = json_first(metric); label.value; label = json_next(label)) {
        if (label.value == own || *label.value != '"') {
            continue;
        }
        *out++ = separator;
        out = append_string(out, label.key);
        *out++ = '=';
        *out++ = '"';
        out = append_string(out, label.value);
        *out++ = '"';
        separator = ',';
    }
    if (separator == ',') {
        *out = '}';
    }
    return name;
}

static bool refuse_reply(Reader *reader, JsonPlace place, const char *why) {
    problem_set(reader->problem, 422, "invalid_prometheus_reply",
                "The Prometheus reply %s. Send a reply of /api/v1/query_range that has samples.",
                why);
    return json_point_to(reader->problem, place.pointer);
}

bool collection_of_prometheus(Reader *reader, JsonPlace place, Collection *collection) {
    reader->facts.layout = "prometheus";
    if (!json_string_is(json_member(place.item, "status").value, "success")) {
        return refuse_reply(reader, place, "reports a failed query");
    }
    JsonItem results = json_member(json_member(place.item, "data"), "result");
    if (!json_is_array(results) || !json_first(results).value) {
        return refuse_reply(reader, place, "has no results");
    }
    if (!allocate(reader, collection, json_count(results))) {
        return false;
    }
    for (JsonItem item = json_first(results); item.value; item = json_next(item)) {
        JsonItem values = json_member(item, "values");
        if (!values.value) {
            return refuse_reply(reader, place, "holds single values, and not a range");
        }
        const char *name = metric_name(reader, json_member(item, "metric"), item.index);
        const char *pointer =
            name ? reader_format(reader, "%s/data/result/%zu/values", place.pointer, item.index)
                 : NULL;
        if (!pointer) {
            return false;
        }
        collection->names[item.index] = name;
        collection->places[item.index] = (JsonPlace){values, .pointer = pointer};
    }
    return true;
}
