/* The exact Gaussian likelihood of a plain ARFIMA process, in O(n) by the fractional filter. */
#ifndef CORE_LIKELIHOOD_FILTER_LIKELIHOOD_H
#define CORE_LIKELIHOOD_FILTER_LIKELIHOOD_H

#include "core/likelihood/design.h"
#include "core/likelihood/filter.h"
#include "core/model/process.h"

/* The most that a workspace must serve. */
typedef struct {
    size_t n, gaps, columns;
    int p, q;
} FilterLimits;

typedef struct FilterWork FilterWork;

/* NULL if memory is short. Nothing is allocated after this. */
FilterWork *filter_work_new(FilterLimits limits);
void filter_work_free(FilterWork *work);

/* The workspace's filter, for others to use between evaluations. */
Filter *filter_of(FilterWork *work);

/* The differences to take for d, out of m, so that d - k lies in (-0.75, 0.25], or up to 0.5 where
 * k = m. Overdifferencing by any amount then costs no accuracy. */
int differences_to_take(double d, int m);

/* The design's columns are ARFIMA(p, process->d - design->k, q). */
Likelihood filter_likelihood(const Design *design, const Process *process,
                             const ArfControl *control, FilterWork *work);

#endif
