/* What the ends of the series add to its covariance matrix in the sine basis. Between two
 * frequencies of one parity, at s and s', it is
 *
 *     4 sin f sin f' / n times sum_i own[i] u_i u_i' + sum_l,m corner[l][m] v_l v_m',
 *
 * where u_i = 1 / (s + pole i), v_l is s^l over the AR terms' gain, and l and m are below p.
 * docs/likelihood.md derives it.
 *
 * With Theta and Phi for the gains of the MA and AR terms, the spectrum is the rule's times
 * Theta(s) / Phi(s). In partial fractions, each of its poles adds a term of its own. For the roots
 * of Phi that is done all at once, by arithmetic on polynomials in s modulo Phi, so no root is ever
 * found, and repeated ones cost no digits. */
#ifndef CORE_LIKELIHOOD_SINE_PASS_CORRECTION_H
#define CORE_LIKELIHOOD_SINE_PASS_CORRECTION_H

#include <math.h>
#include <string.h>

#include "core/likelihood/sine/pass/parities.h"
#include "core/likelihood/sine/pass/weights.h"
#include "core/likelihood/yule_walker.h"

typedef struct {
    Lanes own[RULE_MAX_POLES];
    Lanes corner[SINE_MAX_ORDER][SINE_MAX_ORDER];
    /* The size of the terms that cancel in the corner's first entry, where an MA root is near an AR
     * root. */
    Lanes cancelled;
    /* The same for the AR terms' autocovariances, where several roots are near the circle. */
    Lanes ar_growth;
} Correction;

enum { P = SINE_MAX_ORDER };

/* |1 + sum_i c[i] exp(i (i + 1) f)|^2 */
typedef struct {
    Lanes cosines[P + 1]; /* It is the sum of cosines[|l|] cos(l f), over l of both signs. */
    Lanes powers[P + 1];  /* Of s. */
} Gain;

/* From sum_h c[h] C_h to powers of s, where C_h is cos(h f), or else sin((h + 1) f) / sin f. Both
 * obey C_(h + 1) = (2 - s) C_h - C_(h - 1). */
TARGET INLINED void to_powers(const Lanes *c, int count, bool cosines, Lanes *powers) {
    double older[P + 2] = {cosines ? 1 : 0, cosines ? -0.5 : 0};
    double newer[P + 2] = {1};
    for (int h = 0; h < count; h++) {
        powers[h] = (Lanes){0};
        for (int l = 0; l <= h; l++) {
            powers[l] += newer[l] * c[h];
        }
        for (int l = h + 1; l >= 0; l--) {
            const double next = 2 * newer[l] - (l > 0 ? newer[l - 1] : 0) - older[l];
            older[l] = newer[l];
            newer[l] = next;
        }
    }
}

TARGET INLINED void expand_gain(const Lanes *c, int order, Gain *gain) {
    Lanes doubled[P + 1];
    Lanes at_one = {0};
    for (int l = 0; l <= order; l++) {
        at_one += gain->cosines[l] = l > 0 ? c[l - 1] : ONES;
        for (int i = 0; i + l < order; i++) {
            gain->cosines[l] += c[i] * c[i + l];
        }
        doubled[l] = (l > 0 ? 2 : 1) * gain->cosines[l];
    }
    to_powers(doubled, order + 1, true, gain->powers);
    gain->powers[0] = at_one * at_one; /* The sum would cancel near a unit root. */
}

/* At s = -x. */
TARGET INLINED void evaluate(const Gain *gain, int order, double x, Lanes *value) {
    *value = gain->powers[order];
    for (int l = order - 1; l >= 0; l--) {
        *value = gain->powers[l] - x * *value;
    }
}

/* The time over which 1 / phi(B) responds, from above. */
TARGET INLINED double memory_of(const Arfimas *models) {
    Lanes at_one = ONES;
    Lanes slope = {0};
    for (int i = 0; i < models->p; i++) {
        at_one += models->ar[i];
        slope += (i + 1) * MAGNITUDE(models->ar[i]);
    }
    slope /= at_one;
    double longest = 0;
    for (int l = 0; l < LANE_COUNT; l++) {
        longest = slope[l] > longest ? slope[l] : longest;
    }
    return longest;
}

/* Rewrites a sum of the lags up to `highest` as one of those below p, by the AR recursion. */
TARGET INLINED void recur(const Lanes *ar, int p, int highest, Lanes *c) {
    for (int j = highest; j >= p; j--) {
        for (int i = 0; i < p; i++) {
            c[j - 1 - i] -= ar[i] * c[j];
        }
    }
}

/* Of the AR terms alone: gamma(0) to gamma(p), and gamma(n - p + 1) to gamma(n + p - 1). Repeated
 * squaring gives the second kind as sums of the first. */
TARGET INLINED void set_autocovariances(const Lanes *ar, int p, size_t n, Lanes *first,
                                        Lanes *last) {
    Lanes weights[2 * P];
    for (int i = 0; i <= p; i++) {
        weights[i] = -*(i > 0 ? &ar[i - 1] : &ONES);
        first[i] = ONES * (double)(i == 0);
    }
    yule_walker_solve((size_t)p, weights, first);
    for (int i = 0; i < p; i++) {
        weights[i] = ONES * (double)(i == 0);
    }
    const size_t lag = n + 1 - (size_t)p;
    for (size_t bit = (size_t)1 << (unsigned)(63 - __builtin_clzll(lag)); bit > 0; bit /= 2) {
        Lanes square[2 * P];
        const int shift = (lag & bit) != 0;
        for (int j = 0; j < 2 * p; j++) {
            square[j] = (Lanes){0};
        }
        for (int i = 0; i < p; i++) {
            for (int j = 0; j < p; j++) {
                square[i + j + shift] += weights[i] * weights[j];
            }
        }
        recur(ar, p, 2 * p - 2 + shift, square);
        memcpy(weights, square, (size_t)p * sizeof *weights);
    }
    for (int h = 0; h < 2 * p - 1; h++) {
        last[h] = (Lanes){0};
        for (int i = p - 1; i >= 0; i--) {
            last[h] += weights[i] * first[i];
            weights[i + 1] = weights[i];
        }
        weights[0] = (Lanes){0};
        recur(ar, p, p, weights);
    }
}

/* The numerator over Phi of sum_(h > 0) (gamma(h) -+ gamma(h + n)) sin(h f) / sin f. */
TARGET INLINED void set_numerator(const Gain *phi, int p, const Lanes *first, const Lanes *last,
                                  Lanes *numerator) {
    Lanes sines[P];
    for (int h = 1; h <= p; h++) {
        sines[h - 1] = (Lanes){0};
        for (int j = 0; h + j <= p; j++) {
            const Lanes far = last[p - 1 - j] + last[p - 1 + j];
            sines[h - 1] -=
                phi->cosines[h + j] * (j > 0 ? 2 : 1) * (first[j] + (ODD - EVEN) / 2 * far);
        }
    }
    to_powers(sines, p, false, numerator);
}

/* x becomes x y modulo Phi. The leading terms of both hold Phi's as a factor, so it may be tiny. */
TARGET INLINED void multiply(const Gain *phi, int p, const Lanes *y, Lanes *x) {
    Lanes product[P] = {{0}};
    for (int j = p - 1; j >= 0; j--) {
        const Lanes lead = product[p - 1] / phi->powers[p];
        for (int l = p - 1; l >= 0; l--) {
            product[l] = x[l] * y[j] - lead * phi->powers[l];
            if (l > 0) {
                product[l] += product[l - 1];
            }
        }
    }
    for (int l = 0; l < p; l++) {
        x[l] = product[l];
    }
}

/* Bezout's matrix, of (Phi(s) N(s') - N(s) Phi(s')) / (s - s'). */
TARGET INLINED void set_corner(const Gain *phi, int p, const Lanes *numerator,
                               Correction *correction) {
    for (int l = 0; l < p; l++) {
        for (int m = 0; m <= l; m++) {
            Lanes sum = {0};
            for (int k = 0; k <= m; k++) {
                const int high = l + m + 1 - k;
                if (high <= p) {
                    sum += phi->powers[high] * numerator[k];
                }
                if (high < p) {
                    sum -= numerator[high] * phi->powers[k];
                }
            }
            correction->corner[l][m] = sum;
        }
    }
}

/* Also writes moments[j], the sum of weight (-x)^j / Phi(-x) over the nodes x, from j = -1. */
TARGET INLINED void set_poles(Rule *rule, const Arfimas *models, int p, int q, const Gain *phi,
                              const Gain *theta, Correction *correction, Lanes *moments) {
    Lanes weights[RULE_MAX_NODES];
    const size_t count = rule_extend(rule, memory_of(models));
    rule_weights(rule, &models->delta, count, weights);
    for (size_t i = 0; i < count; i++) {
        const RuleNode *node = &rule->nodes[i];
        Lanes below;
        Lanes above;
        evaluate(phi, p, node->x, &below);
        evaluate(theta, q, node->x, &above);
        Lanes share = weights[i] / below;
        weights[i] = share * above * BY_PARITY(node->ends);
        moments[-1] -= share * node->inverse;
        for (int j = 0; j < p || j < q; j++, share *= -node->x) {
            moments[j] += share;
        }
    }
    Lanes slow[RULE_MAX_SLOW] = {{0}};
    for (size_t i = rule->fast; i < count; i++) {
        for (int j = 0; j < RULE_MAX_SLOW; j++) {
            slow[j] += rule->nodes[i].shares[j] * weights[i];
        }
    }
    memcpy(correction->own, weights, rule->fast * sizeof *weights);
    memcpy(correction->own + rule->fast, slow, rule->settings->slow * sizeof *slow);
}

/* Theta times the rule's spectrum, modulo Phi. The sum of weight x^j is 0 for j below q, and for
 * j = -1 where the spectrum vanishes. So a term may have a second form, in the lower powers of Phi,
 * which does not cancel near a unit root. */
TARGET INLINED void set_spectrum(const Gain *phi, int p, const Gain *theta, int q,
                                 const Lanes *delta, const Lanes *moments, Lanes *spectrum) {
    for (int l = 0; l < p; l++) {
        spectrum[l] = (Lanes){0};
        for (int j = 0; j <= q; j++) {
            Lanes lower = {0};
            Lanes upper = {0};
            for (int m = 0; (j > l || l == 0) && m <= l; m++) {
                lower += phi->powers[m] * moments[j + m - l - 1];
            }
            for (int m = l + 1; j <= l && m <= p; m++) {
                upper -= phi->powers[m] * moments[j + m - l - 1];
            }
            if (j == 0 && l == 0) {
                upper = CHOOSE(*delta < RULE_VANISHING, lower, upper);
            }
            spectrum[l] += theta->powers[j] * *(j > l ? &lower : &upper);
        }
    }
}

TARGET INLINED void compute(Rule *rule, const Arfimas *models, int p, int q,
                            Correction *correction) {
    Gain phi;
    Gain theta;
    Lanes all_moments[P + 1] = {{0}};
    Lanes *moments = all_moments + 1;
    expand_gain(models->ar, p, &phi);
    expand_gain(models->ma, q, &theta);
    set_poles(rule, models, p, q, &phi, &theta, correction, moments);
    correction->cancelled = correction->ar_growth = (Lanes){0};
    if (p > 0) {
        Lanes spectrum[P];
        Lanes first[P + 1];
        Lanes last[2 * P];
        Lanes numerator[P];
        set_spectrum(&phi, p, &theta, q, &models->delta, moments, spectrum);
        set_autocovariances(models->ar, p, rule->n, first, last);
        set_numerator(&phi, p, first, last, numerator);
        correction->cancelled = MAGNITUDE(numerator[0] * phi.powers[0]) *
                                (1 + MAGNITUDE(moments[0])) * (q > 1 ? 1000 : 10);
        correction->ar_growth = MAGNITUDE(first[0]) * (p > 1 ? 500 : 0);
        multiply(&phi, p, spectrum, numerator);
        set_corner(&phi, p, numerator, correction);
    }
}

TARGET static void correction_compute(Rule *rule, const Arfimas *models, Correction *correction) {
#define COMPUTE_IF_ORDER(own_p, own_q)                                                             \
    if (models->p == (own_p) && models->q == (own_q)) {                                            \
        compute(rule, models, own_p, own_q, correction);                                           \
        return;                                                                                    \
    }
    USUAL_ORDERS(COMPUTE_IF_ORDER)
    compute(rule, models, models->p, models->q, correction);
}

#endif
