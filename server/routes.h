/* What each path is, and the answers that need no job. */
#ifndef SERVER_ROUTES_H
#define SERVER_ROUTES_H

#include "server/assets.h"
#include "server/request.h"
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

/* Starts each route's metrics, and compresses the assets. False if memory is lacking. */
bool routes_open(Service *service);
void routes_close(Service *service);

Route route_find(const char *path);

/* Its name in the metrics, where the page's many files count as one. Never freed. */
const char *route_label(const Route *route);

/* As the header Allow lists them. */
const char *route_methods(const Route *route);
bool route_takes(const Route *route, const char *method);

/* For a known route that is not the API's. Sets `compressed` if the body is. */
ApiReply route_answer(const Route *route, Service *service, const RequestHead *head,
                      bool *compressed);

#endif
