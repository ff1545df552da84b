/* What each path is, and the answers that need no job. */
#ifndef SERVER_ROUTES_H
#define SERVER_ROUTES_H

#include "server/assets.h"
#include "server/service.h"

typedef enum {
    ROUTE_UNKNOWN,
    ROUTE_API,
    ROUTE_ASSET,
    ROUTE_HEALTH,
    ROUTE_READINESS,
    ROUTE_METRICS
} RouteKind;

typedef struct {
    RouteKind kind;
    const char *path; /* Never freed. NULL for an unknown route. */
    const Asset *asset;
} Route;

Route route_find(const char *path);

/* Its name in the metrics, where the page's many files count as one. Never freed. */
const char *route_label(const Route *route);

/* As the header Allow lists them. */
const char *route_methods(const Route *route);
bool route_takes(const Route *route, const char *method);

/* For a known route that is not the API's. `if_none_match` is the header, or NULL. */
ApiReply route_answer(const Route *route, Service *service, const char *if_none_match);

#endif
