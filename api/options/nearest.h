/* Finding the name that a user probably meant. */
#ifndef API_OPTIONS_NEAREST_H
#define API_OPTIONS_NEAREST_H

#include <stdbool.h>
#include <stddef.h>

/* Start with (Nearest){.given = ...}, and offer each candidate. */
typedef struct {
    const char *given;
    const char *best; /* The first of the nearest so far, or NULL. */
    size_t distance;
} Nearest;

/* `spelling` is compared with what was given, and `name` is what to suggest for it. */
void nearest_offer(Nearest *nearest, const char *spelling, const char *name);

/* Whether the best is near enough to be a slip. */
bool nearest_is_close(const Nearest *nearest);

#endif
