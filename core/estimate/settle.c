#include "core/estimate/settle.h"

#include <math.h>

#include "core/math/vector.h"

enum { N = ARF_MAX_PARAMETERS, ROUNDS = 6, POWER_STEPS = 200 };

/* With less than this to gain, the Hessian here is as good as the one at the top. */
static const double CLOSE_ENOUGH = 1e-6;
static const double LONGEST_DIFFERENCE = 2e-3;

static double rounding_error(const Terrain *terrain) {
    return 1e-13 * fmax(terrain->size, 1000);
}

/* The value with one coordinate changed. */
static double probe(const Terrain *terrain, Peak *peak, int i, double to) {
    const double here = peak->x[i];
    peak->x[i] = to;
    const double value = to == here ? peak->value : terrain_at(terrain, peak->x);
    peak->x[i] = here;
    return value;
}

bool settle_circle(const Terrain *terrain, Peak *peak) {
    /* In the space's coordinates, these are near 0.6 / n and 0.3 / n from the circle. */
    const double near = 0.1;
    const double inside = 0.05;
    const Space *space = terrain->space;
    const Side *side = &space->sides[SIDE_MA];
    for (int i = side->first; side->by_partials && i < side->first + side->count; i++) {
        const double wall = copysign(space->upper[i], peak->x[i]);
        const double distance = fabs(wall - peak->x[i]);
        if (distance > near) {
            continue;
        }
        const double further = wall - copysign(distance + inside, wall);
        const double inner = probe(terrain, peak, i, further);
        if (inner > peak->value + rounding_error(terrain)) {
            peak->x[i] = further;
            peak->value = inner;
            return true;
        }
        const double edge = probe(terrain, peak, i, wall);
        if (edge > peak->value - rounding_error(terrain)) {
            peak->x[i] = wall;
            peak->value = edge;
        }
    }
    return false;
}

/* Central differences along one coordinate, with a step of a small part of its standard error.
 * Returns the step, or 0 if a side is not admissible. */
static double measure_axis(const Terrain *terrain, Peak *peak, int i, double *slope, double *bend) {
    const Space *space = terrain->space;
    const double here = peak->x[i];
    const double room = fmin(space->upper[i] - here, here - space->lower[i]);
    const double fraction = 0.01 * pow(fmax(terrain->size / 1000, 1), 0.25);
    /* The likelihood has a logarithmic pole at the highest d. */
    const double longest = fmin(LONGEST_DIFFERENCE, space->numbers[i] == 0 ? room / 8 : room);
    double step = fmin(fraction / sqrt(fmax(peak->curvature.at[i][i], 1)), longest);
    for (int attempt = 0; attempt < 4; attempt++) {
        const double up = probe(terrain, peak, i, here + step) - peak->value;
        const double down = probe(terrain, peak, i, here - step) - peak->value;
        *slope = (up - down) / (2 * step);
        *bend = -(up + down) / (step * step);
        const double wanted = isfinite(*bend) ? fmin(fraction / sqrt(fabs(*bend)), longest) : 0;
        if (wanted > step / 5 && wanted < 5 * step) {
            return step;
        }
        step = wanted > 0 ? wanted : step / 10;
    }
    return 0;
}

static double measure_pair(const Terrain *terrain, const Peak *peak, const Matrix *hessian,
                           const double *steps, int i, int j) {
    double total =
        steps[i] * steps[i] * hessian->at[i][i] + steps[j] * steps[j] * hessian->at[j][j];
    for (int sign = -1; sign <= 1; sign += 2) {
        double x[N];
        vector_copy(peak->x, (size_t)terrain->space->dimension, x);
        x[i] += sign * steps[i];
        x[j] += sign * steps[j];
        total += terrain_at(terrain, x) - peak->value;
    }
    return -total / (2 * steps[i] * steps[j]);
}

/* A coordinate at a wall gets no slope and keeps the curvature it had. False if the others cannot
 * be measured. */
static bool measure(const Terrain *terrain, Peak *peak, double *gradient, Matrix *curvature) {
    const Space *space = terrain->space;
    double steps[N];
    for (int i = 0; i < space->dimension; i++) {
        gradient[i] = steps[i] = 0;
        curvature->at[i][i] = fmax(peak->curvature.at[i][i], 1);
        if (!space_is_pinned(space, peak->x, i)) {
            steps[i] = measure_axis(terrain, peak, i, &gradient[i], &curvature->at[i][i]);
            if (steps[i] == 0) {
                return false;
            }
        }
        for (int j = 0; j < i; j++) {
            const bool both = steps[i] > 0 && steps[j] > 0;
            curvature->at[i][j] = curvature->at[j][i] =
                both ? measure_pair(terrain, peak, curvature, steps, i, j) : 0;
            if (!isfinite(curvature->at[i][j])) {
                return false;
            }
        }
    }
    return true;
}

/* Moves by multiple * step, if that gains more than `least`. */
static bool try_step(const Terrain *terrain, const double *step, double multiple, double least,
                     Peak *peak) {
    const Space *space = terrain->space;
    double x[N];
    for (int i = 0; i < space->dimension; i++) {
        x[i] = clamp(peak->x[i] + multiple * step[i], space->lower[i], space->upper[i]);
    }
    const double value = terrain_at(terrain, x);
    if (!(value > peak->value + least)) {
        return false;
    }
    vector_copy(x, (size_t)space->dimension, peak->x);
    peak->value = value;
    return true;
}

/* Leaves a saddle in the direction that curves up the most, which a power iteration finds. */
static bool escape(const Terrain *terrain, const Matrix *curvature, Peak *peak) {
    const int dimension = terrain->space->dimension;
    const size_t count = (size_t)dimension;
    double scales[N];
    double direction[N];
    for (int i = 0; i < dimension; i++) {
        const bool pinned = space_is_pinned(terrain->space, peak->x, i);
        scales[i] = pinned ? 0 : 1 / sqrt(fmax(fabs(curvature->at[i][i]), 1));
        direction[i] = pinned ? 0 : cos(i + 1.0);
    }
    for (int iteration = 0; iteration < POWER_STEPS; iteration++) {
        double scaled[N];
        vector_multiply(direction, scales, count, scaled);
        for (int i = 0; i < dimension; i++) {
            direction[i] -= scales[i] * vector_dot(curvature->at[i], scaled, count) / dimension;
        }
        vector_scale(1 / sqrt(vector_dot(direction, direction, count) + 1e-300), count, direction);
    }
    vector_multiply(direction, scales, count, direction);
    const double multiples[] = {1, -1, 0.2, -0.2, 0.03, -0.03};
    for (size_t i = 0; i < sizeof multiples / sizeof *multiples; i++) {
        if (try_step(terrain, direction, multiples[i], rounding_error(terrain), peak)) {
            return true;
        }
    }
    return false;
}

/* One round. True if the peak has moved so far that it needs another. */
static bool inspect(const Terrain *terrain, Peak *peak) {
    const int dimension = terrain->space->dimension;
    double gradient[N];
    Matrix curvature = {0};
    Matrix root;
    peak->definite = false;
    if (!measure(terrain, peak, gradient, &curvature)) {
        return false;
    }
    matrix_copy(dimension, &curvature, &root);
    if (!matrix_cholesky(dimension, &root)) {
        return escape(terrain, &curvature, peak);
    }
    peak->definite = true;
    matrix_copy(dimension, &curvature, &peak->curvature);
    double step[N];
    vector_copy(gradient, (size_t)dimension, step);
    matrix_solve(dimension, &root, step);
    const double gain = vector_dot(gradient, step, (size_t)dimension) / 2;
    if (gain < CLOSE_ENOUGH) {
        try_step(terrain, step, 1, -rounding_error(terrain), peak);
        peak->converged = true;
        return false;
    }
    return try_step(terrain, step, 1, 0, peak) || try_step(terrain, step, 0.2, 0, peak) ||
           try_step(terrain, step, 0.02, 0, peak);
}

void settle(const Terrain *terrain, Peak *peak) {
    for (int round = 1; !peak->settled && inspect(terrain, peak); round++) {
        if (round == ROUNDS) {
            peak->converged = peak->definite = false;
            break;
        }
        climb(terrain, (ClimbRules){.tolerance = 1e-10, .floor = -INFINITY}, peak);
        settle_circle(terrain, peak);
    }
    peak->settled = true;
}

bool peak_covariance(const Space *space, const Peak *peak, Matrix *covariance) {
    const int dimension = space->dimension;
    const int count = arf_parameter_count(&space->fixed);
    Matrix root;
    matrix_copy(dimension, &peak->curvature, &root);
    if (!peak->definite || !matrix_cholesky(dimension, &root)) {
        return false;
    }
    /* At a maximum, the Hessian changes coordinates by the Jacobian alone. */
    Matrix jacobian;
    for (int i = 0; i < dimension; i++) {
        const double room = fmin(space->upper[i] - peak->x[i], peak->x[i] - space->lower[i]);
        const double step = fmin(1e-5, room / 2);
        double x[N];
        ArfModel ends[2];
        for (int end = 0; end < 2; end++) {
            vector_copy(peak->x, (size_t)dimension, x);
            x[i] += end ? step : -step;
            space_model(space, x, &ends[end]);
        }
        for (int a = 0; a < count; a++) {
            const double change = arf_parameter(&ends[1], a) - arf_parameter(&ends[0], a);
            jacobian.at[a][i] = step > 0 ? change / (2 * step) : 0;
        }
    }
    for (int a = 0; a < count; a++) {
        matrix_forward(dimension, &root, jacobian.at[a]);
        for (int b = 0; b <= a; b++) {
            covariance->at[a][b] = covariance->at[b][a] =
                vector_dot(jacobian.at[a], jacobian.at[b], (size_t)dimension);
        }
    }
    return true;
}
