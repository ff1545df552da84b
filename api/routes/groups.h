/* Sorting a pool's series into the groups that the request names. */
#ifndef API_ROUTES_GROUPS_H
#define API_ROUTES_GROUPS_H

#include "api/routes/operation.h"

typedef struct {
    size_t count;
    const char **names;
    size_t *group_of; /* For each series. */
    size_t *first;    /* For each group, its first series. */
    size_t *next;     /* For each series, the next of its group, or NO_SERIES. */
} Groups;

#define NO_SERIES SIZE_MAX

/* Every series must be in exactly one group. The arrays live in the options' arena. */
bool groups_assign(Operation *operation, Groups *groups);

/* For each series, the place of its first value among the rows of all: by its time, or without
 * times by its row. They live in the options' arena. NULL if memory is short. */
const size_t *align_series(Operation *operation);

#endif
