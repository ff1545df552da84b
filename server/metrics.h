/* Counts requests, and prints them in Prometheus' text format. For the I/O thread only. */
#ifndef SERVER_METRICS_H
#define SERVER_METRICS_H

#include <stdint.h>

#include "server/record.h"

enum { METRICS_ROUTES = 64, METRICS_STATUSES = 600, METRICS_BUCKETS = 16 };

typedef struct {
    const char *route;
    uint64_t by_status[METRICS_STATUSES], by_duration[METRICS_BUCKETS];
    double seconds;
} RouteMetrics;

typedef struct {
    RouteMetrics routes[METRICS_ROUTES]; /* In the order of adding. */
} Metrics;

/* A figure that is read when it is asked for. A name that ends in _total is a counter. */
typedef struct {
    const char *name, *help;
    size_t value;
} Reading;

/* Prints the route's counters from now on, though they are 0: Prometheus sees no increase in a
 * counter that first appears at 1. A second call does nothing. `route` is never freed. */
void metrics_add_route(Metrics *metrics, const char *route);

void metrics_count(Metrics *metrics, const Record *record);

/* Text to free(), or NULL if memory is lacking. `readings` ends with a NULL name. */
char *metrics_print(const Metrics *metrics, const Reading *readings, size_t *size);

#endif
