#include "api/options/misplaced.h"

#include "api/options/nearest.h"
#include "api/output/prose.h"

#include <string.h>

/* Names from other routes and other tools, with what plays their part here. */
static const struct {
    const char *given, *meant;
} SYNONYMS[] = {
    {"p", "max_p"},
    {"q", "max_q"},
    {"max_p", "p"},
    {"max_q", "q"},
    {"column", "columns"},
    {"columns", "column"},
    {"d", "fixed.d"},
    {"fixed", "d"},
    {"fixed.d", "d"},
    {"ar", "p"},
    {"ma", "q"},
    {"p", "ar"},
    {"q", "ma"},
    {"mean", "trend"},
    {"trend", "mean"},
    {"n", "horizon"},
    {"h", "horizon"},
    {"steps", "horizon"},
    {"order", "p"},
    {"data", "series"},
    {"values", "series"},
    {"y", "series"},
    {"xreg", "regressors"},
    {"exog", "regressors"},
    {"holidays", "events"},
    {"seed", "bootstrap.seed"},
};

/* Also by its last part, so that `period` finds season.period. */
static void offer_option(Nearest *nearest, const Option *option) {
    nearest_offer(nearest, option->name, option->name);
    const char *dot = strrchr(option->name, '.');
    if (dot && strlen(dot) > 2) {
        nearest_offer(nearest, dot + 1, option->name);
    }
}

static Nearest nearest_option(Route route, const char *name) {
    Nearest nearest = {.given = name};
    for (size_t i = 0; i < sizeof SYNONYMS / sizeof SYNONYMS[0]; i++) {
        const char *meant = SYNONYMS[i].meant;
        const Option *option = option_find(meant, strlen(meant));
        if (strcmp(name, SYNONYMS[i].given) == 0 && option && option->routes & 1U << route) {
            nearest_offer(&nearest, name, meant);
        }
    }
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        if (option->routes & 1U << route) {
            offer_option(&nearest, option);
        }
    }
    return nearest;
}

bool refuse_unknown_option(Problem *problem, Route route, const char *name) {
    Nearest nearest = nearest_option(route, name);
    if (nearest_is_close(&nearest)) {
        return problem_set(problem, 422, "unknown_option",
                           "There is no option \"%.80s\". Did you mean \"%s\"?", name,
                           nearest.best);
    }
    return problem_set(problem, 422, "unknown_option",
                       "There is no option \"%.80s\". The nearest is \"%s\"; /openapi.yaml lists "
                       "all that %s takes.",
                       name, nearest.best, ROUTE_PATHS[route]);
}

bool refuse_option_on_route(Problem *problem, Route route, const Option *option) {
    Buffer detail = {0};
    buffer_printf(&detail, "\"%s\" does not apply to %s, only to ", option->name,
                  ROUTE_PATHS[route]);
    size_t count = (size_t)__builtin_popcount(option->routes);
    size_t listed = 0;
    for (int other = 0; other < ROUTE_COUNT; other++) {
        if (option->routes & 1U << other) {
            buffer_printf(&detail, "%s%s", prose_joint(listed++, count, " and "),
                          ROUTE_PATHS[other]);
        }
    }
    Nearest nearest = nearest_option(route, option->name);
    if (nearest.distance == 0) {
        buffer_printf(&detail, ". Did you mean \"%s\"?", nearest.best);
    } else {
        buffer_text(&detail, ". Leave it out.");
    }
    return problem_take(problem, 422, "inapplicable_option", &detail);
}
