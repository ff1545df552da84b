#include "server/request.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The head is walked twice: with no block, to measure it, and then to copy it. */
typedef struct {
    struct MHD_Connection *connection;
    ApiArgument *arguments;
    char *text;
    size_t count, text_size;
} Copy;

typedef enum { ONE_VALUE, LIST } HeaderKind;

/* The search for one header's lines. */
typedef struct {
    Copy *copy;
    const char *name;
    HeaderKind kind;
    bool found;
} Lines;

Client *request_client(struct MHD_Connection *connection) {
    return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

const char *request_header(struct MHD_Connection *connection, const char *name) {
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

static void append(Copy *copy, const char *bytes, size_t size) {
    if (copy->text) {
        memcpy(copy->text + copy->text_size, bytes, size);
    }
    copy->text_size += size;
}

/* Ends the string that began at `start`, and returns it. */
static const char *end_string(Copy *copy, size_t start) {
    append(copy, "", 1);
    return copy->text ? copy->text + start : NULL;
}

static const char *copy_string(Copy *copy, const char *text, size_t size) {
    if (!text) {
        return NULL;
    }
    size_t start = copy->text_size;
    append(copy, text, size);
    return end_string(copy, start);
}

static enum MHD_Result copy_line(void *context, enum MHD_ValueKind kind, const char *name,
                                 const char *value) {
    (void)kind;
    Lines *lines = context;
    if (strcasecmp(name, lines->name) != 0) {
        return MHD_YES;
    }
    size_t size = strlen(value); /* libmicrohttpd has skipped the space before it. */
    while (size > 0 && (value[size - 1] == ' ' || value[size - 1] == '\t')) {
        size--;
    }
    if (lines->found) {
        append(lines->copy, ",", 1);
    }
    append(lines->copy, value, size);
    lines->found = true;
    return lines->kind == LIST ? MHD_YES : MHD_NO;
}

static const char *copy_header(Copy *copy, const char *name, HeaderKind kind) {
    size_t start = copy->text_size;
    Lines lines = {.copy = copy, .name = name, .kind = kind};
    MHD_get_connection_values(copy->connection, MHD_HEADER_KIND, copy_line, &lines);
    return lines.found ? end_string(copy, start) : NULL;
}

static enum MHD_Result copy_argument(void *context, enum MHD_ValueKind kind, const char *key,
                                     size_t key_size, const char *value, size_t value_size) {
    (void)kind;
    Copy *copy = context;
    if (key_size == 0 && !value) { /* A stray ampersand. */
        return MHD_YES;
    }
    ApiArgument argument = {.key_size = key_size, .value_size = value_size};
    argument.key = copy_string(copy, key, key_size);
    argument.value = copy_string(copy, value, value_size);
    if (copy->arguments) {
        copy->arguments[copy->count] = argument;
    }
    copy->count++;
    return MHD_YES;
}

static void walk(Copy *copy, RequestHead *head) {
    MHD_get_connection_values_n(copy->connection, MHD_GET_ARGUMENT_KIND, copy_argument, copy);
    head->query_count = copy->count;
    head->accept = copy_header(copy, "Accept", LIST);
    head->accept_encoding = copy_header(copy, "Accept-Encoding", LIST);
    head->content_encoding = copy_header(copy, "Content-Encoding", LIST);
    head->expect = copy_header(copy, "Expect", LIST);
    head->if_none_match = copy_header(copy, "If-None-Match", LIST);
    head->authorization = copy_header(copy, "Authorization", ONE_VALUE);
    head->content_type = copy_header(copy, "Content-Type", ONE_VALUE);
    head->origin = copy_header(copy, "Origin", ONE_VALUE);
    head->request_id = copy_header(copy, "X-Request-Id", ONE_VALUE);
}

RequestHead *request_copy_head(struct MHD_Connection *connection) {
    Copy measure = {.connection = connection};
    walk(&measure, &(RequestHead){0});
    RequestHead *head =
        malloc(sizeof *head + measure.count * sizeof(ApiArgument) + measure.text_size);
    if (head) {
        Copy copy = {.connection = connection,
                     .arguments = head->query,
                     .text = (char *)(head->query + measure.count)};
        walk(&copy, head);
    }
    return head;
}
