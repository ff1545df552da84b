/* Allocations that are freed together, and charged to the request. */
#ifndef API_OPTIONS_PILE_H
#define API_OPTIONS_PILE_H

#include "api/problem.h"

typedef struct PileBlock PileBlock;

typedef struct {
    const ApiHost *host;
    PileBlock *top;
} Pile;

/* Zeroed memory, or NULL and a problem. */
void *pile_take(Pile *pile, size_t count, size_t size, Problem *problem);

void pile_free(Pile *pile);

#endif
