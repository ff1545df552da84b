/* The exact log-likelihood is analytic in d and nearly a parabola. So the polynomial through the
 * five points nearest the top gives its place, its height and its curvature all at once. */
#include "core/estimate/line.h"

#include <math.h>

#include "core/math/vector.h"

enum { DEGREE = 4, MAX_POINTS = 14 };

/* In standard errors: the last move of the top, and the least gap between two points. */
static const double LAST_MOVE = 2e-3;
static const double CURVATURE_AGREEMENT = 1e-3;
/* In d. From points this near the top, as in a long series, a cubic places it to 1e-7. */
static const double CUBIC_REACH = 0.004;

typedef struct {
    int count;
    double x[MAX_POINTS], y[MAX_POINTS];
} Samples;

/* The polynomial's value, first derivative and second derivative. */
typedef struct {
    double value, slope, bend;
} Local;

static void sort_by_distance(Samples *samples, double centre) {
    for (int i = 1; i < samples->count; i++) {
        const double x = samples->x[i];
        const double y = samples->y[i];
        int j = i;
        for (; j > 0 && fabs(samples->x[j - 1] - centre) > fabs(x - centre); j--) {
            samples->x[j] = samples->x[j - 1];
            samples->y[j] = samples->y[j - 1];
        }
        samples->x[j] = x;
        samples->y[j] = y;
    }
}

/* Through the first degree + 1 samples, in Newton's form. */
static Local interpolate(const Samples *samples, int degree, double x) {
    double divided[DEGREE + 1];
    vector_copy(samples->y, (size_t)degree + 1, divided);
    for (int order = 1; order <= degree; order++) {
        for (int i = degree; i >= order; i--) {
            divided[i] = (divided[i] - divided[i - 1]) / (samples->x[i] - samples->x[i - order]);
        }
    }
    Local local = {divided[degree], 0, 0};
    for (int i = degree - 1; i >= 0; i--) {
        const double offset = x - samples->x[i];
        local.bend = local.bend * offset + 2 * local.slope;
        local.slope = local.slope * offset + local.value;
        local.value = local.value * offset + divided[i];
    }
    return local;
}

/* NaN if the polynomial is not concave on the way. */
static double find_top(const Samples *samples, int degree, double x) {
    for (int i = 0; i < 6; i++) {
        const Local local = interpolate(samples, degree, x);
        if (!(local.bend < 0)) {
            return NAN;
        }
        x -= local.slope / local.bend;
    }
    return x;
}

static void sample(const Terrain *terrain, double x, Samples *samples, Peak *peak) {
    const double y = terrain_at(terrain, &x);
    samples->x[samples->count] = x;
    samples->y[samples->count++] = y;
    if (y > peak->value) {
        peak->x[0] = x;
        peak->value = y;
    }
}

static bool finish(const Samples *samples, int degree, double top, Peak *peak) {
    const Local local = interpolate(samples, degree, top);
    peak->x[0] = top;
    peak->value = local.value;
    peak->curvature.at[0][0] = -local.bend;
    peak->converged = peak->settled = peak->definite = true;
    return true;
}

static bool curvature_is_sure(const Samples *samples, double top) {
    const double rougher = interpolate(samples, DEGREE - 1, top).bend;
    return fabs(rougher / interpolate(samples, DEGREE, top).bend - 1) < CURVATURE_AGREEMENT;
}

bool line_climb(const Terrain *terrain, Peak *peak) {
    const double error = 1 / sqrt(peak->curvature.at[0][0]);
    const double spacing = fmin(0.5 * error, 0.02);
    const double lower = terrain->space->lower[0];
    const double upper = terrain->space->upper[0] - spacing / 2;
    double centre = clamp(peak->x[0], lower + spacing, upper - spacing);
    Samples samples = {0};
    peak->x[0] = lower;
    peak->value = -INFINITY;
    if (upper - lower < 4 * spacing) {
        sample(terrain, lower, &samples, peak);
        return false;
    }
    for (int i = -1; i <= 1; i++) {
        sample(terrain, centre + i * spacing, &samples, peak);
    }
    while (samples.count < MAX_POINTS) {
        sort_by_distance(&samples, centre);
        const int degree = samples.count > DEGREE ? DEGREE : samples.count - 1;
        const double top = find_top(&samples, degree, centre);
        if (!(top > lower && top < upper)) {
            return false;
        }
        if (degree == DEGREE && fabs(top - centre) < LAST_MOVE * error) {
            return curvature_is_sure(&samples, top) && finish(&samples, degree, top, peak);
        }
        /* Next to the bound, its pole makes the higher terms large. */
        if (degree == 3 && fabs(samples.x[3] - top) < CUBIC_REACH &&
            upper - top > 25 * CUBIC_REACH) {
            return finish(&samples, degree, top, peak);
        }
        centre = clamp(top, centre - 0.5, centre + 0.5);
        /* A point on top of another would add only rounding error. */
        sort_by_distance(&samples, centre);
        const double gap = centre - samples.x[0];
        const bool crowded = fabs(gap) < LAST_MOVE * error;
        sample(terrain, centre + (crowded ? copysign(0.013 * samples.count * spacing, gap) : 0),
               &samples, peak);
    }
    return false;
}
