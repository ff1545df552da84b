/* The local maxima over the other parameters at each d. They lie on smooth branches, so each point
 * is predicted from its neighbours, and only needs a step or two. */
#ifndef CORE_INFERENCE_BRANCHES_H
#define CORE_INFERENCE_BRANCHES_H

#include "core/estimate/estimation.h"

/* The most values of d in one call. */
enum { BRANCHES_AT_ONCE = 16 };

typedef struct Branches Branches;

/* For a finished estimation with d and another parameter free. NULL if memory is short. Release
 * with free(). */
Branches *branches_new(Estimation *estimation);

/* Writes the highest point at each d. Its value is -infinity where there is none. */
void branches_maximize(Branches *branches, const double *d, size_t count, double tolerance,
                       Mode *best);

/* A prediction can lose the highest branch, or come before it is found. So where the best models at
 * two neighbouring d are unlike, this searches at that of `model` from the terms of `neighbour`. It
 * returns whether it has raised the model and its value. */
bool branches_improve(Branches *branches, const ArfModel *neighbour, ArfModel *model,
                      double *value);

#endif
