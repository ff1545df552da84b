/* The exact likelihood of any process by Schur's recursion, with one process in each vector lane.
 */
#ifndef CORE_LIKELIHOOD_SCHUR_H
#define CORE_LIKELIHOOD_SCHUR_H

#include "core/likelihood/covariance.h"
#include "core/likelihood/design.h"

/* Each gap is a column. Past this many, a Kalman filter for each process is quicker. */
enum { SCHUR_MAX_GAPS = 40 };

typedef struct Schur Schur;

/* The standardised one-step errors of each lane's process, without the rows that have none. */
typedef struct {
    Lanes *values; /* With room for the design's rows. */
    size_t count;
} LaneErrors;

/* For designs with up to this many gaps and columns. NULL if memory is short. Release with free().
 */
Schur *schur_new(const Process *largest, size_t gaps, size_t columns);
size_t schur_memory(const Process *largest, size_t gaps, size_t columns);

/* For the first `count` lanes, `width` at a time, which is at most vector_width(). Returns a bound
 * on the condition numbers of their covariance matrices, which the rounding error grows with.
 * `errors` may be NULL. */
double schur_likelihoods(Schur *schur, const Design *design, const Covariances *covariances,
                         size_t count, size_t width, const ArfControl *control, Likelihood *results,
                         LaneErrors *errors);

#endif
