#include "server/head.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/request.h"

#define ALPHANUMERIC "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
#define HOST_NAME ALPHANUMERIC "-._~%!$&'()*+,;="

/* What libmicrohttpd spends on each header, cookie and argument, beside its text. */
enum { RECORD_SIZE = 64 };

typedef struct {
    size_t hosts, codings;
    const char *length, *last_coding;
    bool bad_field, two_lengths;
} Fields;

/* The end of a host and an optional port, by RFC 3986, section 3.2. */
static const char *skip_host(const char *text) {
    if (*text == '[') {
        const char *end = text + 1 + strspn(text + 1, HOST_NAME ":");
        if (*end != ']') {
            return text;
        }
        text = end + 1;
    } else {
        text += strspn(text, HOST_NAME);
    }
    return *text == ':' ? text + 1 + strspn(text + 1, "0123456789") : text;
}

/* NULL unless the target is absolute. */
static const char *find_authority(const char *target) {
    if (strncasecmp(target, "http://", strlen("http://")) != 0 &&
        strncasecmp(target, "https://", strlen("https://")) != 0) {
        return NULL;
    }
    return strchr(target, '/') + 2;
}

const char *head_path(const char *target) {
    const char *authority = find_authority(target);
    const char *path = authority ? strchr(authority, '/') : target;
    return path ? path : "/";
}

static bool is_sound_target(const char *target) {
    const char *authority = find_authority(target);
    return !authority || (strcspn(authority, ":/") > 0 && strchr("/", *skip_host(authority)));
}

static bool is_blank(const char *text) {
    return !text[strspn(text, " \t")];
}

static enum MHD_Result note_field(void *context, enum MHD_ValueKind kind, const char *name,
                                  const char *value) {
    (void)kind;
    Fields *fields = context;
    /* libmicrohttpd 0.9.75 joins a folded line to the name, which it moves behind the value. */
    bool folded = (uintptr_t)name > (uintptr_t)value;
    fields->bad_field |= folded || !*name || name[strspn(name, ALPHANUMERIC "!#$%&'*+-.^_`|~")] ||
                         strchr(value, '\r');
    if (strcasecmp(name, "Host") == 0) {
        fields->hosts++;
    } else if (strcasecmp(name, "Content-Length") == 0) {
        fields->two_lengths |= fields->length && strcmp(fields->length, value) != 0;
        fields->length = value;
    } else if (strcasecmp(name, "Transfer-Encoding") == 0) {
        fields->codings++;
        fields->last_coding = value;
    }
    return MHD_YES;
}

static bool is_http_1_0(const char *version) {
    return strcmp(version, MHD_HTTP_VERSION_1_0) == 0;
}

static bool has_sound_host(struct MHD_Connection *connection, const Fields *fields,
                           const char *version) {
    if (fields->hosts == 0) {
        return is_http_1_0(version);
    }
    return fields->hosts == 1 && is_blank(skip_host(request_header(connection, "Host")));
}

/* libmicrohttpd would read any body that is not just "chunked" until the connection closes. */
static HeadFault check_codings(const Fields *fields) {
    const char *codings = fields->last_coding;
    if (!codings || (fields->codings == 1 && strcasecmp(codings, "chunked") == 0)) {
        return HEAD_SOUND;
    }
    const char *comma = strrchr(codings, ',');
    const char *last = comma ? comma + 1 + strspn(comma + 1, " \t") : codings;
    return strcasecmp(last, "chunked") == 0 ? HEAD_UNKNOWN_CODING : HEAD_NOT_CHUNKED;
}

/* Of the connection's memory. libmicrohttpd keeps a second copy of the cookies. */
static size_t memory_used(struct MHD_Connection *connection) {
    const char *cookies = request_header(connection, "Cookie");
    int records = MHD_get_connection_values(
        connection, MHD_HEADER_KIND | MHD_COOKIE_KIND | MHD_GET_ARGUMENT_KIND, NULL, NULL);
    return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE)
               ->header_size +
           (cookies ? strlen(cookies) : 0) + (size_t)records * RECORD_SIZE;
}

size_t head_query_size(const char *target) {
    const char *mark = strchr(target, '?');
    return mark ? strlen(mark + 1) : 0;
}

HeadFault head_check_target(const char *target) {
    size_t memory = strlen(target);
    for (const char *mark = strchr(target, '?'); mark; mark = strchr(mark + 1, '&')) {
        memory += RECORD_SIZE;
    }
    if (memory <= CONNECTION_MEMORY / 2) {
        return HEAD_SOUND;
    }
    return head_query_size(target) > MAX_QUERY ? HEAD_LONG_QUERY : HEAD_TOO_LARGE;
}

HeadFault head_check(struct MHD_Connection *connection, const char *target, const char *version,
                     size_t query_size) {
    if (query_size > MAX_QUERY) {
        return HEAD_LONG_QUERY;
    }
    if (memory_used(connection) > MAX_HEAD) {
        return HEAD_TOO_LARGE;
    }
    if (!is_sound_target(target)) {
        return HEAD_BAD_TARGET;
    }
    Fields fields = {0};
    MHD_get_connection_values(connection, MHD_HEADER_KIND, note_field, &fields);
    if (fields.bad_field) {
        return HEAD_BAD_FIELD;
    }
    if (!has_sound_host(connection, &fields, version)) {
        return HEAD_BAD_HOST;
    }
    return fields.two_lengths ? HEAD_TWO_LENGTHS : check_codings(&fields);
}

size_t head_body_size(struct MHD_Connection *connection) {
    const char *length = request_header(connection, "Content-Length");
    return length && !request_header(connection, "Transfer-Encoding") ? strtoull(length, NULL, 10)
                                                                      : 0;
}

bool head_is_ambiguous(struct MHD_Connection *connection, const char *version) {
    return request_header(connection, "Transfer-Encoding") &&
           (request_header(connection, "Content-Length") || is_http_1_0(version));
}
