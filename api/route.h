/* The routes, by number and as sets. */
#ifndef API_ROUTE_H
#define API_ROUTE_H

typedef enum {
    ROUTE_FIT,
    ROUTE_BATCH,
    ROUTE_POOL,
    ROUTE_ROLLING,
    ROUTE_SELECT,
    ROUTE_FORECAST,
    ROUTE_SIMULATE,
    ROUTE_COUNT
} Route;

enum {
    ON_FIT = 1 << ROUTE_FIT,
    ON_BATCH = 1 << ROUTE_BATCH,
    ON_POOL = 1 << ROUTE_POOL,
    ON_ROLLING = 1 << ROUTE_ROLLING,
    ON_SELECT = 1 << ROUTE_SELECT,
    ON_FORECAST = 1 << ROUTE_FORECAST,
    ON_SIMULATE = 1 << ROUTE_SIMULATE,
    ON_ALL = (1 << ROUTE_COUNT) - 1,
    ON_FITTING = ON_ALL & ~ON_SIMULATE,
    ON_MANY_SERIES = ON_BATCH | ON_POOL
};

/* By route, and ending with NULL. */
extern const char *const ROUTE_PATHS[ROUTE_COUNT + 1];

#endif
