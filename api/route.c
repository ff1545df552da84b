#include "api/route.h"

#include <stddef.h>

const char *const ROUTE_PATHS[ROUTE_COUNT + 1] = {
    [ROUTE_FIT] = "/v1/fit",           [ROUTE_BATCH] = "/v1/batch",
    [ROUTE_POOL] = "/v1/pool",         [ROUTE_ROLLING] = "/v1/rolling",
    [ROUTE_SELECT] = "/v1/select",     [ROUTE_FORECAST] = "/v1/forecast",
    [ROUTE_SIMULATE] = "/v1/simulate", [ROUTE_COUNT] = NULL};
