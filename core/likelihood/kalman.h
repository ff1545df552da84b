/* One process's one-step errors in time order, with any number of gaps, in time linear in n.
 *
 * Schur's recursion (schur.c) is a state-space model in innovations form, whose state is a column's
 * predictions. A missing value leaves that state uncertain. This is the Kalman filter for it, with
 * the state's covariance held as a square root that has about as many columns as its numerical
 * rank. Without gaps that root is empty, and what is left is Schur's recursion for one process. */
#ifndef CORE_LIKELIHOOD_KALMAN_H
#define CORE_LIKELIHOOD_KALMAN_H

#include "core/call/call.h"
#include "core/likelihood/covariance.h"

/* The filter takes the gaps that have a row of their own. Those among the values that the
 * differences use up have none, and the caller must integrate out their indicators. This counts the
 * latter. */
size_t kalman_early_gaps(Differencing differencing, const size_t *gaps, size_t count);

/* What the filter knew when it last reduced the root's rank. The root's columns stand for
 * independent standard normal variables. The entries tell of those that were kept at the reduction
 * before, and then of the error in each gap's stand-in value since. */
typedef struct {
    size_t entries, gaps; /* `gaps` is the number of entries of the second kind. */
    size_t rank, kept; /* Of the variables, the first `kept` go on, and the others are done with. */
    size_t stride;
    const double *means; /* The entries of each column. */
    const double *root;  /* Those of each variable. */
} KalmanEpoch;

typedef struct {
    size_t columns;
    size_t gaps; /* The most that one run has, future values included. */
    /* If not NULL, this is called with each epoch, which is what a smoother needs. */
    void (*record)(void *context, const KalmanEpoch *epoch);
    void *context;
} KalmanLimits;

typedef struct Kalman Kalman;

/* NULL if memory is short. Release with free(). */
Kalman *kalman_new(const Process *largest, KalmanLimits limits);
size_t kalman_memory(const Process *largest, KalmanLimits limits);

/* It starts with vector_width(), and may be given a lower one. */
void kalman_set_width(Kalman *kalman, size_t width);

typedef struct {
    Differencing differencing;
    size_t columns;
    const size_t *gaps; /* Their times, rising, without the early ones. */
    size_t gap_count;
    size_t past; /* Every row from this one on is missing too. */
    bool likelihood_only;
} KalmanInput;

/* For the first lane of covariances that are `padded`. */
void kalman_start(Kalman *kalman, const Covariances *covariances, KalmanInput input);

/* Takes the next `count` rows of the columns, and replaces them by their standardised errors. A
 * gap's row becomes zero, and a future one becomes the stand-in value less its forecast.
 * `variances` gets those of the errors and the forecasts, and 0 for a gap. */
void kalman_whiten(Kalman *kalman, size_t count, double *columns, size_t stride, double *variances);

/* Records the last epoch. Call it at `past`, or not at all. */
void kalman_close_epoch(Kalman *kalman);

/* The inverse of whitening, for one column without gaps. */
void kalman_colour(Kalman *kalman, size_t count, double *errors);

#endif
