/* A periodogram in bins, within each of which a model's spectrum is nearly level. Their number
 * grows only with log n. */
#ifndef CORE_ESTIMATE_BINS_H
#define CORE_ESTIMATE_BINS_H

#include "core/likelihood/design.h"
#include "core/math/lanes.h"

typedef struct {
    int k;         /* The differences that the series took, after any seasonal one. */
    size_t count;  /* Of Lanes in each array. Bins that fill up the last have no weight. */
    size_t paired; /* So many of the first have their weights in equal pairs. */
    double weight;
    Lanes *weights;               /* The Fourier frequencies in each bin. */
    Lanes *power;                 /* The periodogram's sum over them. */
    Lanes *log_gains;             /* log |1 - exp(i f)|^2 */
    Lanes *noise_gains;           /* The spectrum of white noise after the differences. */
    Lanes *cosines[2], *sines[2]; /* Of the frequency, and of the period times it. */
} Bins;

/* Of the design's series, for models up to the orders of `model`. False if memory is short. */
bool bins_init(Bins *bins, const Design *design, const ArfModel *model);
void bins_free(Bins *bins);

#endif
