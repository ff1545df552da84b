/* These replies go straight to the socket. libmicrohttpd builds a reply's head in the memory that
 * holds the request's, so it cannot answer a head that has filled it, nor one that it is still
 * reading. */
#include "server/rejection.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "server/access.h"
#include "server/refusals.h"
#include "server/request.h"

/* Large enough for every rejection. What does not fit is left out. */
typedef struct {
    char text[2048];
} Message;

static void append(Message *message, const char *text, size_t size) {
    size_t used = strlen(message->text);
    snprintf(message->text + used, sizeof message->text - used, "%.*s", (int)size, text);
}

static void add_header(Message *message, const char *name, const char *value) {
    const char *parts[] = {name, ": ", value, "\r\n"};
    for (size_t i = 0; value && i < sizeof parts / sizeof *parts; i++) {
        append(message, parts[i], strlen(parts[i]));
    }
}

void rejection_send(struct MHD_Connection *connection, HeadFault fault, const char *cors_origins,
                    Record *record) {
    ApiReply reply = refuse_head(fault);
    const char *origin = request_header(connection, "Origin");
    char date[32];
    strftime(date, sizeof date, "%a, %d %b %Y %T GMT",
             gmtime_r(&(time_t){time(NULL)}, &(struct tm){0}));

    Message message;
    snprintf(message.text, sizeof message.text,
             "HTTP/1.1 %d %s\r\nConnection: close\r\nContent-Length: %zu\r\n", reply.status,
             MHD_get_reason_phrase_for((unsigned)reply.status), reply.body_size);
    add_header(&message, "Date", date);
    add_header(&message, "Content-Type", reply.content_type);
    add_header(&message, "Cache-Control", "no-store");
    add_header(&message, "X-Content-Type-Options", "nosniff");
    add_header(&message, "X-Request-Id", record ? record->id : NULL);
    add_header(&message, "Access-Control-Allow-Origin",
               access_allowed_origin(cors_origins, origin ? origin : ""));
    append(&message, "\r\n", 2);
    if (!record || strcmp(record->method, "HEAD") != 0) {
        append(&message, reply.body, reply.body_size);
    }
    client_send_last(request_client(connection), message.text);
    if (record) {
        record->status = reply.status;
        record->code = reply.code;
        record->bytes_out = reply.body_size;
    }
    free(reply.allocation);
}
