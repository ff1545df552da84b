/* The sine basis gives values to two accuracies. The coarse one, good to about four decimals, costs
 * a third as much, and guides the first steps of a search. */
#ifndef CORE_LIKELIHOOD_SINE_ACCURACY_H
#define CORE_LIKELIHOOD_SINE_ACCURACY_H

#include <stddef.h>

typedef enum { SINE_COARSE, SINE_FINE, SINE_ACCURACY_COUNT } SineAccuracy;

typedef struct {
    double step;    /* Of the rule, whose error is near 4 exp(-2 pi^2 / step). */
    double highest; /* Its upper tail starts here. */
    size_t top[3];  /* The nodes for that tail, by the order of the MA terms. */
    size_t slow;    /* Its slow poles. */
    double widest;  /* Of a band, in log tan(f / 2). Real roots lie pi / 2 off that axis. */
    /* A band is split while the last Chebyshev terms of one over a gain are above this share. */
    double ripple;
    /* Where terms cancel, the error is up to this times their size over what is left of them. */
    double error;
    double tolerance; /* A value whose error may be above this is in doubt. */
    double rounding;  /* So is one that rounding may have moved by this, which finite differences
                         need. */
} SineSettings;

extern const SineSettings SINE_SETTINGS[SINE_ACCURACY_COUNT];

#endif
