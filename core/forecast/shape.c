#include "core/forecast/shape.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/special.h"
#include "core/math/vector.h"

enum { PATHS = 4096, SEED = 1, MIDDLE = SHAPE_NODES / 2, SIMULATED_NODES = 22 };

/* Between the nodes' normal deviates. The paths serve those within SIMULATED_NODES of the middle,
 * which have a dozen paths beyond them. */
static const double SPACING = 0.125;

static double node_probability(int node) {
    return normal_tail(-(node - MIDDLE) * SPACING);
}

/* Steps 1, 2, 3, 4, 6, 9, 13 and so on, and the last. */
static void choose_steps(size_t steps, ErrorShape *shape) {
    shape->count = 0;
    for (size_t step = 1; step < steps; step += size_max(step / 2, 1)) {
        shape->steps[shape->count++] = step - 1;
    }
    shape->steps[shape->count++] = steps - 1;
}

/* The outer nodes follow the tails of one error's law. */
static void set_quantiles(double *errors, const double *law, double deviation, double *quantiles) {
    vector_sort(errors, PATHS);
    for (int node = MIDDLE - SIMULATED_NODES; node <= MIDDLE + SIMULATED_NODES; node++) {
        const double share = (node_probability(node) * PATHS + 0.5) / (PATHS + 1);
        quantiles[node] = sorted_quantile(errors, PATHS, share) / deviation;
    }
    for (int node = 0; node < SHAPE_NODES; node++) {
        const int edge = node < MIDDLE ? MIDDLE - SIMULATED_NODES : MIDDLE + SIMULATED_NODES;
        if (abs(node - MIDDLE) > SIMULATED_NODES) {
            const double stretch = (law[node] - law[MIDDLE]) / (law[edge] - law[MIDDLE]);
            quantiles[node] = quantiles[MIDDLE] + (quantiles[edge] - quantiles[MIDDLE]) *
                                                      (isfinite(stretch) ? stretch : 1);
        }
    }
}

/* Between the nodes the law is linear in the normal deviate. */
double shape_shock(const ErrorShape *shape, double z) {
    const double place = MIDDLE + z / SPACING;
    const int node = (int)clamp(place, 0, SHAPE_NODES - 2);
    return shape->law[node] + (place - node) * (shape->law[node + 1] - shape->law[node]);
}

VECTORIZED static void next_errors(const FutureErrors *future, const double *restrict shocks,
                                   double *restrict variances, double *restrict errors,
                                   double *restrict deviations) {
    for (size_t i = 0; i < PATHS; i++) {
        deviations[i] = sqrt(variances[i]);
        errors[i] = shocks[i] * deviations[i];
        variances[i] = future_errors_next(future, errors[i], variances[i]);
    }
}

size_t shape_memory(void) {
    return sizeof(ErrorShape) + sizeof(double) * PATHS * (SHAPE_MAX_STEPS + 4);
}

/* Each step has every shock once, in a new order, which leaves far less noise than free draws. */
ArfStatus shape_simulate(const FutureErrors *future, const double *response, size_t steps,
                         const ArfControl *control, ErrorShape *shape) {
    choose_steps(steps, shape);
    double *shocks = vector_new((shape->count + 4) * PATHS + steps);
    if (!shocks) {
        return ARF_NO_MEMORY;
    }
    double *variances = shocks + PATHS;
    double *errors = variances + PATHS;
    double *deviations = errors + PATHS;
    double *sums = deviations + PATHS; /* The paths' errors at each of the shape's steps. */
    double *expected = sums + shape->count * PATHS;
    double *law = shape->law;
    for (int node = 0; node < SHAPE_NODES; node++) {
        law[node] = future_errors_quantile(future, node_probability(node));
    }
    for (size_t i = 0; i < PATHS; i++) {
        shocks[i] = shape_shock(shape, -normal_tail_quantile(((double)i + 0.5) / PATHS));
    }
    vector_fill(variances, PATHS, future->next_variance);
    vector_fill(sums, shape->count * PATHS, 0);
    future_errors_variances(future, response, steps, expected);
    size_t next = 0;
    for (size_t h = 0; h < steps && !arf_should_stop(control); h++) {
        random_shuffle(SEED, h, PATHS, shocks);
        next_errors(future, shocks, variances, errors, deviations);
        for (size_t i = next; i < shape->count; i++) {
            vector_add(response[shape->steps[i] - h], errors, PATHS, sums + i * PATHS);
        }
        if (h == shape->steps[next]) {
            vector_add(future->centre * response[0], deviations, PATHS, sums + next * PATHS);
            set_quantiles(sums + next * PATHS, law, sqrt(expected[h]), shape->quantiles[next]);
            next++;
        }
    }
    free(shocks);
    return next == shape->count ? ARF_OK : ARF_STOPPED;
}

/* The quantile of a node at step h. */
static double node_quantile(const ErrorShape *shape, size_t h, int node) {
    size_t i = 0;
    while (shape->steps[i] < h) {
        i++;
    }
    if (shape->steps[i] == h) {
        return shape->quantiles[i][node];
    }
    const double share =
        (double)(h - shape->steps[i - 1]) / (double)(shape->steps[i] - shape->steps[i - 1]);
    return (1 - share) * shape->quantiles[i - 1][node] + share * shape->quantiles[i][node];
}

double shape_quantile(const ErrorShape *shape, size_t h, double z) {
    const double place = MIDDLE + z / SPACING;
    const int node = (int)clamp(place, 0, SHAPE_NODES - 2);
    const double below = node_quantile(shape, h, node);
    return below + (place - node) * (node_quantile(shape, h, node + 1) - below);
}

double shape_deviate(const ErrorShape *shape, size_t h, double quantile) {
    int low = 0;
    int high = SHAPE_NODES - 1;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        if (node_quantile(shape, h, middle) <= quantile) {
            low = middle;
        } else {
            high = middle;
        }
    }
    const double below = node_quantile(shape, h, low);
    const double width = fmax(node_quantile(shape, h, high) - below, 1e-100);
    return (low - MIDDLE + (quantile - below) / width) * SPACING;
}
