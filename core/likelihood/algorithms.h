/* The exact likelihood by the quickest algorithm that is accurate: the fractional filter
 * (filter_likelihood.c), Schur's recursion for several processes at once (schur.c), or its Kalman
 * filter (kalman.c). */
#ifndef CORE_LIKELIHOOD_ALGORITHMS_H
#define CORE_LIKELIHOOD_ALGORITHMS_H

#include "core/likelihood/filter_likelihood.h"
#include "core/likelihood/kalman.h"
#include "core/likelihood/schur.h"
#include "core/math/factor.h"

typedef struct {
    FilterWork *filter;
    CovarianceWork *covariances;
    Schur *schur;
    size_t width;
    Kalman *kalman;
    Factor factor; /* For the Kalman filter, as is the chunk. */
    double *chunk;
} Algorithms;

/* For processes with the lags of `largest`, on series of up to n values with so many gaps and mean
 * columns. False if memory is short. Nothing is allocated after this. */
bool algorithms_init(Algorithms *algorithms, const Process *largest, size_t n, size_t gaps,
                     size_t columns);
void algorithms_free(Algorithms *algorithms);
size_t algorithms_memory(const Process *largest, size_t gaps, size_t columns);

/* A search starts on coarse values. Those for a report are precise. */
typedef enum { ACCURACY_COARSE, ACCURACY_FINE, ACCURACY_PRECISE } Accuracy;

/* From 1 to LANE_COUNT processes with the same lags. Every d - k must be below 0.5, and above -0.8
 * unless some process has noise and the values are not coarse. */
typedef struct {
    const Process *processes;
    size_t count;
    Accuracy accuracy;
} Processes;

/* A coarse value is NaN where it would be in doubt. */
void algorithms_likelihoods(Algorithms *algorithms, const Design *design, Processes group,
                            const ArfControl *control, Likelihood *results);

/* The same with the one-step errors, where Schur's recursion is the quickest way to those and is
 * accurate. Otherwise false. */
bool algorithms_errors(Algorithms *algorithms, const Design *design, Processes group,
                       const ArfControl *control, Likelihood *results, LaneErrors *errors);

/* The two algorithms of Schur's recursion by name, for any process. Only the second takes more than
 * SCHUR_MAX_GAPS gaps. The first returns a bound on the condition number, and its `errors` may be
 * NULL. */
double schur_in_lanes(Algorithms *algorithms, const Design *design, Processes group,
                      const ArfControl *control, Likelihood *results, LaneErrors *errors);
Likelihood kalman_likelihood(Algorithms *algorithms, const Design *design, const Process *process,
                             bool coarse, const ArfControl *control);

#endif
