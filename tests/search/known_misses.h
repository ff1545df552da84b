/* The series on which the search is known to fall short of brute force. Any other miss fails the
 * check, as does one of these if it grows. */
#ifndef TESTS_SEARCH_KNOWN_MISSES_H
#define TESTS_SEARCH_KNOWN_MISSES_H

#include <stdbool.h>
#include <string.h>

typedef struct {
    const char *model; /* As check.c names it. */
    int seed;
    bool lacks_std_errors;
    double shortfall; /* In the log-likelihood, rounded up. */
    const char *reason;
} KnownMiss;

static const KnownMiss KNOWN_MISSES[] = {
    {"(0,d,2)", 162, false, 0.34,
     "the highest maximum has both MA roots on the unit circle, and the search ends at an interior "
     "one"},
    {"(2,d,1)", 121, false, 0.021,
     "the highest maximum is a narrow one, where AR and MA roots near -1 almost cancel"},
    {"(0,d,0)(1,0,1)[4]", 90, true, 0.001,
     "the seasonal AR and MA roots cancel next to the unit circle, on a ridge that is flat enough "
     "to stop the search and to leave no standard errors"},
    {"(0,d,0)(1,0,1)[4]", 168, false, 0.001,
     "the search stops with the seasonal MA root on the unit circle, and the maximum lies just "
     "inside it"}};

/* NULL if the series has none. */
static inline const KnownMiss *known_miss(const char *model, int seed) {
    for (size_t i = 0; i < sizeof KNOWN_MISSES / sizeof *KNOWN_MISSES; i++) {
        if (KNOWN_MISSES[i].seed == seed && strcmp(KNOWN_MISSES[i].model, model) == 0) {
            return &KNOWN_MISSES[i];
        }
    }
    return NULL;
}

#endif
