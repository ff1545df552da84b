/* A candidate's marginal likelihood, by Laplace's method, and its posterior density of d. */
#ifndef CORE_AUTO_EVIDENCE_H
#define CORE_AUTO_EVIDENCE_H

#include "core/auto/priors.h"
#include "core/estimate/estimation.h"

enum { KEPT_MODES = 3, MAX_NODES = 64 };

typedef struct {
    Choices choices;
    /* Its logarithm, with the priors; -infinity if the model cannot be fitted to this series. */
    double evidence;
    double offset; /* From the log posterior that is maximised to the log of the joint density. */
    double work;   /* That its weighing took, as work.h counts it. */
    bool deterministic; /* Its mean leaves nothing to fit. */
    int mode_count;
    ArfModel modes[KEPT_MODES]; /* Of the posterior, weightiest first. */
} Candidate;

/* Whether it has shifts that were found. */
static inline bool candidate_is_shifted(const Candidate *candidate) {
    return candidate->choices.at[CHOOSE_SHIFTS] > 0;
}

/* Fills in all but the choices of some candidates, side by side, with the modes of a neighbour as
 * starts. That may be NULL. The status is never ARF_INVALID. */
ArfStatus evidence_compute(Space *space, const Candidate *neighbour, Candidate *candidates,
                           size_t count);

/* The bytes that a candidate needs for that, or for evidence_along_d. */
size_t evidence_memory(const Space *space, Choices choices);

typedef struct {
    ArfModel model; /* The posterior's mode at its d. */
    /* The log of the joint density of the series and the candidate at this d, without d's prior. */
    double value;
} Node;

typedef struct {
    int count;
    Node at[MAX_NODES]; /* By d. There is one if d is fixed. */
} Nodes;

/* Follows d out from the modes, until the density has fallen by `depth`. */
ArfStatus evidence_along_d(const Space *space, const Candidate *candidate, double depth,
                           Nodes *nodes);

/* Makes space->data the candidate's series and mean, unless it is so already. */
ArfStatus evidence_prepare(Space *space, Choices choices, ArfError *error);

#endif
