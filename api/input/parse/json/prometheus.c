#include "api/input/parse/json/prometheus.h"

#include <stdio.h>

#include "api/input/parse/json/labels.h"

enum { QUOTED_SIZE = 320 }; /* Of what Prometheus says, in one of our messages. */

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

static bool refuse_failure(Reader *reader, JsonPlace place) {
    const JsonItem error = json_member(place.item, "error");
    refuse_reply(reader, place, "reports a failed query");
    if (json_is_string(error)) {
        char text[QUOTED_SIZE];
        problem_append(reader->problem, " Prometheus says: %s",
                       json_decode_string(error.value, text, sizeof text).start);
    }
    return false;
}

/* They tell of results that may be partial, as when a remote store did not answer. */
static void pass_on_warnings(Reader *reader, JsonItem warnings) {
    char text[QUOTED_SIZE] = "";
    size_t size = 0;
    size_t left_out = 0;
    for (JsonItem item = json_first(warnings); item.value; item = json_next(item)) {
        char one[QUOTED_SIZE - 8];
        if (!json_is_string(item)) {
            continue;
        }
        const Span said = json_decode_string(item.value, one, sizeof one);
        if (size + span_size(said) + sizeof " \"\"" > sizeof text) {
            left_out++;
        } else {
            size += (size_t)snprintf(text + size, sizeof text - size, " \"%s\"", one);
        }
    }
    if (size > 0) {
        reader_warn(reader, "prometheus_warning",
                    "The data may be incomplete. Prometheus warns:%s%s", text,
                    left_out > 0 ? " and more." : "");
    }
}

static bool read_results(Reader *reader, JsonPlace place, Collection *collection) {
    JsonItem results = json_member(json_member(place.item, "data"), "result");
    if (!json_is_array(results) || !json_first(results).value) {
        return refuse_reply(reader, place, "has no results");
    }
    if (!collection_allocate(reader, collection, json_count(results)) ||
        !(collection->labels = reader_allocate(reader, collection->count, sizeof(InputLabels)))) {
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
        if (!pointer ||
            !labels_read(reader, json_member(item, "metric"), &collection->labels[item.index])) {
            return false;
        }
        collection->names[item.index] = name;
        collection->places[item.index] = (JsonPlace){values, .pointer = pointer};
    }
    return true;
}

bool collection_of_prometheus(Reader *reader, JsonPlace place, Collection *collection) {
    reader->facts.layout = "prometheus";
    if (!json_string_is(json_member(place.item, "status").value, "success")) {
        return refuse_failure(reader, place);
    }
    pass_on_warnings(reader, json_member(place.item, "warnings"));
    return read_results(reader, place, collection);
}
