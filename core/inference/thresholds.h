/* The statistical thresholds of warnings and findings. */
#ifndef CORE_INFERENCE_THRESHOLDS_H
#define CORE_INFERENCE_THRESHOLDS_H

/* ---- Warnings ---- */

/* Below this length, Wald's intervals cover visibly less than their level. */
enum { SHORT_SERIES = 50 };
/* Whittle and SCSS are biased upwards at a bound more than this above d. After differencing, the
 * bias holds the estimate near that very distance, so the warning comes a little sooner. */
static const double SAFE_OVERDIFFERENCING = 1.5;
static const double BIAS_ALLOWANCE = 0.1;
/* With Theta(1) below this, a seasonal shock keeps less than this share of its size. */
static const double NEARLY_CANCELLED = 0.15;

/* ---- Findings ---- */

/* The profile's interval is quoted where an end of it is further from Wald's than this share of the
 * width. */
static const double VISIBLE_GAP = 0.1;
/* A d whose whole interval lies within this of 0 gives a correlation under 0.01 from lag 10 on. */
static const double NEGLIGIBLE_D = 0.08;

/* ---- Robust errors ---- */

/* (1 + z^2) / 2 at z = 1.96: the square of t over z is 1 plus this over the degrees of freedom. */
static const double STUDENT_WIDENING = 2.42;

/* A search finds the modes down to the usual confidence set's depth, and usually well below. A
 * sandwich that deepens the set by more than this factor calls for another. */
static const double DEEPER_SET = 1.5;

/* ---- The error model ---- */

/* The floor of the variance matters where the rounding is above this share of a typical variance.
 */
static const double COARSE_ROUNDING = 1e-4;

#endif
