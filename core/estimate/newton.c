#include "core/estimate/newton.h"

#include <math.h>

#include "core/math/vector.h"

enum { N = ARF_MAX_PARAMETERS, ROUNDS = 6, STEP_ATTEMPTS = 4, POWER_STEPS = 200 };

/* With less than this to gain, the Hessian here is as good as the one at the top. */
static const double CLOSE_ENOUGH = 1e-6;
/* After a first step that gains less than this, another does better than forward differences. */
static const double NEARLY_THERE = 1e-4;
/* The step of a second difference, in standard errors at 1,000 values. It grows with the fourth
 * root of the rounding error. In a flat direction it is capped, to keep the higher terms out. */
static const double DIFFERENCE_STEP = 0.01;
static const double LONGEST_DIFFERENCE = 2e-3;
/* A step within this factor of the ideal one will do. */
static const double STEP_SLACK = 5;
/* In the coordinates of the box, these are near 0.6 / n and 0.3 / n from the circle. */
static const double NEAR_CIRCLE = 0.1;
static const double INWARD_STEP = 0.05;
/* Of the log-likelihood, for each observation. */
static const double ROUNDING = 1e-13;
/* A ridge is followed down to the rounding error. */
static const double RIDGE_TOLERANCE = 1e-10;

static double rounding_error(const Maximand *maximand) {
    return ROUNDING * fmax(maximand->size, 1000);
}

/* For one partial autocorrelation of an MA block. */
static bool try_circle(const Maximand *maximand, int i, Mode *mode) {
    const double bound = copysign(maximand->reparam->upper[i], mode->x[i]);
    const double distance = fabs(bound - mode->x[i]);
    if (distance > NEAR_CIRCLE) {
        return false;
    }
    const double further = bound - copysign(distance + INWARD_STEP, bound);
    const double places[] = {mode->x[i], further, bound};
    Point points[3];
    double values[3];
    for (size_t j = 0; j < 3; j++) {
        vector_copy(mode->x, N, points[j]);
        points[j][i] = places[j];
    }
    maximand_values(maximand, points, 3, values);
    if (values[1] > values[0] + rounding_error(maximand)) {
        mode->x[i] = further;
        mode->value = values[1];
        return true;
    }
    if (values[2] > values[0] - rounding_error(maximand)) {
        mode->x[i] = bound;
        mode->value = values[2];
    }
    return false;
}

bool newton_try_circle(const Maximand *maximand, Mode *mode) {
    const Reparam *reparam = maximand->reparam;
    for (int i = 0; i < reparam->dimension; i++) {
        const ArfBlockId block = arf_slot_block(reparam->slots[i]);
        if (ARF_BLOCKS[block].kind == ARF_MOVING_AVERAGE && reparam->blocks[block].by_partials &&
            try_circle(maximand, i, mode)) {
            return true;
        }
    }
    return false;
}

/* The step along a coordinate that is a small part of its standard error at this curvature. */
static double ideal_step(const Maximand *maximand, const Mode *mode, int i, double curvature) {
    const Reparam *reparam = maximand->reparam;
    const double room = fmin(reparam->upper[i] - mode->x[i], mode->x[i] - reparam->lower[i]);
    const double fraction = DIFFERENCE_STEP * pow(fmax(maximand->size / 1000, 1), 0.25);
    /* The likelihood has a logarithmic pole at the highest d. */
    const double longest =
        fmin(LONGEST_DIFFERENCE, reparam->slots[i] == ARF_FIRST_D ? room / 8 : room);
    return fmin(fraction / sqrt(fabs(curvature)), longest);
}

/* Writes the two points that lie a step along coordinates i and j, forwards and backwards. */
static void set_pair(const Mode *mode, const double *steps, int i, int j, Point *points) {
    for (int side = 0; side < 2; side++) {
        vector_copy(mode->x, N, points[side]);
        points[side][i] += side ? -steps[i] : steps[i];
        points[side][j] += i == j ? 0 : (side ? -steps[j] : steps[j]);
    }
}

/* Central differences along the coordinates that have a step. False if one was far from its ideal,
 * or not admissible; it is then changed. */
static bool measure_axes(const Maximand *maximand, Mode *mode, double *steps, double *gradient,
                         Matrix *curvature) {
    const int dimension = maximand->reparam->dimension;
    Point points[2 * N + 1];
    double values[2 * N + 1];
    size_t count = 1;
    vector_copy(mode->x, N, points[0]);
    for (int i = 0; i < dimension; i++) {
        if (steps[i] > 0) {
            set_pair(mode, steps, i, i, points + count);
            count += 2;
        }
    }
    maximand_values(maximand, points, count, values);
    mode->value = values[0];
    bool sound = true;
    const double *pair = values + 1;
    for (int i = 0; i < dimension; i++) {
        const double step = steps[i];
        if (step > 0) {
            gradient[i] = (pair[0] - pair[1]) / (2 * step);
            curvature->at[i][i] = ((values[0] - pair[0]) + (values[0] - pair[1])) / (step * step);
            const double wanted = isfinite(curvature->at[i][i])
                                      ? ideal_step(maximand, mode, i, curvature->at[i][i])
                                      : step / 10;
            const bool near = wanted > step / STEP_SLACK && wanted < STEP_SLACK * step;
            steps[i] = near ? step : wanted;
            sound = sound && near;
            pair += 2;
        }
    }
    return sound;
}

static bool measure_pairs(const Maximand *maximand, const Mode *mode, const double *steps,
                          Matrix *curvature) {
    enum { MOST = N * (N - 1) };
    const int dimension = maximand->reparam->dimension;
    Point points[MOST];
    double values[MOST];
    size_t count = 0;
    for (int i = 0; i < dimension; i++) {
        for (int j = 0; j < i; j++) {
            if (steps[i] > 0 && steps[j] > 0) {
                set_pair(mode, steps, i, j, points + count);
                count += 2;
            }
        }
    }
    maximand_values(maximand, points, count, values);
    const double *pair = values;
    for (int i = 0; i < dimension; i++) {
        for (int j = 0; j < i; j++) {
            curvature->at[i][j] = curvature->at[j][i] = 0;
            if (steps[i] > 0 && steps[j] > 0) {
                const double fall = (mode->value - pair[0]) + (mode->value - pair[1]);
                const double own = steps[i] * steps[i] * curvature->at[i][i] +
                                   steps[j] * steps[j] * curvature->at[j][j];
                curvature->at[i][j] = curvature->at[j][i] =
                    (fall - own) / (2 * steps[i] * steps[j]);
                pair += 2;
            }
        }
    }
    return isfinite(vector_sum(values, count));
}

/* A coordinate at an active bound gets no slope and keeps the curvature it had. False if the others
 * cannot be measured. */
static bool measure(const Maximand *maximand, Mode *mode, double *gradient, Matrix *curvature) {
    double steps[N] = {0};
    for (int i = 0; i < maximand->reparam->dimension; i++) {
        gradient[i] = 0;
        curvature->at[i][i] = fmax(mode->curvature.at[i][i], 1);
        steps[i] = ideal_step(maximand, mode, i, curvature->at[i][i]);
    }
    for (int attempt = 0; attempt < STEP_ATTEMPTS; attempt++) {
        if (measure_axes(maximand, mode, steps, gradient, curvature)) {
            return measure_pairs(maximand, mode, steps, curvature);
        }
    }
    return false;
}

/* Moves by multiple * step, if that gains more than `least`. */
static bool try_step(const Maximand *maximand, const double *step, double multiple, double least,
                     Mode *mode) {
    const Reparam *reparam = maximand->reparam;
    double x[N];
    for (int i = 0; i < reparam->dimension; i++) {
        x[i] = clamp(mode->x[i] + multiple * step[i], reparam->lower[i], reparam->upper[i]);
    }
    const double value = maximand_at(maximand, x);
    if (!(value > mode->value + least)) {
        return false;
    }
    vector_copy(x, (size_t)reparam->dimension, mode->x);
    mode->value = value;
    return true;
}

/* Leaves a saddle in the direction that curves up the most, which a power iteration finds. */
static bool leave_saddle(const Maximand *maximand, const Matrix *curvature, Mode *mode) {
    const int dimension = maximand->reparam->dimension;
    const size_t count = (size_t)dimension;
    double scales[N] = {0};
    double direction[N] = {0};
    for (int i = 0; i < dimension; i++) {
        const bool active = reparam_at_bound(maximand->reparam, mode->x, i);
        scales[i] = active ? 0 : 1 / sqrt(fmax(fabs(curvature->at[i][i]), 1));
        direction[i] = active ? 0 : cos(i + 1.0);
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
        if (try_step(maximand, direction, multiples[i], rounding_error(maximand), mode)) {
            return true;
        }
    }
    return false;
}

/* One round. True if the mode has moved so far that it needs another. */
static bool newton_round(const Maximand *maximand, Mode *mode) {
    const int dimension = maximand->reparam->dimension;
    double gradient[N];
    Matrix curvature = {0};
    Matrix root;
    mode->definite = false;
    if (!measure(maximand, mode, gradient, &curvature)) {
        return false;
    }
    matrix_copy(dimension, &curvature, &root);
    if (!matrix_cholesky(dimension, &root)) {
        return leave_saddle(maximand, &curvature, mode);
    }
    mode->definite = true;
    matrix_copy(dimension, &curvature, &mode->curvature);
    double step[N];
    vector_copy(gradient, (size_t)dimension, step);
    matrix_solve(dimension, &root, step);
    const double gain = vector_dot(gradient, step, (size_t)dimension) / 2;
    if (gain < CLOSE_ENOUGH) {
        /* The quadratic knows so small a step better than an evaluation would. */
        for (int i = 0; i < dimension; i++) {
            mode->x[i] = clamp(mode->x[i] + step[i], maximand->reparam->lower[i],
                               maximand->reparam->upper[i]);
        }
        mode->value += gain;
        mode->converged = true;
        return false;
    }
    return try_step(maximand, step, 1, 0, mode) || try_step(maximand, step, 0.2, 0, mode) ||
           try_step(maximand, step, 0.02, 0, mode);
}

void newton_polish(const Maximand *maximand, Mode *mode) {
    const double before = mode->value;
    for (int round = 1; !mode->polished && newton_round(maximand, mode); round++) {
        if (round == ROUNDS) {
            mode->converged = mode->definite = false;
            break;
        }
        if (round == 1 && mode->definite && mode->value < before + NEARLY_THERE) {
            continue;
        }
        bfgs_maximize(maximand, (StoppingRules){.tolerance = RIDGE_TOLERANCE, .floor = -INFINITY},
                      mode);
        newton_try_circle(maximand, mode);
    }
    mode->polished = true;
}

void newton_measure(const Maximand *maximand, Mode *mode) {
    const int dimension = maximand->reparam->dimension;
    double gradient[N];
    Matrix curvature = {0};
    Matrix root;
    if (mode->polished) {
        return;
    }
    mode->polished = true;
    mode->definite = measure(maximand, mode, gradient, &curvature);
    matrix_copy(dimension, &curvature, &root);
    mode->definite = mode->definite && matrix_cholesky(dimension, &root);
    if (mode->definite) {
        matrix_copy(dimension, &curvature, &mode->curvature);
    }
}
