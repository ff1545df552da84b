#include "core/likelihood/quadrature.h"

#include <math.h>

#include "core/math/vector.h"

enum { LEAST_SPAN = 32, EXTRAPOLATED = 3 };

typedef struct {
    /* The error is near exp(-pi^2 / step), which is set to exp(-digits) / n^power. */
    double digits, power;
    double spent; /* The fastest node has fallen to exp(-spent) at the first lag. */
    size_t slow;  /* Twelve points interpolate the slow nodes to 1e-13, and four to 3e-3. */
    /* Below this over the memory, the integrand is a power of r times a parabola, to its cube. */
    double smooth;
} Rule;

static const Rule FINE = {26, 1, 36, QUADRATURE_SLOW_RATES, 1e-4};
static const Rule COARSE = {9.5, 0.5, 16, 4, 1e-2};

/* Nodes below this over n are slow. */
static const double SLOW_LIMIT = 1.7;

void quadrature_init(Quadrature *quadrature, size_t longest, bool coarse) {
    const Rule *rule = coarse ? &COARSE : &FINE;
    const double span = (double)size_max(longest, LEAST_SPAN);
    const double limit = SLOW_LIMIT / span;
    quadrature->longest = longest;
    quadrature->coarse = coarse;
    quadrature->slow = rule->slow;
    quadrature->step = M_PI * M_PI / (rule->digits + rule->power * log(span));
    quadrature->fast = (size_t)(log(rule->spent / QUADRATURE_FIRST_LAG / limit) / quadrature->step);
    quadrature->ready = 0;
    for (size_t j = 0; j < rule->slow; j++) {
        const double angle = M_PI * ((double)j + 0.5) / (double)rule->slow;
        quadrature->slow_rates[j] = limit * (1 + cos(angle)) / 2;
        quadrature->slow_decay[j] = exp(-quadrature->slow_rates[j]);
        quadrature->barycentric[j] = j % 2 ? -sin(angle) : sin(angle);
    }
}

static void set_node(Quadrature *quadrature, size_t i) {
    const double limit = SLOW_LIMIT / (double)size_max(quadrature->longest, LEAST_SPAN);
    const double r = limit * exp(quadrature->step * ((double)quadrature->fast - (double)i));
    quadrature->nodes[i] = r;
    quadrature->decay[i] = exp(-r);
    quadrature->log_sinh[i] = log(2 * sinh(r / 2));
    quadrature->tails[i] = quadrature->coarse ? -exp(-QUADRATURE_FIRST_LAG * r) / expm1(-r) : 0;
    double *shares = quadrature->shares[i];
    double total = 0;
    for (size_t j = 0; i >= quadrature->fast && j < quadrature->slow; j++) {
        total += shares[j] = quadrature->barycentric[j] / (r - quadrature->slow_rates[j]);
    }
    if (i >= quadrature->fast) {
        vector_scale(1 / total, quadrature->slow, shares);
    }
}

size_t quadrature_extend(Quadrature *quadrature, double memory) {
    const double span = (double)size_max(quadrature->longest, LEAST_SPAN);
    const double smooth = quadrature->coarse ? COARSE.smooth : FINE.smooth;
    const double slow = log(SLOW_LIMIT / smooth * fmax(memory / span, 1)) / quadrature->step;
    const size_t count =
        (size_t)fmin((double)quadrature->fast + slow + EXTRAPOLATED, QUADRATURE_MAX_NODES);
    for (; quadrature->ready < count; quadrature->ready++) {
        set_node(quadrature, quadrature->ready);
    }
    return count;
}

/* Past the last nodes, the terms are a sum of three geometric sequences with the ratios
 * exp(-step (1 - 2 delta + j)). So the last three terms give the sum of all the rest. */
INLINED void extrapolate(double step, const Lanes *delta, Lanes *last) {
    Lanes gap = {0};
    for (int l = 0; l < LANE_COUNT; l++) {
        const bool same = l > 0 && (*delta)[l] == (*delta)[l - 1];
        gap[l] = same ? gap[l - 1] : -expm1(-step * (1 - 2 * (*delta)[l]));
    }
    const double fall = exp(-step);
    const Lanes a = 1 - gap;
    const Lanes b = a * fall;
    const Lanes c = b * fall;
    const Lanes inverse = 1 / (gap * (1 - b) * (1 - c));
    last[0] *= (1 - (a + b + c) + (a * b + a * c + b * c)) * inverse;
    last[1] *= (1 - (a + b + c)) * inverse;
    last[2] *= inverse;
}

/* Past the last node, its terms fall by the ratio exp(2 delta step). */
INLINED void sum_tail(const Quadrature *quadrature, const Lanes *delta, size_t count,
                      const Lanes *weights, Lanes *tail) {
    Lanes sum = {0};
    for (size_t i = 0; i < count; i++) {
        sum += weights[i] * quadrature->tails[i];
    }
    const Lanes last = weights[count - 1] * quadrature->tails[count - 1];
    for (int l = 0; l < LANE_COUNT; l++) {
        (*tail)[l] =
            (*delta)[l] < 0 ? sum[l] + last[l] / expm1(-2 * (*delta)[l] * quadrature->step) : 0;
    }
}

VECTORIZED void quadrature_weights(const Quadrature *quadrature, const Lanes *delta, size_t count,
                                   Lanes *weights, Lanes *tail) {
    Lanes factor = {0};
    for (int l = 0; l < LANE_COUNT; l++) {
        const bool same = l > 0 && (*delta)[l] == (*delta)[l - 1];
        factor[l] = same ? factor[l - 1] : sin(M_PI * (*delta)[l]) / M_PI * quadrature->step;
    }
    for (size_t i = 0; i < count; i++) {
        weights[i] = -2 * *delta * quadrature->log_sinh[i];
    }
    vector_exp(count * LANE_COUNT, (double *)weights);
    for (size_t i = 0; i < count; i++) {
        weights[i] *= factor * quadrature->nodes[i];
    }
    if (quadrature->coarse) {
        sum_tail(quadrature, delta, count, weights, tail);
    }
    extrapolate(quadrature->step, delta, weights + count - EXTRAPOLATED);
}
