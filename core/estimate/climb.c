/* BFGS in a box, with forward differences. A library's optimiser would start from the identity and
 * spend most of its evaluations learning the curvature. This one starts from the Fisher
 * information, scales its differences to it, and stops early on a hill that is known or too low. */
#include "core/estimate/climb.h"

#include <math.h>

#include "core/math/vector.h"

enum { N = ARF_MAX_PARAMETERS, BACKTRACKS = 12, EXTENSIONS = 6 };

static const double LONGEST_D_STEP = 0.4;
static const double LONGEST_STEP = 0.8;
/* A climb that stalls with less than this to gain has met the rounding error. */
static const double STALLED = 1e-4;
/* How far the gain may exceed what the local quadratic promises. */
static const double OPTIMISM = 4;

double terrain_at(const Terrain *terrain, const double *x) {
    ArfModel model;
    return space_model(terrain->space, x, &model) ? terrain->height(terrain->context, &model)
                                                  : -INFINITY;
}

/* Whether x is within `reach` of a peak in every coordinate, and in standard errors `errors`. */
static bool is_near(int dimension, const Peak *peak, const double *x, double reach, double errors) {
    double offset[N];
    for (int i = 0; i < dimension; i++) {
        offset[i] = x[i] - peak->x[i];
        if (fabs(offset[i]) > reach) {
            return false;
        }
    }
    return matrix_quadratic(dimension, &peak->curvature, offset) < errors * errors;
}

static void remove_peak(Peaks *peaks, int place) {
    peaks->count--;
    for (int i = place; i < peaks->count; i++) {
        peaks->at[i] = peaks->at[i + 1];
    }
}

void peaks_add(Peaks *peaks, int dimension, const Peak *peak) {
    for (int i = peaks->count - 1; i >= 0; i--) {
        if (is_near(dimension, &peaks->at[i], peak->x, 0.05, 0.1)) {
            if (peaks->at[i].value >= peak->value) {
                return;
            }
            remove_peak(peaks, i);
        }
    }
    int place = peaks->count;
    for (; place > 0 && peaks->at[place - 1].value < peak->value; place--) {
        if (place < MAX_PEAKS) {
            peaks->at[place] = peaks->at[place - 1];
        }
    }
    if (place < MAX_PEAKS) {
        peaks->at[place] = *peak;
        peaks->count += peaks->count < MAX_PEAKS;
    }
}

static bool is_known(int dimension, const Peaks *known, const Peak *peak) {
    for (int i = 0; known && i < known->count; i++) {
        if (peak->value <= known->at[i].value &&
            is_near(dimension, &known->at[i], peak->x, 0.15, 0.7)) {
            return true;
        }
    }
    return false;
}

static void find_gradient(const Terrain *terrain, Peak *peak, double *gradient) {
    const Space *space = terrain->space;
    const double fraction = 5e-7 * sqrt(fmax(terrain->size, 400));
    for (int i = 0; i < space->dimension; i++) {
        const double here = peak->x[i];
        const double bend = peak->curvature.at[i][i];
        double step = fraction / sqrt(fmax(bend, 1));
        step = here + step > space->upper[i] ? -step : step;
        gradient[i] = 0;
        for (int side = 0; side < 2 && here + step >= space->lower[i]; side++) {
            peak->x[i] = here + step;
            const double moved = peak->x[i] - here;
            const double rise = terrain_at(terrain, peak->x) - peak->value;
            peak->x[i] = here;
            if (isfinite(rise)) {
                gradient[i] = rise / moved + moved * bend / 2;
                break;
            }
            step = -fabs(step);
        }
    }
}

static void solve_free(int dimension, const Matrix *curvature, const bool *held,
                       const double *gradient, double *step) {
    Matrix root;
    double ridge = 0;
    for (int attempt = 0; attempt < 20; attempt++) {
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j < i; j++) {
                root.at[i][j] = held[i] || held[j] ? 0 : curvature->at[i][j];
            }
            root.at[i][i] = curvature->at[i][i] + ridge * (1 + fabs(curvature->at[i][i]));
            step[i] = held[i] ? 0 : gradient[i];
        }
        if (matrix_cholesky(dimension, &root)) {
            matrix_solve(dimension, &root, step);
            return;
        }
        ridge = 10 * ridge + 1e-10;
    }
    vector_fill(step, (size_t)dimension, 0);
}

static bool points_out(const Space *space, const double *x, int i, double direction) {
    return direction > 0 ? x[i] >= space->upper[i] : x[i] <= space->lower[i];
}

/* Newton's step in the coordinates that no wall holds. Returns the gain that it promises. */
static double find_step(const Space *space, const Peak *peak, const double *gradient,
                        double *step) {
    const int dimension = space->dimension;
    bool held[N] = {false};
    for (int i = 0; i < dimension; i++) {
        held[i] = points_out(space, peak->x, i, gradient[i]);
    }
    for (bool again = true; again;) {
        solve_free(dimension, &peak->curvature, held, gradient, step);
        again = false;
        for (int i = 0; i < dimension; i++) {
            if (!held[i] && step[i] != 0 && points_out(space, peak->x, i, step[i])) {
                held[i] = again = true;
            }
        }
    }
    return vector_dot(gradient, step, (size_t)dimension) / 2;
}

/* The longest multiple of the step that stays in the box and is of a trustworthy length. */
static double longest_multiple(const Space *space, const double *x, const double *step) {
    double longest = INFINITY;
    for (int i = 0; i < space->dimension; i++) {
        if (step[i] != 0) {
            const double room = step[i] > 0 ? space->upper[i] - x[i] : x[i] - space->lower[i];
            const double trust = space->numbers[i] == 0 ? LONGEST_D_STEP : LONGEST_STEP;
            longest = fmin(longest, fmin(room, trust) / fabs(step[i]));
        }
    }
    return longest;
}

static double move(const Terrain *terrain, const double *x, const double *step, double multiple,
                   double *to) {
    const Space *space = terrain->space;
    for (int i = 0; i < space->dimension; i++) {
        to[i] = x[i] + multiple * step[i];
        to[i] = to[i] > space->upper[i] - 1e-12 ? space->upper[i] : to[i];
        to[i] = to[i] < space->lower[i] + 1e-12 ? space->lower[i] : to[i];
    }
    return terrain_at(terrain, to);
}

/* Moves the peak along the step, whose slope at the start is `slope`. False if nothing is higher.
 */
static bool search_line(const Terrain *terrain, const double *step, double slope, Peak *peak) {
    const size_t dimension = (size_t)terrain->space->dimension;
    const double longest = longest_multiple(terrain->space, peak->x, step);
    double multiple = fmin(1, longest);
    double best[N];
    double rise = move(terrain, peak->x, step, multiple, best) - peak->value;
    int tries = 0;
    for (; !(rise > 1e-3 * multiple * slope); tries++) {
        if (tries == BACKTRACKS || multiple * slope < 1e-10) {
            return false;
        }
        const double vertex = multiple * slope / (2 * (multiple * slope - rise));
        multiple *= isfinite(rise) ? clamp(vertex, 0.1, 0.5) : 0.3;
        rise = move(terrain, peak->x, step, multiple, best) - peak->value;
    }
    /* Where the line is nearly straight, the curvature was overrated: go further. */
    for (int i = 0; tries == 0 && i < EXTENSIONS; i++) {
        if (rise < 0.8 * multiple * slope || multiple >= longest) {
            break;
        }
        double further[N];
        multiple = fmin(3 * multiple, longest);
        const double next = move(terrain, peak->x, step, multiple, further) - peak->value;
        if (!(next > rise)) {
            break;
        }
        rise = next;
        vector_copy(further, dimension, best);
    }
    vector_copy(best, dimension, peak->x);
    peak->value += rise;
    return true;
}

/* BFGS with Powell's damping, which keeps the matrix positive definite. */
static void learn(int dimension, const double *moved, double *flattened, Matrix *curvature) {
    const size_t count = (size_t)dimension;
    double expected[N];
    for (int i = 0; i < dimension; i++) {
        expected[i] = vector_dot(curvature->at[i], moved, count);
    }
    const double old = vector_dot(expected, moved, count);
    double seen = vector_dot(flattened, moved, count);
    if (!(old > 1e-20 && isfinite(seen))) {
        return;
    }
    if (seen < 0.2 * old) {
        const double share = 0.8 * old / (old - seen);
        vector_scale(share, count, flattened);
        vector_add(1 - share, expected, count, flattened);
        seen = 0.2 * old;
    }
    for (int i = 0; i < dimension; i++) {
        for (int j = 0; j < dimension; j++) {
            curvature->at[i][j] +=
                flattened[i] * flattened[j] / seen - expected[i] * expected[j] / old;
        }
    }
}

/* What a climb may yet gain beyond any promise, by crossing a plateau. */
static double doubt(int iteration) {
    return 0.5 + 4.5 / (1 + iteration);
}

bool climb(const Terrain *terrain, ClimbRules rules, Peak *peak) {
    const int dimension = terrain->space->dimension;
    const size_t count = (size_t)dimension;
    double gradient[N] = {0};
    double moved[N];
    peak->converged = peak->settled = peak->definite = false;
    for (int iteration = 0; iteration < 60 + 30 * dimension; iteration++) {
        if (!isfinite(peak->value) || is_known(dimension, rules.known, peak)) {
            return false;
        }
        double flattened[N];
        vector_copy(gradient, count, flattened);
        find_gradient(terrain, peak, gradient);
        if (iteration > 0) {
            vector_add(-1, gradient, count, flattened);
            learn(dimension, moved, flattened, &peak->curvature);
        }
        double step[N];
        const double gain = find_step(terrain->space, peak, gradient, step);
        if (peak->value + OPTIMISM * gain + doubt(iteration) < rules.floor) {
            return false;
        }
        vector_copy(peak->x, count, moved);
        if (!(gain >= rules.tolerance) || !search_line(terrain, step, 2 * gain, peak)) {
            peak->converged = gain < fmax(STALLED, rules.tolerance);
            break;
        }
        for (int i = 0; i < dimension; i++) {
            moved[i] = peak->x[i] - moved[i];
        }
    }
    return true;
}
