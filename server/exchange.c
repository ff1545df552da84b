/* libmicrohttpd calls exchange_handle once with the headers, once for each piece of the body, once
 * more when the body is complete, and again whenever a connection is resumed with no reply queued.
 *
 * A refusal is decided as early as it can be, but is sent after the body has been read and thrown
 * away: closing a socket with unread data resets it, and the client would never see the answer.
 * Only a client that waits for leave to send, that announces an absurd size, or whose head is at
 * fault is answered at once.
 *
 * While a job runs its connection is suspended. The job reports through the mailbox, so that every
 * call into libmicrohttpd is made from the I/O thread. */
#include "server/exchange.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/access.h"
#include "server/clock.h"
#include "server/log.h"
#include "server/refusals.h"
#include "server/rejection.h"
#include "server/request.h"
#include "server/response.h"

/* Statuses for the log alone, as nginx has them. */
enum { STATUS_TOO_SLOW = 408, STATUS_CLIENT_LEFT = 499 };

/* How far past the limit a body is read for the sake of a clean 413. */
static const size_t MAX_EXCESS = (size_t)256 << 20;

static bool queue_is_full(const Service *service) {
    return service->jobs >= service->config->workers + service->config->queue;
}

static bool is_word(const char *text, size_t size, const char *word) {
    return size == strlen(word) && strncasecmp(text, word, size) == 0;
}

/* The API knows a gzip body by its first bytes, and unpacks it. `list` may be NULL. */
static bool are_readable_codings(const char *list) {
    while (list && *(list += strspn(list, ", \t"))) {
        size_t size = strcspn(list, ", \t");
        if (!is_word(list, size, "identity") && !is_word(list, size, "gzip") &&
            !is_word(list, size, "x-gzip")) {
            return false;
        }
        list += size;
    }
    return true;
}

static ApiReply screen_job(Exchange *exchange) {
    Service *service = exchange->service;
    if (!are_readable_codings(exchange->head->content_encoding)) {
        return refuse_encoding();
    }
    UploadStatus status = upload_check(&exchange->upload, &exchange->account);
    if (status != UPLOAD_OK) {
        return refuse_upload(status, &exchange->upload);
    }
    if (!exchange->accepted) {
        return refuse_draining();
    }
    return queue_is_full(service) ? refuse_queue_full() : (ApiReply){0};
}

/* The answer that the headers alone call for; its status is 0 where a job must find it. */
static ApiReply answer_headers(Exchange *exchange, const char *path, const char *method) {
    const Route *route = &exchange->route;
    const char *token = exchange->service->config->token;
    if (route->path && strcmp(method, "OPTIONS") == 0) { /* A preflight carries no token. */
        return (ApiReply){.status = 204};
    }
    if (token && strncmp(path, "/v1/", 4) == 0 &&
        !access_has_token(token, exchange->head->authorization)) {
        return refuse_unauthorized();
    }
    if (!route->path) {
        return refuse_not_found(exchange->record.path);
    }
    if (!route_takes(route, method)) {
        return refuse_method(route->path, route_methods(route));
    }
    if (route->kind == ROUTE_API) {
        return screen_job(exchange);
    }
    return route_answer(route, exchange->service, exchange->head, &exchange->compressed);
}

static void begin_record(Record *record, struct MHD_Connection *connection, const Route *route,
                         const char *path, const char *method, const char *id) {
    const union MHD_ConnectionInfo *info =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS);
    record_begin(record, method, path, id, info ? info->client_addr : NULL);
    record->route = route_label(route);
}

/* NULL if memory is lacking. */
static Exchange *begin(Service *service, struct MHD_Connection *connection, const char *path,
                       const char *method, const char *version) {
    Client *client = request_client(connection);
    Exchange *exchange = malloc(sizeof *exchange);
    RequestHead *head = request_copy_head(connection);
    if (!exchange || !head) {
        free(exchange);
        free(head);
        return NULL;
    }
    *exchange = (Exchange){
        .service = service,
        .connection = connection,
        .client = client,
        .head = head,
        .route = route_find(path),
        .account = {.budget = &service->budget},
        .upload = {.expected = head_body_size(connection), .limit = service->config->max_body},
        .accepted = service->stage < STAGE_DRAINING,
        .last = head_is_ambiguous(connection, version)};
    service->requests++;
    service->accepted += exchange->accepted;
    begin_record(&exchange->record, connection, &exchange->route, path, method, head->request_id);
    client_expect_body(client);
    exchange->reply = answer_headers(exchange, path, method);
    return exchange;
}

static void publish(Service *service, Record *record) {
    record->total = clock_now() - record->began;
    metrics_count(&service->metrics, record);
    log_request(record);
}

/* For a fault in the head or, with HEAD_SOUND, for lack of memory. */
static enum MHD_Result fail_to_begin(Service *service, struct MHD_Connection *connection,
                                     const char *path, const char *method, HeadFault fault) {
    Record record;
    Route route = route_find(path);
    begin_record(&record, connection, &route, path, method,
                 request_header(connection, "X-Request-Id"));
    enum MHD_Result result = MHD_NO;
    if (fault == HEAD_SOUND) {
        result = response_send_no_memory(service, connection, &record);
    } else {
        rejection_send(connection, fault, service->config->cors_origins, &record);
    }
    publish(service, &record);
    return result;
}

static void drop_input(Exchange *exchange) {
    upload_clear(&exchange->upload);
    account_release_all(&exchange->account);
}

static void receive(Exchange *exchange, const char *bytes, size_t size) {
    if (exchange->reply.status) {
        return;
    }
    UploadStatus status = upload_append(&exchange->upload, &exchange->account, bytes, size);
    if (status == UPLOAD_OK) {
        return;
    }
    drop_input(exchange);
    exchange->reply = refuse_upload(status, &exchange->upload);
}

/* Leaves a refusal in exchange->reply if the job cannot start. */
static void start_job(Exchange *exchange, const char *version) {
    Service *service = exchange->service;
    Job *job = &exchange->job;
    const RequestHead *head = exchange->head;
    if (queue_is_full(service)) {
        drop_input(exchange);
        exchange->reply = refuse_queue_full();
        return;
    }
    job->request = (ApiRequest){.path = exchange->route.path,
                                .content_type = head->content_type,
                                .accept = head->accept,
                                .query = head->query,
                                .query_count = head->query_count,
                                .body = exchange->upload.bytes,
                                .body_size = exchange->upload.size};
    job->account = &exchange->account;
    job->config = service->config;
    job->wants_gzip = api_prefers_gzip(head->accept_encoding);
    job->owner = exchange;
    exchange->phase = JOB_RUNNING;
    service->jobs++;
    client_await_job(exchange->client, job, strcmp(version, MHD_HTTP_VERSION_1_1) == 0);
    response_suspend(exchange);
    job_start(job, service->scheduler, &service->mailbox);
}

static enum MHD_Result answer(Exchange *exchange, const char *version) {
    if (exchange->phase != JOB_NONE) {
        return exchange->job.stop == API_CLIENT_GONE ? MHD_NO : response_send_job(exchange);
    }
    receive(exchange, "", 0);
    if (!exchange->reply.status) {
        start_job(exchange, version);
    }
    return exchange->reply.status ? response_send_own(exchange) : MHD_YES;
}

static bool must_answer_at_once(const Exchange *exchange) {
    const char *expect = exchange->head->expect;
    return exchange->reply.status &&
           ((expect && strcasecmp(expect, "100-continue") == 0) ||
            exchange->upload.expected > exchange->upload.limit + MAX_EXCESS);
}

static enum MHD_Result handle_head(Service *service, struct MHD_Connection *connection,
                                   const char *target, const char *method, const char *version,
                                   void **slot) {
    Client *client = request_client(connection);
    if (client && client->unread) { /* Its target has been refused already. */
        return MHD_NO;
    }
    const char *path = head_path(target);
    HeadFault fault =
        client ? head_check(connection, target, version, client->query_size) : HEAD_SOUND;
    if (!client || fault != HEAD_SOUND ||
        !(*slot = begin(service, connection, path, method, version))) {
        return fail_to_begin(service, connection, path, method, fault);
    }
    client->unread = must_answer_at_once(*slot);
    return client->unread ? response_send_own(*slot) : MHD_YES;
}

void *exchange_check_target(void *service, const char *target, struct MHD_Connection *connection) {
    Client *client = request_client(connection);
    if (!client || !target) {
        return NULL;
    }
    client->query_size = head_query_size(target);
    HeadFault fault = head_check_target(target);
    if (fault != HEAD_SOUND) {
        rejection_send(connection, fault, ((Service *)service)->config->cors_origins, NULL);
    }
    return NULL;
}

enum MHD_Result exchange_handle(void *service, struct MHD_Connection *connection,
                                const char *target, const char *method, const char *version,
                                const char *bytes, size_t *size, void **slot) {
    Exchange *exchange = *slot;
    if (!exchange) {
        return handle_head(service, connection, target, method, version, slot);
    }
    if (*size == 0) {
        return answer(exchange, version);
    }
    exchange->record.bytes_in += *size;
    client_uploaded(exchange->client, *size);
    receive(exchange, bytes, *size);
    *size = 0;
    return exchange->record.bytes_in > exchange->upload.limit + MAX_EXCESS ? MHD_NO : MHD_YES;
}

/* Once both the request and its job have ended. */
static void destroy(Exchange *exchange) {
    Service *service = exchange->service;
    drop_input(exchange);
    job_clear(&exchange->job);
    publish(service, &exchange->record);
    service->requests--;
    service->accepted -= exchange->accepted;
    free(exchange->reply.allocation);
    free(exchange->head);
    free(exchange);
}

void exchange_end(void *service, struct MHD_Connection *connection, void **slot,
                  enum MHD_RequestTerminationCode cause) {
    (void)service;
    (void)connection;
    Exchange *exchange = *slot;
    if (!exchange) {
        return;
    }
    *slot = NULL;
    if (cause != MHD_REQUEST_TERMINATED_COMPLETED_OK && exchange->record.status < 400) {
        bool slow = exchange->client->cut_off || cause == MHD_REQUEST_TERMINATED_TIMEOUT_REACHED;
        exchange->record.status = slow ? STATUS_TOO_SLOW : STATUS_CLIENT_LEFT;
        exchange->record.code = slow ? "client_too_slow" : "client_left";
    }
    client_expect_request(exchange->client);
    exchange->connection = NULL;
    if (exchange->phase == JOB_RUNNING) {
        job_stop(&exchange->job, API_CLIENT_GONE);
    } else {
        destroy(exchange);
    }
}

/* From here on the request holds only its reply. */
static void finish_job(Exchange *exchange) {
    const Job *job = &exchange->job;
    size_t reply_size = job_output_size(job);
    exchange->phase = JOB_FINISHED;
    exchange->service->jobs--;
    exchange->record.queue = job->started - job->submitted;
    exchange->record.compute = job->ended - job->started;
    drop_input(exchange);
    account_charge(&exchange->account, reply_size);
    if (exchange->connection) {
        client_expect_download(exchange->client, reply_size);
    }
}

void exchange_collect_jobs(Service *service) {
    for (Job *job; (job = mailbox_collect(&service->mailbox));) {
        Exchange *exchange = job->owner;
        if (job->collected.finished) {
            finish_job(exchange);
        }
        if (exchange->connection) {
            response_resume(exchange);
        } else if (job->collected.finished) {
            destroy(exchange);
        }
    }
}
