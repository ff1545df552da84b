/* A misspelt option must be an error, and a document's other members must not. So an object with a
 * member `series` is a request unless the others plainly are no options. One without is a document
 * if data are found in it, unless they are all that stands beside some options. */
#include "api/input/parse/json/intent.h"

#include "api/input/parse/json/prometheus.h"

enum { MOST_MEMBERS = 200, LONGEST_NAME = 64 };

static OptionLikeness (*option_likeness)(const char *name);

void input_initialize(OptionLikeness (*likeness_of)(const char *name)) {
    option_likeness = likeness_of;
}

/* An object's members other than `series`. */
typedef struct {
    size_t counts[LIKE_OPTION + 1];
    JsonItem foreign;     /* The first that is like no option. */
    JsonItem option_like; /* The first scalar that is like one. */
} Members;

static Members count_members(JsonItem object, bool has_series) {
    Members members = {0};
    for (JsonItem item = json_first(object); item.value && item.index < MOST_MEMBERS;
         item = json_next(item)) {
        char name[LONGEST_NAME];
        if (span_equals(json_decode_string(item.key, name, sizeof name), span_of("series"))) {
            continue;
        }
        /* A column of data may well be called "level". */
        bool is_data = !has_series && json_count(item) >= JSON_SHORTEST_SERIES;
        OptionLikeness likeness =
            is_data || !option_likeness ? LIKE_NO_OPTION : option_likeness(name);
        members.counts[likeness]++;
        if (likeness == LIKE_NO_OPTION && !members.foreign.value) {
            members.foreign = item;
        }
        if (likeness == LIKE_OPTION && !members.option_like.value &&
            !json_is_container(item.value)) {
            members.option_like = item;
        }
    }
    /* Common words are options only in a body that has nothing foreign. */
    bool own = has_series && members.counts[LIKE_NO_OPTION] == 0;
    members.counts[own ? LIKE_OPTION : LIKE_NO_OPTION] += members.counts[LIKE_COMMON_OPTION];
    return members;
}

static void warn_of_member(Reader *reader, JsonItem member) {
    char name[LONGEST_NAME];
    if (member.value) {
        reader_warn(reader, "ignored_members",
                    "The body was read as a document, so its member \"%s\" is no option. To give "
                    "options, put them in the query string.",
                    json_decode_string(member.key, name, sizeof name).start);
    }
}

static bool judge_with_series(Reader *reader, JsonItem series, const Members *members,
                              bool *is_request) {
    const size_t *counts = members->counts;
    size_t like_options = counts[LIKE_OPTION] + counts[LIKE_MISSPELT_OPTION];
    JsonCandidates found;
    *is_request = counts[LIKE_NO_OPTION] <= 2 * like_options || json_holds_scalars(series);
    if (*is_request) {
        return true;
    }
    if (!json_search(reader, (JsonPlace){series, .pointer = ""}, &found)) {
        return false;
    }
    bool wrapped = json_is_array(series) && found.count > 0 && found.items->depth > 1;
    bool whole = found.count == 1 && found.items->depth == 0;
    *is_request = !wrapped && !(whole && counts[LIKE_NO_OPTION] > 1 && like_options == 0);
    if (!*is_request) {
        warn_of_member(reader, wrapped ? members->option_like : members->foreign);
    }
    return true;
}

static bool starts_with_label(JsonItem object) {
    const char *key = json_first(object).key;
    return key && span_has_digit((Span){key, json_scalar_end(key)}) &&
           (!is_letter(key[1]) || json_scalar_end(key) - key > 7);
}

/* Whether an object has the form of data, however short they are. */
static bool is_plainly_data(JsonItem object) {
    JsonItem item = json_first(object);
    if (!item.value || !json_is_container(item.value)) {
        return starts_with_label(object);
    }
    /* One short array alone is most likely a misspelt `series`, which the options will say. */
    bool several = json_next(item).value != NULL;
    for (; item.value; item = json_next(item)) {
        if (json_is_object(item) ? !starts_with_label(item) : !json_is_array(item) || !several) {
            return false;
        }
    }
    return true;
}

bool json_is_request(Reader *reader, JsonItem object, bool has_path, bool *is_request) {
    JsonItem series = json_member(object, "series");
    Members members = count_members(object, series.value);
    const size_t *counts = members.counts;
    *is_request = false;
    if (has_path && counts[LIKE_NO_OPTION] > counts[LIKE_OPTION]) {
        warn_of_member(reader, members.option_like);
        return true;
    }
    if (series.value) {
        return judge_with_series(reader, series, &members, is_request);
    }
    *is_request = json_member(object, "regressors").value ||
                  (json_member(object, "include").value && counts[LIKE_NO_OPTION] < 3);
    if (*is_request || json_is_prometheus(object) || is_plainly_data(object)) {
        return true;
    }
    JsonCandidates found;
    if (!json_search(reader, (JsonPlace){object, .pointer = ""}, &found)) {
        return false;
    }
    size_t others = counts[LIKE_NO_OPTION] + counts[LIKE_MISSPELT_OPTION];
    *is_request = found.count == 0
                      ? counts[LIKE_NO_OPTION] < 2 + counts[LIKE_OPTION]
                      : others == 1 && counts[LIKE_OPTION] > 0 && found.items->depth == 1 &&
                            json_is_array(found.items->place.item);
    if (!*is_request) {
        warn_of_member(reader, members.option_like);
    }
    return true;
}
