/* The autocovariances of fractional noise as a sum of exponentials. For h above -delta,
 *
 *     gamma(h) = sin(pi delta) / pi * integral_0^inf e^(-r h) (2 sinh(r / 2))^(-2 delta) dr,
 *
 * and the trapezoid rule in log r converges geometrically. Its `nodes` run far down, to resolve AR
 * roots next to the unit circle. But all that are slower than a few 1 / n look alike within n lags,
 * so interpolation moves their weight to a few Chebyshev points. Those and the faster nodes are the
 * `rates` that a recursion carries.
 *
 * The coarse rule has a third as many. It keeps the spectrum to about five digits, which is enough
 * for the first steps of a search. */
#ifndef CORE_LIKELIHOOD_QUADRATURE_H
#define CORE_LIKELIHOOD_QUADRATURE_H

#include "core/math/lanes.h"

enum {
    QUADRATURE_FIRST_LAG = 8, /* The rule serves from this lag on. */
    QUADRATURE_SLOW_RATES = 12,
    QUADRATURE_MAX_RATES = 80,
    QUADRATURE_MAX_NODES = 256
};

typedef struct {
    size_t longest;
    bool coarse;
    size_t slow; /* The number of Chebyshev points. */
    double step;
    size_t fast;  /* The nodes that are rates themselves. They come first, the fastest leading. */
    size_t ready; /* The nodes that have been set so far. */
    double nodes[QUADRATURE_MAX_NODES];
    double decay[QUADRATURE_MAX_NODES];
    double log_sinh[QUADRATURE_MAX_NODES];
    double tails[QUADRATURE_MAX_NODES]; /* The sum of decay^h from the first lag on. */
    double slow_rates[QUADRATURE_SLOW_RATES], slow_decay[QUADRATURE_SLOW_RATES];
    double barycentric[QUADRATURE_SLOW_RATES];
    double shares[QUADRATURE_MAX_NODES][QUADRATURE_SLOW_RATES]; /* Of each slow node. */
} Quadrature;

/* For lags up to `longest`. */
void quadrature_init(Quadrature *quadrature, size_t longest, bool coarse);

/* The nodes that serve a filter whose response lasts for `memory` lags. Returns their number. */
size_t quadrature_extend(Quadrature *quadrature, double memory);

/* gamma(h) = sum_i weights[i] decay[i]^h, for the first `count` nodes. Where delta < 0, `tail` gets
 * the rule's sum of gamma from its first lag on. Only the coarse rule sets it. */
void quadrature_weights(const Quadrature *quadrature, const Lanes *delta, size_t count,
                        Lanes *weights, Lanes *tail);

#endif
