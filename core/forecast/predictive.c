#include "core/forecast/predictive.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "core/forecast/thresholds.h"
#include "core/math/special.h"
#include "core/math/vector.h"

enum { ITERATIONS = 100 };

/* Of a quantile's probability. */
static const double TOLERANCE = 1e-9;

bool predictive_init(Predictive *predictive, size_t capacity, size_t steps, ArfLimits limits) {
    *predictive = (Predictive){.steps = steps,
                               .limits = limits,
                               .components = calloc(capacity, sizeof(PredictiveComponent)),
                               .values = vector_new(2 * capacity * steps)};
    return predictive->components && predictive->values;
}

void predictive_free(Predictive *predictive) {
    for (size_t i = 0; i < predictive->count; i++) {
        free(predictive->components[i].response);
        free(predictive->components[i].loadings);
    }
    future_errors_free(&predictive->future);
    free(predictive->components);
    free(predictive->values);
    free(predictive->shape);
    *predictive = (Predictive){0};
}

PredictiveComponent *predictive_add(Predictive *predictive) {
    double *values = predictive->values + 2 * predictive->count * predictive->steps;
    PredictiveComponent *component = &predictive->components[predictive->count++];
    *component = (PredictiveComponent){.centre = values, .scale = values + predictive->steps};
    return component;
}

bool predictive_is_joint(const ArfSettings *settings) {
    return settings->forecast.paths > 0 || !isnan(settings->forecast.threshold) ||
           settings->include & ARF_INCLUDE_TOTAL;
}

void predictive_add_student(Predictive *predictive, double weight, double centre, double scale,
                            double degrees) {
    if (!isnan(centre + scale)) {
        PredictiveComponent *component = predictive_add(predictive);
        component->weight = weight;
        component->degrees = degrees;
        *component->centre = centre;
        *component->scale = scale;
    }
}

/* Wallace's (1959) normal deviate for Student's t, and its inverse. From 8 degrees of freedom up,
 * it moves a 95% band by less than 0.3%. */
static double normal_deviate(double t, double degrees) {
    if (isinf(degrees)) {
        return t;
    }
    return copysign((8 * degrees + 1) / (8 * degrees + 3) * sqrt(degrees * log1p(t * t / degrees)),
                    t);
}

static double student_deviate(double z, double degrees) {
    if (isinf(degrees)) {
        return z;
    }
    const double root = z * (8 * degrees + 3) / (8 * degrees + 1);
    return copysign(sqrt(degrees * expm1(root * root / degrees)), z);
}

/* A component at one step, before or after its level has ended. */
typedef struct {
    double weight, centre, scale;
} Part;

/* Returns their number. */
static int parts_of(const PredictiveComponent *component, size_t h, Part parts[2]) {
    const LevelChange level = component->level;
    parts[0] = (Part){component->weight, component->centre[h], component->scale[h]};
    if (level.lasted == 0) {
        return 1;
    }
    const double ended = component->weight * (double)(h + 1) / (level.lasted + (double)(h + 1));
    parts[1] = (Part){ended, parts[0].centre + level.change, hypot(parts[0].scale, level.spread)};
    parts[0].weight -= ended;
    return 2;
}

static double unlimited_probability(const Predictive *predictive, size_t h, double value) {
    double total = 0;
    for (size_t i = 0; i < predictive->count; i++) {
        const PredictiveComponent *component = &predictive->components[i];
        if (!transform_admits(component->transform, value)) {
            continue;
        }
        const double x = transform_forward(component->transform, value);
        Part parts[2];
        for (int j = parts_of(component, h, parts) - 1; j >= 0; j--) {
            double t = parts[j].scale > 0 ? (x - parts[j].centre) / parts[j].scale
                                          : copysign(INFINITY, x - parts[j].centre);
            t = clamp(t, -1e100, 1e100);
            if (predictive->shape) {
                t = clamp(shape_deviate(predictive->shape, h, t), -1e100, 1e100);
            }
            total += parts[j].weight * erfc(-normal_deviate(t, component->degrees) * M_SQRT1_2) / 2;
        }
    }
    return total;
}

double predictive_probability(const Predictive *predictive, size_t h, double value) {
    if (value < predictive->limits.floor) {
        return 0;
    }
    return value >= predictive->limits.cap ? 1 : unlimited_probability(predictive, h, value);
}

/* A part's own quantile, where Student's deviate is t. */
static double component_value(const Predictive *predictive, const PredictiveComponent *component,
                              Part part, size_t h, double t) {
    if (predictive->shape) {
        t = shape_quantile(predictive->shape, h, t);
    }
    const double value = transform_inverse(component->transform, part.centre + part.scale * t);
    return clamp(value, -PREDICTIVE_LARGEST, PREDICTIVE_LARGEST);
}

/* The components' own quantiles bracket the mixture's. The Illinois rule narrows that, on the scale
 * asinh(value / unit), which suits values of any size. */
static double unlimited_quantile(const Predictive *predictive, size_t h, double probability) {
    const double z = normal_tail_quantile(1 - probability);
    double ends[2] = {INFINITY, -INFINITY};
    double unit = INFINITY;
    for (size_t i = 0; i < predictive->count; i++) {
        const PredictiveComponent *component = &predictive->components[i];
        Part parts[2];
        for (int j = parts_of(component, h, parts) - 1; j >= 0; j--) {
            const double value = component_value(predictive, component, parts[j], h,
                                                 student_deviate(z, component->degrees));
            const double spread =
                parts[j].scale * exp(-transform_log_slope(component->transform, value, 0));
            const double size = fmax(fabs(value), spread);
            ends[0] = fmin(ends[0], value);
            ends[1] = fmax(ends[1], value);
            unit = size > 0 ? fmin(unit, size) : unit;
        }
    }
    if (!(ends[0] < ends[1])) {
        return ends[0] == ends[1] ? ends[0] : NAN;
    }
    unit = fmax(unit, fmax(-ends[0], ends[1]) / PREDICTIVE_LARGEST);
    double excess[2];
    for (int i = 0; i < 2; i++) {
        excess[i] = unlimited_probability(predictive, h, ends[i]) - probability;
    }
    /* A root puts weight on the edge of its domain, which may be the quantile itself. */
    if (excess[0] >= 0 || excess[1] <= 0) {
        return excess[0] >= 0 ? ends[0] : ends[1];
    }
    for (int i = 0; i < 2; i++) {
        ends[i] = asinh(ends[i] / unit);
    }
    for (int i = 0; i < ITERATIONS && fabs(excess[1]) > TOLERANCE && excess[0] != excess[1]; i++) {
        const double next = ends[1] - excess[1] * (ends[1] - ends[0]) / (excess[1] - excess[0]);
        const double there = unlimited_probability(predictive, h, unit * sinh(next)) - probability;
        if ((there > 0) != (excess[1] > 0)) {
            ends[0] = ends[1];
            excess[0] = excess[1];
        } else {
            excess[0] /= 2;
        }
        ends[1] = next;
        excess[1] = there;
    }
    return unit * sinh(ends[1]);
}

double predictive_quantile(const Predictive *predictive, size_t h, double probability) {
    return limits_apply(predictive->limits, unlimited_quantile(predictive, h, probability));
}

/* A component that is exactly 0 can hold a quantile. */
static double estimate_quantile(const Predictive *predictive, double probability) {
    const bool at_zero = predictive_probability(predictive, 0, -DBL_MIN) < probability &&
                         probability <= predictive_probability(predictive, 0, 0);
    return at_zero ? 0 : predictive_quantile(predictive, 0, probability);
}

ArfEstimate predictive_summary(Predictive *predictive, double level) {
    double total = 0;
    for (size_t i = 0; i < predictive->count; i++) {
        total += predictive->components[i].weight;
    }
    for (size_t i = 0; i < predictive->count; i++) {
        predictive->components[i].weight /= total;
    }
    return (ArfEstimate){estimate_quantile(predictive, 0.5), NAN,
                         estimate_quantile(predictive, (1 - level) / 2),
                         estimate_quantile(predictive, (1 + level) / 2)};
}

/* The trapezoid rule over normal deviates. A weighty component gets a fine one, since a limit
 * leaves a kink. */
static void add_expected(const Predictive *predictive, const PredictiveComponent *component,
                         size_t first, const ArfControl *control, double *expected) {
    enum { REACH = 8, FINEST = 16 };
    const bool heavy_tailed = predictive->shape || !isinf(component->degrees);
    const int density = (int)fmax(FINEST * component->weight, 1);
    const int last = (int)ceil((heavy_tailed ? FARTHEST_DEVIATE : REACH) * density);
    double total = 0;
    for (int node = -last; node <= last; node++) {
        total += exp(-pow((double)node / density, 2) / 2);
    }
    for (int node = -last; node <= last && !arf_should_stop(control); node++) {
        const double z = (double)node / density;
        const double mass = exp(-z * z / 2) / total;
        const double t = student_deviate(z, component->degrees);
        for (size_t h = first; h < predictive->steps; h++) {
            Part parts[2];
            for (int j = parts_of(component, h, parts) - 1; j >= 0; j--) {
                const double value = component_value(predictive, component, parts[j], h, t);
                expected[h - first] +=
                    mass * parts[j].weight * limits_apply(predictive->limits, value);
            }
        }
    }
}

ArfStatus predictive_expected(const Predictive *predictive, size_t first, const ArfControl *control,
                              double *expected) {
    const bool limited = !isnan(predictive->limits.floor) || !isnan(predictive->limits.cap);
    vector_fill(expected, predictive->steps - first, 0);
    for (size_t i = 0; i < predictive->count; i++) {
        const PredictiveComponent *component = &predictive->components[i];
        if (limited || predictive->future.centre != 0 ||
            component->transform.kind != ARF_NO_TRANSFORM) {
            add_expected(predictive, component, first, control, expected);
            continue;
        }
        for (size_t h = first; h < predictive->steps; h++) {
            Part parts[2];
            for (int j = parts_of(component, h, parts) - 1; j >= 0; j--) {
                expected[h - first] += parts[j].weight * parts[j].centre;
            }
        }
    }
    for (size_t h = 0; h < predictive->steps - first; h++) {
        expected[h] = limits_apply(predictive->limits, expected[h]);
    }
    return arf_should_stop(control) ? ARF_STOPPED : ARF_OK;
}
