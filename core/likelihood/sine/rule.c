#include "core/likelihood/sine/rule.h"

#include <math.h>
#include <stdbool.h>

#include "core/math/vector.h"

/* The lower tail starts below the square of this over n, or over twice the memory. */
static const double SMOOTH = 0.05;

/* Nodes below 1 / n^2 are slow. */
size_t rule_pole_count(const SineSettings *settings, size_t n, int q) {
    const double range = log(settings->highest * (double)n * (double)n);
    return settings->top[q] + (size_t)(range / settings->step) + settings->slow;
}

static void set_lagrange(const double *points, size_t count, double (*coefficients)[RULE_MAX_TOP]) {
    for (size_t l = 0; l < count; l++) {
        double *c = coefficients[l];
        double scale = 1;
        vector_fill(c, count, 0);
        c[0] = 1;
        for (size_t k = 0; k < count; k++) {
            if (k != l) {
                scale *= points[l] - points[k];
                for (size_t j = count - 1; j > 0; j--) {
                    c[j] = c[j - 1] - points[k] * c[j];
                }
                c[0] *= -points[k];
            }
        }
        vector_scale(1 / scale, count, c);
    }
}

static void set_node(Rule *rule, double x) {
    const bool slow = rule->ready >= rule->fast;
    RuleNode *node = &rule->nodes[rule->ready++];
    const double root = copysign(sqrt(x * (x + 4)), x);
    node->x = x;
    node->inverse = 1 / x;
    const double fall = x > 0 && root * (double)rule->n < 100
                            ? -expm1(-(double)rule->n * log1p((x + root) / 2))
                            : 1;
    node->ends[0] = fall / root;
    node->ends[1] = (2 - fall) / root;
    const double *poles = rule->poles + rule->fast;
    vector_fill(node->shares, RULE_MAX_SLOW, 0);
    for (size_t j = 0; slow && j < rule->settings->slow; j++) {
        double above = 1;
        double below = 1;
        for (size_t k = 0; k < rule->settings->slow; k++) {
            above *= k == j ? 1 : x - poles[k];
            below *= k == j ? 1 : poles[j] - poles[k];
        }
        node->shares[j] = above / below;
    }
}

static void extend(Rule *rule, size_t count) {
    while (rule->ready < count) {
        set_node(rule, exp(rule->log_highest -
                           rule->settings->step * (double)(rule->ready - rule->top + 1)));
    }
}

VECTORIZED void rule_init(Rule *rule, const SineSettings *settings, size_t n, int q) {
    rule->settings = settings;
    rule->n = n;
    rule->q = q;
    rule->top = settings->top[q];
    rule->pole_count = rule_pole_count(settings, n, q);
    rule->fast = rule->pole_count - settings->slow;
    rule->fall = exp(-settings->step / 2);
    rule->log_highest = log(settings->highest);
    rule->ready = 0;
    /* Chebyshev's points in 1 / x. They lie on both sides of 0, where the tail needs derivatives.
     */
    double points[RULE_MAX_TOP];
    for (size_t l = 0; l < rule->top; l++) {
        points[l] = 0.25 - 0.75 * cos(M_PI * ((double)l + 0.5) / (double)rule->top);
        set_node(rule, settings->highest / points[l]);
    }
    set_lagrange(points, rule->top, rule->upper);
    for (size_t l = 0; l < RULE_BOTTOM; l++) {
        points[l] = l > 0 ? points[l - 1] * rule->fall : 1;
    }
    set_lagrange(points, RULE_BOTTOM, rule->lower);
    extend(rule, rule->fast);
    for (size_t i = 0; i < rule->fast; i++) {
        rule->poles[i] = rule->nodes[i].x;
    }
    const double limit = rule->poles[rule->fast - 1] * rule->fall * rule->fall;
    /* The last is 0, where the weight grows without bound as delta nears 0.5. */
    for (size_t j = 0; j < settings->slow; j++) {
        rule->poles[rule->fast + j] =
            limit * (1 + cos(M_PI * ((double)j + 0.5) / ((double)settings->slow - 0.5))) / 2;
    }
    double *reciprocals = rule->reciprocals;
    for (size_t k = 0; k < rule->pole_count; reciprocals += k++) {
        for (size_t i = 0; i < k; i++) {
            reciprocals[i] = 1 / (rule->poles[k] - rule->poles[i]);
        }
    }
}

size_t rule_extend(Rule *rule, double memory) {
    const double span = fmax((double)rule->n, 2 * memory) / SMOOTH;
    const double regular = (rule->log_highest + 2 * log(span)) / rule->settings->step;
    const size_t count = (size_t)fmin((double)(rule->top + RULE_BOTTOM) + regular, RULE_MAX_NODES);
    extend(rule, count);
    return count;
}
