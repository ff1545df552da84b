#include "server/metrics.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double bucket_bounds[METRICS_BUCKETS] = {
    0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, INFINITY};

/* Every status that a request is known to end with. */
static const bool is_usual_status[METRICS_STATUSES] = {
    [200] = true, [204] = true, [304] = true, [400] = true, [401] = true, [404] = true,
    [405] = true, [408] = true, [413] = true, [414] = true, [415] = true, [422] = true,
    [431] = true, [499] = true, [501] = true, [503] = true, [504] = true};

/* Adds the route if it is new. NULL if there is no room. */
static RouteMetrics *find_route(Metrics *metrics, const char *label) {
    for (RouteMetrics *route = metrics->routes; route < metrics->routes + METRICS_ROUTES; route++) {
        if (!route->route || strcmp(route->route, label) == 0) {
            route->route = label;
            return route;
        }
    }
    return NULL;
}

void metrics_add_route(Metrics *metrics, const char *route) {
    find_route(metrics, route);
}

void metrics_count(Metrics *metrics, const Record *record) {
    RouteMetrics *route = find_route(metrics, record->route);
    if (!route) {
        return;
    }
    size_t bucket = 0;
    while (record->total > bucket_bounds[bucket]) {
        bucket++;
    }
    route->by_status[record->status]++;
    route->by_duration[bucket]++;
    route->seconds += record->total;
}

/* Like snprintf, it counts what does not fit. */
typedef struct {
    char *bytes;
    size_t size, capacity;
} Page;

__attribute__((format(printf, 2, 3))) static void print(Page *page, const char *format, ...) {
    size_t room = page->size < page->capacity ? page->capacity - page->size : 0;
    va_list arguments;
    va_start(arguments, format);
    page->size +=
        (size_t)vsnprintf(room ? page->bytes + page->size : NULL, room, format, arguments);
    va_end(arguments);
}

static void print_heading(Page *page, const char *name, const char *type, const char *help) {
    print(page, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void print_statuses(Page *page, const char *name, const RouteMetrics *route) {
    for (int status = 0; status < METRICS_STATUSES; status++) {
        if (is_usual_status[status] || route->by_status[status]) {
            print(page, "%s{route=\"%s\",status=\"%d\"} %" PRIu64 "\n", name, route->route, status,
                  route->by_status[status]);
        }
    }
}

static void print_durations(Page *page, const char *name, const RouteMetrics *route) {
    uint64_t count = 0;
    for (size_t i = 0; i < METRICS_BUCKETS; i++) {
        char bound[16] = "+Inf";
        if (isfinite(bucket_bounds[i])) {
            snprintf(bound, sizeof bound, "%g", bucket_bounds[i]);
        }
        count += route->by_duration[i];
        print(page, "%s_bucket{route=\"%s\",le=\"%s\"} %" PRIu64 "\n", name, route->route, bound,
              count);
    }
    print(page, "%s_sum{route=\"%s\"} %.6f\n", name, route->route, route->seconds);
    print(page, "%s_count{route=\"%s\"} %" PRIu64 "\n", name, route->route, count);
}

static void print_all(Page *page, const Metrics *metrics, const Reading *readings) {
    const char *name = "arfimad_build_info";
    print_heading(page, name, "gauge", "The version, as a label.");
    print(page, "%s{version=\"" ARFIMAD_VERSION "\"} 1\n", name);

    for (const Reading *reading = readings; reading->name; reading++) {
        print_heading(page, reading->name, strstr(reading->name, "_total") ? "counter" : "gauge",
                      reading->help);
        print(page, "%s %zu\n", reading->name, reading->value);
    }

    name = "arfimad_requests_total";
    print_heading(page, name, "counter", "Requests that have ended.");
    for (size_t i = 0; i < METRICS_ROUTES && metrics->routes[i].route; i++) {
        print_statuses(page, name, &metrics->routes[i]);
    }

    name = "arfimad_request_duration_seconds";
    print_heading(page, name, "histogram", "From a request's headers to its reply's last byte.");
    for (size_t i = 0; i < METRICS_ROUTES && metrics->routes[i].route; i++) {
        print_durations(page, name, &metrics->routes[i]);
    }
}

char *metrics_print(const Metrics *metrics, const Reading *readings, size_t *size) {
    Page measure = {0};
    print_all(&measure, metrics, readings);
    Page page = {.bytes = malloc(measure.size + 1), .capacity = measure.size + 1};
    if (page.bytes) {
        print_all(&page, metrics, readings);
    }
    *size = page.size;
    return page.bytes;
}
