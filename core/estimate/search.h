/* The global search: every local maximum of the objective that comes near the highest. */
#ifndef CORE_ESTIMATE_SEARCH_H
#define CORE_ESTIMATE_SEARCH_H

#include "core/estimate/guide.h"
#include "core/fit.h"

enum { MAX_HINTS = 2 * ARF_MAX_MODES };

typedef struct Search Search;

/* Models worth a try, such as the modes at the last bound. Their orders may be lower. */
typedef struct {
    int count;
    ArfModel models[MAX_HINTS];
} Hints;

void hints_add(Hints *hints, const ArfModel *model);

typedef struct {
    const Space *space;
    const Hints *hints; /* May be NULL. */
    double depth;       /* How far below the highest a maximum is still of interest. */
    double tolerance;   /* In the log-likelihood. */
    /* False for the many searches along a profile, which have the modes and their neighbours to
     * start from. It makes a difference only above (1, d, 1). */
    bool thorough;
} Quest;

/* Call this before the objective has a bound. `order` is the most AR and MA terms it will see. */
ArfStatus search_new(Objective *objective, int order, Search **search);
void search_free(Search *search);

/* A rough value of d, for fractional noise. */
double search_guess(const Search *search);

/* Whether the objective has only one maximum in this space. */
bool search_is_unimodal(const Search *search, const Space *space);

/* There is no peak only after a stop, or if the objective is nowhere finite. */
void search_run(Search *search, Quest quest, Peaks *peaks);

/* Settles the peaks within `depth` of the highest, and sorts them again. */
void search_settle(Search *search, const Space *space, double depth, Peaks *peaks);

/* The part of a space around d in which the objective has no jump. */
Space search_piece(const Search *search, const Space *space, double d);

#endif
