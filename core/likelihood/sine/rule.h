/* The spectrum of fractional noise as a sum of poles. With s = 4 sin^2(f / 2),
 *
 *     s^-delta = sin(pi delta) / pi * integral_0^inf x^-delta / (s + x) dx,
 *
 * and 1 / (s + x) is the spectrum of the autocovariances decay^|h| / (1 / decay - decay), where
 * decay + 1 / decay = x + 2. The trapezoid rule in log x converges geometrically. Each of its two
 * endless tails is a sum of geometric series, and is moved onto a few nodes. Where the integral
 * diverges, those sums continue it analytically.
 *
 * The nodes run far down, to resolve AR roots next to the unit circle. But all that lie well below
 * the lowest frequency's s look alike, so interpolation moves their weight to a few `slow` poles.
 */
#ifndef CORE_LIKELIHOOD_SINE_RULE_H
#define CORE_LIKELIHOOD_SINE_RULE_H

#include "core/likelihood/sine/accuracy.h"

enum {
    RULE_MAX_TOP = 10,
    RULE_BOTTOM = 5,
    RULE_MAX_SLOW = 6,
    RULE_MAX_POLES = 60,
    RULE_MAX_NODES = 128
};

/* Below this delta the rule serves s = 0 too, where its spectrum is 0. */
#define RULE_VANISHING (-0.4)

typedef struct {
    double x, inverse;
    double ends[2]; /* (1 - decay^n) / (1 / decay - decay), and the same with a plus. */
    double shares[RULE_MAX_SLOW]; /* For a node that is no pole itself. */
} RuleNode;

typedef struct {
    const SineSettings *settings;
    size_t n;
    int q;
    size_t top;  /* The nodes that stand for the upper tail. They come first. */
    size_t fast; /* The nodes that are poles themselves, those among them. */
    size_t pole_count;
    double fall, log_highest; /* exp(-step / 2), and the log of where the upper tail starts. */
    size_t ready;             /* The nodes that have been set so far. */
    double poles[RULE_MAX_POLES];
    RuleNode nodes[RULE_MAX_NODES];
    /* Of pole k less pole i, for i < k, by k. */
    double reciprocals[RULE_MAX_POLES * RULE_MAX_POLES / 2];
    /* The coefficients of Lagrange's polynomials, for each tail. */
    double upper[RULE_MAX_TOP][RULE_MAX_TOP], lower[RULE_BOTTOM][RULE_MAX_TOP];
} Rule;

/* For n - 1 values, and a spectrum that is multiplied by MA terms of order q. */
void rule_init(Rule *rule, const SineSettings *settings, size_t n, int q);
size_t rule_pole_count(const SineSettings *settings, size_t n, int q);

/* Sets the nodes that serve AR terms whose response lasts for `memory` lags. Returns their number.
 */
size_t rule_extend(Rule *rule, double memory);

#endif
