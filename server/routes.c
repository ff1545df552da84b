#include "server/routes.h"

#include <stdlib.h>
#include <string.h>

#include "server/log.h"
#include "server/refusals.h"

static const Route operator_routes[] = {{.kind = ROUTE_HEALTH, .path = "/healthz"},
                                        {.kind = ROUTE_READINESS, .path = "/readyz"},
                                        {.kind = ROUTE_METRICS, .path = "/metrics"},
                                        {0}};

static ApiReply asset_reply(const Asset *asset) {
    return (ApiReply){.status = 200,
                      .content_type = asset->content_type,
                      .body = asset->bytes,
                      .body_size = asset->size};
}

static void add_metrics(Service *service, const char *path) {
    Route route = route_find(path);
    metrics_add_route(&service->metrics, route_label(&route));
}

bool routes_open(Service *service) {
    for (const char *const *path = api_paths(); *path; path++) {
        add_metrics(service, *path);
    }
    for (const Route *route = operator_routes; route->path; route++) {
        add_metrics(service, route->path);
    }
    add_metrics(service, "an unknown path");
    size_t count = 0;
    for (; assets[count].path; count++) {
        add_metrics(service, assets[count].path);
    }
    service->compressed_assets = calloc(count + 1, sizeof(ApiReply));
    if (!service->compressed_assets) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        ApiReply reply = asset_reply(&assets[i]);
        if (gzip_reply(&reply, NULL)) {
            service->compressed_assets[i] = reply;
        }
    }
    return true;
}

void routes_close(Service *service) {
    for (size_t i = 0; service->compressed_assets && assets[i].path; i++) {
        free(service->compressed_assets[i].allocation);
    }
    free(service->compressed_assets);
}

Route route_find(const char *path) {
    for (const char *const *known = api_paths(); *known; known++) {
        if (strcmp(path, *known) == 0) {
            return (Route){.kind = ROUTE_API, .path = *known};
        }
    }
    for (const Route *route = operator_routes; route->path; route++) {
        if (strcmp(path, route->path) == 0) {
            return *route;
        }
    }
    for (const Asset *asset = assets; asset->path; asset++) {
        if (strcmp(path, asset->path) == 0) {
            return (Route){.kind = ROUTE_ASSET, .path = asset->path, .asset = asset};
        }
    }
    return (Route){.kind = ROUTE_UNKNOWN};
}

const char *route_label(const Route *route) {
    if (route->asset && strcmp(route->path, "/openapi.yaml") != 0) {
        return "page";
    }
    return route->path ? route->path : "other";
}

const char *route_methods(const Route *route) {
    return route->kind == ROUTE_API ? "POST, OPTIONS" : "GET, HEAD, OPTIONS";
}

bool route_takes(const Route *route, const char *method) {
    if (route->kind == ROUTE_API) {
        return strcmp(method, "POST") == 0;
    }
    return strcmp(method, "GET") == 0 || strcmp(method, "HEAD") == 0;
}

static ApiReply answer_metrics(Service *service) {
    const Config *config = service->config;
    SchedulerLoad load = scheduler_load(service->scheduler);
    const Reading readings[] = {
        {"arfimad_ready", "1 until shutdown begins.", service->stage == STAGE_SERVING},
        {"arfimad_workers", "Workers in all.", config->workers},
        {"arfimad_workers_busy", "Workers that are computing.", load.busy},
        {"arfimad_queue_depth", "Jobs, or parts of jobs, that wait for a worker.", load.waiting},
        {"arfimad_jobs", "Jobs admitted and not finished.", service->jobs},
        {"arfimad_jobs_limit", "The most jobs admitted at once.", config->workers + config->queue},
        {"arfimad_memory_reserved_bytes", "Memory held by bodies, jobs and replies.",
         service->budget.used},
        {"arfimad_memory_limit_bytes", "The most memory that they may hold.", config->max_memory},
        {"arfimad_connections", "Open connections.", service->clients.count},
        {"arfimad_log_lines_dropped_total", "Log lines that could not be written.",
         log_dropped_lines()},
        {0}};
    ApiReply reply = {.status = 200, .content_type = "text/plain; version=0.0.4; charset=utf-8"};
    reply.body = reply.allocation = metrics_print(&service->metrics, readings, &reply.body_size);
    return reply.body ? reply : refuse_no_memory();
}

static ApiReply answer_json(const char *body) {
    return (ApiReply){
        .status = 200, .content_type = "application/json", .body = body, .body_size = strlen(body)};
}

/* libmicrohttpd sends no body with a 304, and takes the Content-Length from ours. */
static ApiReply answer_asset(const Asset *asset, const Service *service, const RequestHead *head,
                             bool *compressed) {
    const ApiReply *smaller = &service->compressed_assets[asset - assets];
    *compressed = smaller->body && api_prefers_gzip(head->accept_encoding);
    ApiReply reply = *compressed ? *smaller : asset_reply(asset);
    reply.allocation = NULL;
    const char *tags = head->if_none_match;
    if (tags && (*tags == '*' || strstr(tags, asset->etag))) {
        reply.status = 304;
    }
    return reply;
}

ApiReply route_answer(const Route *route, Service *service, const RequestHead *head,
                      bool *compressed) {
    if (route->kind == ROUTE_ASSET) {
        return answer_asset(route->asset, service, head, compressed);
    }
    if (route->kind == ROUTE_METRICS) {
        ApiReply reply = answer_metrics(service);
        *compressed = api_prefers_gzip(head->accept_encoding) && gzip_reply(&reply, NULL);
        return reply;
    }
    if (route->kind == ROUTE_READINESS && service->stage != STAGE_SERVING) {
        return refuse_draining();
    }
    return answer_json("{\"status\":\"ok\"}\n");
}
