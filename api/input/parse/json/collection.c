#include "api/input/parse/json/collection.h"

#include "api/input/text/dictionary.h"

bool collection_allocate(Reader *reader, Collection *collection, size_t count) {
    if (count > ARF_MAX_SERIES) {
        return reader_too_many_series(reader);
    }
    *collection =
        (Collection){.names = reader_allocate(reader, count, sizeof(char *)), .count = count};
    return collection->names &&
           (collection->places = reader_allocate(reader, count, sizeof(JsonPlace)));
}

bool collection_of_items(Reader *reader, JsonPlace place, Collection *collection) {
    if (!collection_allocate(reader, collection, json_count(place.item))) {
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
    if (!collection_allocate(reader, collection, found->count)) {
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
