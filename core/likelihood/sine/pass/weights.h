/* The weights of the rule's nodes, for one delta in each lane. */
#ifndef CORE_LIKELIHOOD_SINE_PASS_WEIGHTS_H
#define CORE_LIKELIHOOD_SINE_PASS_WEIGHTS_H

#include "core/likelihood/sine/rule.h"
#include "core/math/elementary.h"

/* exp(x) - 1 for |x| < 1. */
TARGET INLINED void small_expm1(const Lanes *x, Lanes *result) {
    Lanes sum = ONES;
#pragma GCC unroll 14
    for (int j = 15; j > 1; j--) {
        sum = 1 + sum * (*x * (1.0 / j));
    }
    *result = sum * *x;
}

/* Moves a tail onto its nodes. Its moment j is 1 / (1 - ratio fall^j), and ratio fall^j - 1 is
 * `gap` at j = place, which is whole. That one can be next to 0, and is used as it is given. */
TARGET INLINED void move_tail(const double (*lagrange)[RULE_MAX_TOP], size_t count, double fall,
                              const Lanes *ratio, const Lanes *place, const Lanes *gap,
                              Lanes *weights) {
    Lanes moments[RULE_MAX_TOP];
    Lanes term = *ratio;
    for (size_t j = 0; j < count; j++) {
        moments[j] = 1 / CHOOSE(*place == (double)j, -*gap, 1 - term);
        term *= fall;
    }
    for (size_t i = 0; i < count; i++) {
        Lanes sum = {0};
        for (size_t j = 0; j < count; j++) {
            sum += lagrange[i][j] * moments[j];
        }
        weights[i] = sum;
    }
}

/* The spectrum is sum_i weights[i] / (s + x_i), over the first `count` nodes. delta is below 0.5.
 */
TARGET static void rule_weights(const Rule *rule, const Lanes *delta, size_t count,
                                Lanes *weights) {
    const SineSettings *settings = rule->settings;
    const size_t bottom = count - RULE_BOTTOM;
    /* At a whole delta the sine is 0 and one moment is infinite. Their product has a limit. */
    const Lanes whole = (*delta + ROUNDER) - ROUNDER;
    const Lanes part = (*delta - whole) + 1e-100;
    Lanes cosine = part;
    Lanes sine;
    vector_circle(LANE_COUNT, (double *)&cosine, (double *)&sine);
    const Lanes half = whole / 2 + 0.25;
    const Lanes sign = 4 * (half - ((half + ROUNDER) - ROUNDER));
    Lanes powers[3] = {(1 - *delta) * rule->log_highest, (*delta - 1) * settings->step,
                       (rule->q - *delta) * settings->step};
    vector_exp(3 * (size_t)LANE_COUNT, (double *)powers);
    Lanes weight = sign * sine * (settings->step / M_PI) * powers[0];

    Lanes gap = -settings->step * part;
    Lanes place = rule->q - whole;
    small_expm1(&gap, &gap);
    move_tail(rule->upper, rule->top, rule->fall * rule->fall, &powers[2], &place, &gap, weights);
    for (size_t i = 0; i < rule->top; i++) {
        double factor = rule->nodes[i].x / settings->highest;
        for (int j = 0; j < rule->q; j++) {
            factor *= settings->highest / rule->nodes[i].x;
        }
        weights[i] *= weight * factor;
    }
    for (size_t i = rule->top; i < bottom; i++) {
        weights[i] = weight *= powers[1];
    }
    const double fall = rule->fall;
    const Lanes further = CHOOSE(*delta < RULE_VANISHING, ONES * fall, ONES);
    const Lanes ratio = powers[1] / (fall * further);
    place = CHOOSE(*delta > 0, ONES * 0, -ONES);
    gap = settings->step * (*delta - 0.5);
    small_expm1(&gap, &gap);
    move_tail(rule->lower, RULE_BOTTOM, fall, &ratio, &place, &gap, weights + bottom);
    weight *= powers[1];
    for (size_t i = bottom; i < bottom + RULE_BOTTOM; i++, weight *= fall * further) {
        weights[i] *= weight;
    }
}

#endif
