/* The tails of the law by which one-step errors are scored. All sizes are in standard deviations.
 */
#ifndef CORE_FORECAST_TAILS_H
#define CORE_FORECAST_TAILS_H

#include <stddef.h>

#include "core/model/error_model.h"

enum { LOWER_SIDE, UPPER_SIDE, SIDE_COUNT };

/* Beyond `start`, which has a set share of the errors beyond it, the excess is exponential. */
typedef struct {
    double start;
    double mean_excess; /* 0 where this side has no such tail. */
} ExponentialTail;

/* Student's t. A side with an exponential tail takes the heavier of the two. */
typedef struct {
    double df;
    double stretch; /* Its standard deviation. */
    ExponentialTail sides[SIDE_COUNT];
} Tails;

/* Normal errors are scored by Student's t with a scale of 1, for the error in their variance. */
Tails tails_of(const ArfErrorModel *law);

/* Fits one side's exponential tail to standardised errors, which it sorts. Those that the smaller
 * ones make anomalies, at this chance, are left out. `resolution` is the step of the data's
 * rounding. */
void tails_fit_side(Tails *tails, int side, double *errors, size_t count, double resolution,
                    double chance);

/* Twice the chance of an error beyond z on its side, and the size at which that is `chance`. */
double tails_probability(const Tails *tails, double z);
double tails_critical(const Tails *tails, int side, double chance);

#endif
