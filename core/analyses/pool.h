/* One d, AR and MA for replicate series that keep their own mean and variance. */
#ifndef CORE_ANALYSES_POOL_H
#define CORE_ANALYSES_POOL_H

#include "core/results/fit.h"

typedef struct {
    size_t series_count;
    const ArfSeries *series;
    size_t group_count;
    const size_t *group_of; /* For each series, its group from 0. No group may be empty. */
    const size_t *starts;   /* For each series, the place of its first row among the rows of all. */
} ArfPoolInput;

typedef struct {
    size_t group_count;
    /* What a group shares. Its n and n_missing are totals, and it has no mean or sigma2. */
    ArfFit *groups;
    size_t series_count;
    /* What is a series' own: n, n_missing, mean, sigma2, log_likelihood and the includes. */
    ArfFit *members;
    /* The likelihood-ratio test of one d for all groups, each with its own AR and MA. NaN with one
     * group, a fixed d, or GMD. */
    ArfStatistic equal_d;
    int equal_d_df;
    ArfVerdict equal_d_verdict;
    double common_d;
} ArfPool;

/* Takes every setting but the bootstrap. */
ArfStatus arf_pool(const ArfPoolInput *input, const ArfSettings *settings,
                   const ArfControl *control, ArfPool *pool, ArfError *error);
void arf_pool_free(ArfPool *pool);

#endif
