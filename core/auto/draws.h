/* The few models that stand for the posterior where each costs a regression. */
#ifndef CORE_AUTO_DRAWS_H
#define CORE_AUTO_DRAWS_H

#include "core/auto/mixture.h"

enum { MAX_DRAWS = 36 };

typedef struct {
    const Component *component;
    ArfModel model;
    double weight;
} Draw;

/* Each candidate at quantiles of its d, in the mixture's order. Returns their number. The space
 * then prepares the series' own values, and no longer those that candidates were weighed on. */
size_t draws_choose(Space *space, const Mixture *mixture, Draw draws[MAX_DRAWS]);

#endif
