/* The posterior over the weightiest candidates and d. */
#ifndef CORE_AUTO_MIXTURE_H
#define CORE_AUTO_MIXTURE_H

#include "core/auto/explore.h"
#include "core/auto/priors.h"

enum { MOST_FOLLOWED = 16, CELLS_BY_NODE = 6, MAX_CELLS = CELLS_BY_NODE * MAX_NODES };

/* One candidate's part. Its masses are shares of the whole mixture, and d is the model's own. */
typedef struct {
    Choices choices;
    double
        difference_share; /* Of its weight, for which a seasonal difference adds 1 to the memory. */
    Nodes nodes;
    double weight;
    double masses[POINT_MASS_COUNT]; /* At 0 and at 1. */
    int edge_count;
    double edges[MAX_CELLS];
    double below[MAX_CELLS]; /* The mass of the density below each edge. */
} Component;

typedef struct {
    int count;
    Component *at[MOST_FOLLOWED]; /* Weightiest first. */
    Component storage[MOST_FOLLOWED];
} Mixture;

ArfStatus mixture_build(const Exploration *exploration, Mixture *mixture);

/* The component's model at the d below which this share of its weight lies. */
ArfModel component_quantile(const Component *component, double share);

/* The median and the equal-tailed interval of the memory at frequency zero, over some components.
 */
ArfEstimate components_memory(Component *const *components, int count, double level);

/* Fills in the estimate, the interval, the probabilities and the density. */
void mixture_report(const Mixture *mixture, double level, ArfAuto *result);

#endif
