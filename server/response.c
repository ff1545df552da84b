#include "server/response.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/access.h"
#include "server/clock.h"
#include "server/refusals.h"
#include "server/request.h"

static const char RETRY_AFTER[] = "1";
static const char CONTENT_SECURITY_POLICY[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
enum { STREAM_BLOCK = 16384 };

/* Adds a header unless its value is NULL. A response that lacks memory for one is destroyed. */
static void add(struct MHD_Response **response, const char *name, const char *value) {
    if (!*response || !value || MHD_add_response_header(*response, name, value) == MHD_YES) {
        return;
    }
    MHD_destroy_response(*response);
    *response = NULL;
}

struct MHD_Response *response_create_no_memory(void) {
    ApiReply reply = refuse_no_memory();
    struct MHD_Response *response =
        MHD_create_response_from_buffer(reply.body_size, (void *)reply.body, MHD_RESPMEM_MUST_COPY);
    add(&response, "Content-Type", reply.content_type);
    add(&response, "Retry-After", RETRY_AFTER);
    free(reply.allocation);
    return response;
}

enum MHD_Result response_send_no_memory(Service *service, struct MHD_Connection *connection,
                                        Record *record) {
    record->status = 503;
    record->code = "out_of_memory";
    record->bytes_out = 0;
    return MHD_queue_response(connection, 503, service->no_memory);
}

static void add_cors(struct MHD_Response **response, const Exchange *exchange) {
    const char *allowed = exchange->service->config->cors_origins;
    const char *origin = access_allowed_origin(allowed, exchange->head->origin);
    if (!origin) {
        return;
    }
    add(response, "Access-Control-Allow-Origin", origin);
    if (exchange->record.status != 204) {
        add(response, "Access-Control-Expose-Headers", "Retry-After, Server-Timing, X-Request-Id");
        add(response, "Timing-Allow-Origin", origin);
        return;
    }
    add(response, "Access-Control-Allow-Methods", route_methods(&exchange->route));
    add(response, "Access-Control-Allow-Headers",
        "Accept, Authorization, Content-Encoding, Content-Type, X-Request-Id, traceparent, "
        "tracestate");
    add(response, "Access-Control-Max-Age", "7200");
}

static const char *vary(const Exchange *exchange) {
    bool by_origin = *exchange->service->config->cors_origins;
    switch (exchange->route.kind) {
    case ROUTE_API:
        return by_origin ? "Accept, Accept-Encoding, Origin" : "Accept, Accept-Encoding";
    case ROUTE_ASSET:
    case ROUTE_METRICS:
        return by_origin ? "Accept-Encoding, Origin" : "Accept-Encoding";
    default:
        return by_origin ? "Origin" : NULL;
    }
}

/* A strong tag promises the same bytes, so a compressed copy has the weak one. */
static void add_etag(struct MHD_Response **response, const Asset *asset, bool compressed) {
    char etag[64];
    snprintf(etag, sizeof etag, "%s%s", compressed ? "W/" : "", asset->etag);
    add(response, "ETag", etag);
}

static void add_timing(struct MHD_Response **response, const Exchange *exchange) {
    const Record *record = &exchange->record;
    char timing[128];
    int size = 0;
    if (exchange->phase == JOB_FINISHED) {
        size = snprintf(timing, sizeof timing, "queue;dur=%.3f, compute;dur=%.3f, ",
                        record->queue * 1e3, record->compute * 1e3);
    }
    snprintf(timing + size, sizeof timing - (size_t)size, "total;dur=%.3f",
             (clock_now() - record->began) * 1e3);
    add(response, "Server-Timing", timing);
}

/* Another 415 must not list the codings (RFC 9110, 12.5.3). */
static bool refuses_coding(const Record *record) {
    return record->status == 415 && strcmp(record->code, "unsupported_encoding") == 0;
}

static void add_headers(struct MHD_Response **response, const Exchange *exchange) {
    int status = exchange->record.status;
    const Asset *asset = status == 200 || status == 304 ? exchange->route.asset : NULL;
    bool last = exchange->last || exchange->service->stage != STAGE_SERVING;
    add(response, "X-Request-Id", exchange->record.id);
    add(response, "X-Content-Type-Options", "nosniff");
    add(response, "Cache-Control", asset ? "no-cache" : "no-store");
    if (asset) {
        add_etag(response, asset, exchange->compressed);
        add(response, "Content-Security-Policy", CONTENT_SECURITY_POLICY);
    }
    add(response, "Content-Encoding", exchange->compressed ? "gzip" : NULL);
    add(response, "Accept-Encoding", refuses_coding(&exchange->record) ? "gzip" : NULL);
    add(response, "Allow", status == 204 || status == 405 ? route_methods(&exchange->route) : NULL);
    add(response, "WWW-Authenticate", status == 401 ? "Bearer" : NULL);
    add(response, "Retry-After", status == 503 ? RETRY_AFTER : NULL);
    add(response, "Connection", last ? "close" : NULL);
    add(response, "Vary", vary(exchange));
    add_cors(response, exchange);
    add_timing(response, exchange);
}

/* Takes over `response`, which may be NULL for lack of memory. */
static enum MHD_Result queue(Exchange *exchange, struct MHD_Response *response,
                             const ApiReply *reply) {
    exchange->record.status = reply->status;
    exchange->record.code = reply->code;
    exchange->record.bytes_out = reply->body_size;
    add(&response, "Content-Type", reply->content_type);
    add_headers(&response, exchange);
    if (!response) {
        return response_send_no_memory(exchange->service, exchange->connection, &exchange->record);
    }
    enum MHD_Result result =
        MHD_queue_response(exchange->connection, (unsigned)reply->status, response);
    MHD_destroy_response(response);
    return result;
}

/* The body stays with the exchange, which outlives the sending. */
static enum MHD_Result send_whole(Exchange *exchange, const ApiReply *reply) {
    return queue(exchange,
                 MHD_create_response_from_buffer(reply->body_size, (void *)reply->body,
                                                 MHD_RESPMEM_PERSISTENT),
                 reply);
}

enum MHD_Result response_send_own(Exchange *exchange) {
    client_expect_download(exchange->client, exchange->reply.body_size);
    return send_whole(exchange, &exchange->reply);
}

static ssize_t read_stream(void *context, uint64_t position, char *buffer, size_t capacity) {
    Exchange *exchange = context;
    Job *job = &exchange->job;
    size_t size = job_read_stream(job, buffer, capacity);
    exchange->record.bytes_out = position + size;
    if (size > 0) {
        return (ssize_t)size;
    }
    if (!job->collected.finished) {
        response_suspend(exchange);
        return 0;
    }
    /* The client has had its 200. The log and the metrics tell how the job ended. */
    if (job->collected.stream_broken) {
        exchange->record.status = 503;
        exchange->record.code = "out_of_memory";
    } else if (job->reply.problem_status && job->stop != API_CLIENT_GONE) {
        exchange->record.status = job->reply.problem_status;
        exchange->record.code = job->reply.code;
    }
    /* A stream with a piece missing must not end as if it were whole. */
    return job->collected.stream_broken || job->stop == API_CLIENT_GONE
               ? MHD_CONTENT_READER_END_WITH_ERROR
               : MHD_CONTENT_READER_END_OF_STREAM;
}

enum MHD_Result response_send_job(Exchange *exchange) {
    const Job *job = &exchange->job;
    if (job->collected.stream_broken) {
        exchange->reply = refuse_no_memory();
        return response_send_own(exchange);
    }
    exchange->compressed = job->collected.compressed;
    if (!job->collected.stream_type) {
        return send_whole(exchange, &job->reply);
    }
    struct MHD_Response *response = MHD_create_response_from_callback(
        MHD_SIZE_UNKNOWN, STREAM_BLOCK, read_stream, exchange, NULL);
    add(&response, "X-Accel-Buffering", "no"); /* Asks nginx to pass each line on at once. */
    return queue(exchange, response,
                 &(ApiReply){.status = 200, .content_type = job->collected.stream_type});
}

#define PROBE(literal)                                                                             \
    { literal, sizeof(literal) - 1 }

/* Before the reply, a client skips an interim response. Between the lines of a stream, which is
 * always JSON, it skips a chunk with one space, or with nothing once it is unpacked. */
static const Probe *choose_probe(const Exchange *exchange) {
    static const Probe interim = PROBE("HTTP/1.1 100 Continue\r\n\r\n");
    static const Probe space = PROBE("1\r\n \r\n");
    static const Probe empty_block = PROBE("5\r\n" GZIP_EMPTY_BLOCK "\r\n");
    if (!exchange->record.status) {
        return &interim;
    }
    return exchange->compressed ? &empty_block : &space;
}

void response_suspend(Exchange *exchange) {
    exchange->client->probe = choose_probe(exchange);
    exchange->suspended = true;
    MHD_suspend_connection(exchange->connection);
}

void response_resume(Exchange *exchange) {
    if (exchange->suspended) {
        MHD_resume_connection(exchange->connection);
    }
    exchange->suspended = false;
    exchange->client->probe = NULL;
}
