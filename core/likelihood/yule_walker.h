/* The first autocovariances of autoregressions, one in each lane. */
#ifndef CORE_LIKELIHOOD_YULE_WALKER_H
#define CORE_LIKELIHOOD_YULE_WALKER_H

#include <math.h>

#include "core/math/lanes.h"

/* x[i] and x[last - i] become (x[i] + r x[last - i]) scale, and the reverse, from i = first. */
INLINED void reflect(Lanes *x, size_t first, size_t last, const Lanes *r, const Lanes *scale) {
    for (size_t i = first; 2 * i <= last; i++) {
        const Lanes low = x[i];
        const Lanes high = x[last - i];
        x[i] = (low + *r * high) * *scale;
        x[last - i] = (high + *r * low) * *scale;
    }
}

/* Replaces c(0) to c(p) by the solution of gamma(h) - sum_i a[i] gamma(|h - i|) = c(h), with i from
 * 1 to p. It uses `a` up. A lane that is not stationary is NaN.
 *
 * Each step down of the Durbin-Levinson recursion lowers the order of the equations along with that
 * of the polynomial. On the way back, the last equation of each order gives one more gamma. */
INLINED void yule_walker_solve(size_t p, Lanes *a, Lanes *c) {
    for (size_t order = p; order > 0; order--) {
        const Lanes partial = a[order];
        const Lanes last = c[order];
        Lanes scale = 1 / ((1 - partial) * (1 + partial));
        for (int l = 0; l < LANE_COUNT; l++) {
            scale[l] = scale[l] > 0 ? scale[l] : NAN;
        }
        reflect(a, 1, order, &partial, &scale);
        reflect(c, 0, order, &partial, &scale);
        c[order] = last;
    }
    const Lanes one = ONES;
    for (size_t order = 1; order <= p; order++) {
        const Lanes negated = -a[order];
        reflect(a, 1, order, &negated, &one);
        Lanes sum = c[order];
        for (size_t i = 1; i <= order; i++) {
            sum += a[i] * c[order - i];
        }
        c[order] = sum;
    }
}

#endif
