/* Splitting a series into stretches of constant level, with AR(1) errors about them. */
#ifndef CORE_DETECT_SEGMENTS_H
#define CORE_DETECT_SEGMENTS_H

#include "core/results/checks.h"

enum { SHORTEST_SEGMENT = 4 }; /* A shorter stretch is a run of outliers. */

/* The shifts that the model has already. */
typedef struct {
    size_t count;
    size_t at[ARF_MAX_SHIFTS];
} NamedShifts;

/* Finds the further shifts that give the highest likelihood, where each costs `price` of twice its
 * logarithm. There is at least one, if the series is long enough. Subtracts each stretch's mean
 * from x, which has no gaps. `work` has room for n + 1 values. */
void segments_find(double *x, size_t n, const NamedShifts *named, double price, double *work,
                   ArfShiftFault *shifts);

#endif
