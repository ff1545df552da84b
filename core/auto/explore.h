/* The search for the candidates that have weight. */
#ifndef CORE_AUTO_EXPLORE_H
#define CORE_AUTO_EXPLORE_H

#include "core/auto/evidence.h"

enum { MAX_EVALUATED = 120, MAX_AHEAD = 16 };

typedef struct {
    Space *space;
    int count;
    Candidate candidates[MAX_EVALUATED];
    const Candidate *best; /* NULL while none can be fitted. */
    /* What each value of a choice added to the evidence when it was last tried, or NaN. */
    double effects[CHOICE_COUNT][MAX_CHOICE_VALUES];
    bool limited; /* By the work that has been spent. The rough model is not. */
    /* Neighbours of one candidate that were weighed side by side, before the search asked for them.
     * Only those that it then asks for count. */
    size_t ahead_count;
    Candidate ahead[MAX_AHEAD];
} Exploration;

/* Lists the outliers that it finds in `result`, unless that is NULL. */
ArfStatus explore(Space *space, Exploration *exploration, ArfAuto *result);

/* The best candidate that is not yet marked in `taken`, which it marks. NULL if there is none. */
const Candidate *explore_next_best(const Exploration *exploration, bool *taken);

#endif
