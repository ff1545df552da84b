/* The statistical thresholds of the bound search and of the confidence set. Numerical tolerances
 * stay with their algorithms. */
#ifndef CORE_ESTIMATE_THRESHOLDS_H
#define CORE_ESTIMATE_THRESHOLDS_H

/* ---- The bound search ---- */

/* The profile is compared at this distance below the bound, and at twice this. */
static const double BOUND_PROBE = 0.01;
/* phi(1) is compared with this many of its standard errors, as d is with the default buffer. */
static const double UNIT_ROOT_ERRORS = 8;
/* Several AR roots are unit roots within this over n of 1, and no further than the second. */
static const double UNIT_ROOT_REACH = 20;
static const double FURTHEST_UNIT_ROOT = 0.1;
/* With no more values than this, an estimate far below the bound is often there by accident: it has
 * fallen to d_min, where it has no standard error, or at the first bound the estimated mean has
 * dragged it down. Its distance from the bound then shows nothing. */
enum { FEW_VALUES = 50 };

/* ---- The likelihood ratio ---- */

/* With sigma2 estimated from N values, a likelihood ratio is too large by about this over N, as for
 * Student's t. That is allowed for below so many, where it costs more than a point of coverage. */
static const double BARTLETT = 2;
static const double ENOUGH_DIFFERENCES = 20;

#endif
