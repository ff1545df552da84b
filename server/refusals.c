#include "server/refusals.h"

#include <stdarg.h>
#include <stdio.h>

__attribute__((format(printf, 3, 4))) static ApiReply refuse(int status, const char *code,
                                                             const char *format, ...) {
    char detail[320];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    return api_problem(status, code, detail);
}

ApiReply refuse_unauthorized(void) {
    return refuse(401, "unauthorized",
                  "The token is missing or wrong. Send this server's token in the header "
                  "\"Authorization: Bearer TOKEN\".");
}

ApiReply refuse_not_found(const char *path) {
    return refuse(404, "not_found",
                  "There is no route %s. To fit a series, POST it to /v1/fit; /openapi.yaml lists "
                  "the other routes.",
                  path);
}

ApiReply refuse_method(const char *path, const char *methods) {
    return refuse(405, "method_not_allowed", "%s takes only these methods: %s.", path, methods);
}

ApiReply refuse_encoding(void) {
    return refuse(415, "unsupported_encoding",
                  "The body has a Content-Encoding other than gzip. Send it uncompressed, or "
                  "compressed with gzip.");
}

ApiReply refuse_queue_full(void) {
    return refuse(503, "overloaded",
                  "Every worker is busy and the queue is full. Try again shortly.");
}

ApiReply refuse_draining(void) {
    return refuse(503, "draining", "This server is shutting down. Try again shortly.");
}

ApiReply refuse_no_memory(void) {
    return refuse(503, "out_of_memory",
                  "The server ran out of memory. Try again, or send less data.");
}

static const char *malformation(HeadFault fault) {
    switch (fault) {
    case HEAD_BAD_TARGET:
        return "An absolute target must name a host, with no user or password.";
    case HEAD_BAD_FIELD:
        return "A header is malformed. Write each on one line, with no space before its colon.";
    case HEAD_BAD_HOST:
        return "The request needs one Host header, with a host and an optional port.";
    case HEAD_TWO_LENGTHS:
        return "The request has Content-Length headers that differ. Send one.";
    default:
        return "The body's length is unknown. Send Content-Length, or Transfer-Encoding: chunked.";
    }
}

ApiReply refuse_head(HeadFault fault) {
    switch (fault) {
    case HEAD_LONG_QUERY:
        return refuse(414, "query_too_long",
                      "The query string is longer than %d bytes. Send the data and the options in "
                      "the body, as JSON or as an upload.",
                      MAX_QUERY);
    case HEAD_TOO_LARGE:
        return refuse(431, "headers_too_large",
                      "The headers and the query string take more than %d bytes, or have too many "
                      "parts. Send fewer headers or cookies, and send the options in the body.",
                      MAX_HEAD);
    case HEAD_UNKNOWN_CODING:
        return refuse(501, "unsupported_transfer_coding",
                      "Transfer-Encoding may only be \"chunked\". To compress the body, use "
                      "Content-Encoding: gzip.");
    default:
        return refuse(400, "invalid_http", "%s", malformation(fault));
    }
}

ApiReply refuse_upload(UploadStatus status, const Upload *upload) {
    switch (status) {
    case UPLOAD_NO_MEMORY:
        return refuse_no_memory();
    case UPLOAD_BUSY:
        return api_refuse_body(API_BUSY, upload->shortage);
    case UPLOAD_PAST_BUDGET:
        return api_refuse_body(API_TOO_LARGE, upload->shortage);
    default:
        return refuse(413, "body_too_large",
                      "The body is larger than the limit of %zu bytes. Send less data, or raise "
                      "--max-body.",
                      upload->limit);
    }
}
