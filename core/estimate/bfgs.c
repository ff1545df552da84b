/* BFGS in a box. A library's optimiser would start from the identity and spend most of its
 * evaluations learning the curvature. This one starts from the Fisher information, scales its
 * differences to it, and stops early near a mode that is known or too low. Each trial point is
 * evaluated together with its forward differences, which fill the lanes that it would leave empty.
 */
#include "core/estimate/bfgs.h"

#include <math.h>

#include "core/estimate/prior.h"
#include "core/math/vector.h"

enum { N = ARF_MAX_PARAMETERS, BACKTRACKS = 12 };

/* Aliases lie 1 apart in d, so a step of less than half of that stays near its own mode. */
static const double LONGEST_D_STEP = 0.4;
static const double LONGEST_STEP = 0.8;
/* A local search that stalls with less than this to gain has met the rounding error. */
static const double STALLED = 1e-4;
/* How far the gain may exceed what the local quadratic promises. */
static const double OPTIMISM = 4;
/* The step of a forward difference, in standard errors, over the root of the number of values. */
static const double DIFFERENCE_STEP = 5e-7;
/* Armijo's rule: the least share of the promised rise that a step must give. */
static const double SUFFICIENT_RISE = 1e-3;
/* A step that promises less than this is lost in rounding. */
static const double LEAST_RISE = 1e-10;
/* A step that ends this near a bound was meant to end on it. */
static const double SNAP = 1e-12;
/* No point that a mode attracts is this far below it. */
static const double BASIN_DEPTH = 0.3;
/* Powell's constant: an update may lower the curvature along the step to this share, no further. */
static const double DAMPING = 0.2;

/* Too short for vector_dot to repay its call. */
static double dot(int dimension, const double *x, const double *y) {
    double sum = 0;
    for (int i = 0; i < dimension; i++) {
        sum += x[i] * y[i];
    }
    return sum;
}

static void solve_free(int dimension, const Matrix *curvature, const bool *held,
                       const double *gradient, double *step) {
    Matrix copy;
    double ridge = 0;
    for (int attempt = 0; attempt < 20; attempt++) {
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j < i; j++) {
                copy.at[i][j] = held[i] || held[j] ? 0 : curvature->at[i][j];
            }
            copy.at[i][i] = curvature->at[i][i] + ridge * (1 + fabs(curvature->at[i][i]));
            step[i] = held[i] ? 0 : gradient[i];
        }
        if (matrix_solve_definite(dimension, &copy, step)) {
            return;
        }
        ridge = 10 * ridge + 1e-10;
    }
    vector_fill(step, (size_t)dimension, 0);
}

static bool points_out(const Reparam *reparam, const double *x, int i, double direction) {
    return direction > 0 ? x[i] >= reparam->upper[i] : x[i] <= reparam->lower[i];
}

/* Newton's step in the coordinates that no active bound holds. Returns the gain that it promises.
 */
static double find_step(const Reparam *reparam, const Mode *mode, const double *gradient,
                        double *step) {
    const int dimension = reparam->dimension;
    bool held[N] = {false};
    for (int i = 0; i < dimension; i++) {
        held[i] = i < reparam->d_held || points_out(reparam, mode->x, i, gradient[i]);
    }
    for (bool again = true; again;) {
        solve_free(dimension, &mode->curvature, held, gradient, step);
        again = false;
        for (int i = 0; i < dimension; i++) {
            if (!held[i] && step[i] != 0 && points_out(reparam, mode->x, i, step[i])) {
                held[i] = again = true;
            }
        }
    }
    return dot(dimension, gradient, step) / 2;
}

/* The longest multiple of the step that stays in the box and is of a trustworthy length. */
static double longest_multiple(const Reparam *reparam, const double *x, const double *step) {
    double longest = INFINITY;
    for (int i = 0; i < reparam->dimension; i++) {
        if (step[i] != 0) {
            const double room = step[i] > 0 ? reparam->upper[i] - x[i] : x[i] - reparam->lower[i];
            const double trust = reparam->slots[i] == ARF_FIRST_D ? LONGEST_D_STEP : LONGEST_STEP;
            longest = clamp(clamp(room, -INFINITY, trust) / fabs(step[i]), -INFINITY, longest);
        }
    }
    return longest;
}

/* BFGS with Powell's damping, which keeps the matrix positive definite. */
static void bfgs_update(int dimension, const double *moved, double *gradient_fall,
                        Matrix *curvature) {
    const size_t count = (size_t)dimension;
    double expected[N];
    for (int i = 0; i < dimension; i++) {
        expected[i] = dot(dimension, curvature->at[i], moved);
    }
    const double old = dot(dimension, expected, moved);
    double seen = dot(dimension, gradient_fall, moved);
    if (!(old > 1e-20 && isfinite(seen))) {
        return;
    }
    if (seen < DAMPING * old) {
        const double share = (1 - DAMPING) * old / (old - seen);
        vector_scale(share, count, gradient_fall);
        vector_add(1 - share, expected, count, gradient_fall);
        seen = DAMPING * old;
    }
    const double gained = 1 / seen;
    const double lost = 1 / old;
    for (int i = 0; i < dimension; i++) {
        for (int j = 0; j <= i; j++) {
            curvature->at[j][i] = curvature->at[i][j] +=
                gradient_fall[i] * gradient_fall[j] * gained - expected[i] * expected[j] * lost;
        }
    }
}

/* What a local search may yet gain beyond any promise, by crossing a plateau. */
static double plateau_allowance(int iteration) {
    return 0.5 + 4.5 / (1 + iteration);
}

void bfgs_start(const Reparam *reparam, StoppingRules rules, Bfgs *search) {
    Mode *mode = &search->mode;
    search->status = BFGS_RUNNING;
    search->rules = rules;
    search->iteration = 0;
    mode->coarse = mode->converged = mode->polished = mode->definite = false;
    vector_copy(mode->x, (size_t)reparam->dimension, search->trial);
    for (int i = 0; reparam->d_held && i < reparam->dimension; i++) {
        mode->curvature.at[0][i] = mode->curvature.at[i][0] = i == 0;
    }
}

static void set_trial(const Reparam *reparam, double multiple, Bfgs *search) {
    search->multiple = multiple;
    for (int i = reparam->d_held; i < reparam->dimension; i++) {
        const double x = search->mode.x[i] + multiple * search->step[i];
        const double inside = x > reparam->upper[i] - SNAP ? reparam->upper[i] : x;
        search->trial[i] = inside < reparam->lower[i] + SNAP ? reparam->lower[i] : inside;
    }
}

/* After a trial that did not rise enough, tries the vertex of the parabola through it. */
static void backtrack(const Reparam *reparam, double rise, Bfgs *search) {
    const double linear = 2 * search->gain * search->multiple;
    if (search->backtracks++ == BACKTRACKS || linear < LEAST_RISE) {
        search->mode.converged = search->gain < fmax(STALLED, search->rules.tolerance);
        search->status = BFGS_ARRIVED;
        return;
    }
    const double vertex = isfinite(rise) ? clamp(linear / (2 * (linear - rise)), 0.1, 0.5) : 0.3;
    set_trial(reparam, search->multiple * vertex, search);
}

static bool is_known(int dimension, const Modes *known, const double *x, double value) {
    for (int i = 0; known && i < known->count; i++) {
        if (value <= known->at[i].value && mode_attracts(dimension, &known->at[i], x)) {
            return true;
        }
    }
    return false;
}

/* Moves to the trial point, and plans the next step. */
static void accept(const Reparam *reparam, double value, const double *gradient, Bfgs *search) {
    const int dimension = reparam->dimension;
    Mode *mode = &search->mode;
    Point moved;
    for (int i = 0; search->iteration > 0 && i < dimension; i++) {
        moved[i] = search->trial[i] - mode->x[i];
        search->gradient[i] -= gradient[i];
    }
    if (search->iteration > 0) {
        bfgs_update(dimension, moved, search->gradient, &mode->curvature);
    }
    vector_copy(search->trial, (size_t)dimension, mode->x);
    vector_copy(gradient, (size_t)dimension, search->gradient);
    mode->value = value;
    search->gain = find_step(reparam, mode, gradient, search->step);
    search->backtracks = 0;
    const double hope = value + OPTIMISM * search->gain + plateau_allowance(search->iteration++);
    if (!isfinite(value) || hope < search->rules.floor ||
        is_known(dimension, search->rules.known, mode->x, value)) {
        search->status = BFGS_GAVE_UP;
    } else if (!(search->gain >= search->rules.tolerance) ||
               search->iteration > 60 + 30 * dimension) {
        mode->converged = search->gain < search->rules.tolerance;
        search->status = BFGS_ARRIVED;
    } else {
        set_trial(reparam, fmin(1, longest_multiple(reparam, mode->x, search->step)), search);
        /* From well below a known mode, a step into its basin is sure to be accepted. */
        if (is_known(dimension, search->rules.known, search->trial, value + BASIN_DEPTH)) {
            search->status = BFGS_GAVE_UP;
        }
    }
}

/* Writes the trial point, and one that is a small step from it along each coordinate. */
static void set_points(const Maximand *maximand, const Bfgs *search, Point *points) {
    const Reparam *reparam = maximand->reparam;
    const double fraction = DIFFERENCE_STEP * sqrt(fmax(maximand->size, 400));
    for (int i = 0; i <= reparam->dimension - reparam->d_held; i++) {
        vector_copy(search->trial, (size_t)reparam->dimension, points[i]);
    }
    for (int i = reparam->d_held; i < reparam->dimension; i++) {
        const double step = fraction / sqrt(fmax(search->mode.curvature.at[i][i], 1));
        points[i + 1 - reparam->d_held][i] +=
            search->trial[i] + step > reparam->upper[i] ? -step : step;
    }
}

/* The curvature corrects each forward difference. One that is not admissible is taken backwards. */
static void difference(const Maximand *maximand, const Bfgs *search, Point *points,
                       const double *values, double *gradient) {
    const int held = maximand->reparam->d_held;
    gradient[0] = 0;
    for (int i = held; i < maximand->reparam->dimension; i++) {
        double *point = points[i + 1 - held];
        double step = point[i] - points[0][i];
        double rise = values[i + 1 - held] - values[0];
        if (!isfinite(rise) && isfinite(values[0]) &&
            points[0][i] - fabs(step) >= maximand->reparam->lower[i]) {
            step = -fabs(step);
            point[i] = points[0][i] + step;
            rise = maximand_at(maximand, point) - values[0];
        }
        gradient[i] = isfinite(rise) ? rise / step + step * search->mode.curvature.at[i][i] / 2 : 0;
    }
}

static double differentiate(const Maximand *maximand, const double *x, double *gradient) {
    const size_t dimension = (size_t)maximand->reparam->dimension;
    ArfModel model;
    Matrix jacobian;
    Point by_number;
    vector_fill(gradient, dimension, 0);
    if (!reparam_linearize(maximand->reparam, x, &model, &jacobian)) {
        return -INFINITY;
    }
    const double value = maximand->gradient(maximand->context, &model, by_number);
    const int count = arf_parameter_count(&model);
    for (int number = 0; number < count; number++) {
        for (size_t i = maximand->reparam->d_held; i < dimension; i++) {
            gradient[i] += by_number[number] * jacobian.at[number][i];
        }
    }
    return maximand->reparam->with_prior ? value + prior_log_density(maximand->reparam, x, gradient)
                                         : value;
}

void bfgs_step(const Maximand *maximand, Bfgs *const *searches, int count) {
    const size_t each = (size_t)(maximand->reparam->dimension + 1 - maximand->reparam->d_held);
    const bool by_differences = maximand->values != NULL;
    Point points[BFGS_MAX_TOGETHER * (N + 1)];
    double values[BFGS_MAX_TOGETHER * (N + 1)];
    if (by_differences) {
        for (int i = 0; i < count; i++) {
            set_points(maximand, searches[i], points + (size_t)i * each);
        }
        maximand_values(maximand, points, (size_t)count * each, values);
    }
    for (int i = 0; i < count; i++) {
        Bfgs *search = searches[i];
        Point gradient;
        const double value = by_differences ? values[(size_t)i * each]
                                            : differentiate(maximand, search->trial, gradient);
        if (search->iteration > 0 &&
            !(value - search->mode.value > SUFFICIENT_RISE * 2 * search->gain * search->multiple)) {
            backtrack(maximand->reparam, value - search->mode.value, search);
            continue;
        }
        if (by_differences) {
            difference(maximand, search, points + (size_t)i * each, values + (size_t)i * each,
                       gradient);
        }
        accept(maximand->reparam, value, gradient, search);
    }
}

void bfgs_extrapolate(const Reparam *reparam, Bfgs *search) {
    if (search->gain < search->rules.tolerance &&
        longest_multiple(reparam, search->mode.x, search->step) >= 1) {
        vector_add(1, search->step, (size_t)reparam->dimension, search->mode.x);
        search->mode.value += search->gain;
    }
}

bool bfgs_maximize(const Maximand *maximand, StoppingRules rules, Mode *mode) {
    const int dimension = maximand->reparam->dimension;
    Bfgs search;
    Bfgs *const one = &search;
    mode->coarse = mode->converged = mode->polished = mode->definite =
        false; /* The caller need not set them. */
    mode_copy(dimension, mode, &search.mode);
    bfgs_start(maximand->reparam, rules, &search);
    while (search.status == BFGS_RUNNING) {
        bfgs_step(maximand, &one, 1);
    }
    mode_copy(dimension, &search.mode, mode);
    return search.status == BFGS_ARRIVED;
}
