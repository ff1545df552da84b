#include "core/likelihood/error_layer/maximize.h"

#include <math.h>

#include "core/math/vector.h"

enum { N = ARF_ERROR_PARAMETERS, ITERATIONS = 100, HALVINGS = 25, RIDGES = 40 };

/* With less than this to gain, the quadratic gives the maximum to about its 1.5th power. */
static const double CLOSE_ENOUGH = 1e-5;
static const double LEAST_OMEGA = 1e-14;
static const double HIGHEST_ALPHA = 1 - 1e-9;
static const double FURTHEST_CENTRE = 3;
/* The longest step along each coordinate. */
static const double TRUSTED[N] = {INFINITY, 0.25, 0.3, 0.15, 0.5};

/* A variance that changes slowly, one that forgets quickly, and one that hardly changes. */
static const double STARTS[][N] = {
    {0.05, 0.08, 0.96, 0.15, 0}, {0.6, 0.25, 0.3, 0.2, 0}, {0.004, 0.02, 0.998, 0.1, 0}};

ErrorProblem error_problem(const ArfErrorModel *settings, ErrorSeries series) {
    const ArfErrorModel given = error_model_completed(*settings);
    const double *values = given.values;
    ErrorProblem problem = {given,
                            series,
                            {LEAST_OMEGA, 0, 0, 1 / ARF_MOST_DF, -FURTHEST_CENTRE},
                            {INFINITY, fmin(HIGHEST_ALPHA, 1 - values[ARF_BETA]), 1,
                             1 / ARF_LEAST_DF, FURTHEST_CENTRE}};
    for (int i = 0; i < N; i++) {
        if (!isnan(values[i])) {
            problem.lower[i] = problem.upper[i] = i == ARF_DF ? 1 / values[i] : values[i];
        }
    }
    return problem;
}

static bool is_free(const ErrorProblem *problem, int i) {
    return isnan(problem->given.values[i]);
}

/* The square of the scale of Student's t is h (1 - 2 / df). */
static double least_variance(const ErrorProblem *problem, const double *x) {
    return problem->series.least_variance / (1 - 2 * x[ARF_DF]);
}

ArfErrorModel error_model_at(const ErrorProblem *problem, const double *x) {
    ArfErrorModel model = problem->given;
    double *values = model.values;
    values[ARF_ALPHA] = x[ARF_ALPHA];
    values[ARF_CENTRE] = x[ARF_CENTRE];
    if (is_free(problem, ARF_BETA)) {
        values[ARF_BETA] = x[ARF_BETA] * (1 - x[ARF_ALPHA]);
    }
    if (is_free(problem, ARF_DF)) {
        values[ARF_DF] = 1 / x[ARF_DF];
    }
    if (is_free(problem, ARF_OMEGA)) {
        values[ARF_OMEGA] = x[ARF_OMEGA] + least_variance(problem, x) * (1 - values[ARF_BETA]);
    }
    return model;
}

/* The chain rule, where variable k becomes a function of all of them. Of its second derivatives,
 * only those by variable `curved` may differ from 0. */
static void substitute(int k, const double *slopes, int curved, const double *bends,
                       ErrorDensity *density) {
    const ErrorDensity old = *density;
    for (int i = 0; i < N; i++) {
        density->gradient[i] = (i == k ? 0 : old.gradient[i]) + old.gradient[k] * slopes[i];
        for (int j = 0; j < N; j++) {
            double sum = old.hessian[k][k] * slopes[i] * slopes[j];
            sum += i == k ? 0 : old.hessian[i][k] * slopes[j];
            sum += j == k ? 0 : old.hessian[k][j] * slopes[i];
            sum += i == k || j == k ? 0 : old.hessian[i][j];
            if (i == curved || j == curved) {
                sum += old.gradient[k] * bends[i == curved ? j : i];
            }
            density->hessian[i][j] = sum;
        }
    }
}

static ErrorDensity density_at(const ErrorProblem *problem, const double *x) {
    const ArfErrorModel model = error_model_at(problem, x);
    ErrorDensity density = error_density(&model, problem->series);
    if (is_free(problem, ARF_OMEGA)) {
        const double least = least_variance(problem, x);
        const double rate = 2 / (1 - 2 * x[ARF_DF]);
        const double part = least * (1 - model.values[ARF_BETA]);
        const double slopes[N] = {[ARF_OMEGA] = 1, [ARF_BETA] = -least, [ARF_DF] = part * rate};
        const double bends[N] = {[ARF_BETA] = -least * rate, [ARF_DF] = 2 * part * rate * rate};
        substitute(ARF_OMEGA, slopes, ARF_DF, bends, &density);
    }
    if (is_free(problem, ARF_BETA)) {
        const double slopes[N] = {[ARF_ALPHA] = -x[ARF_BETA], [ARF_BETA] = 1 - x[ARF_ALPHA]};
        const double bends[N] = {[ARF_ALPHA] = -1};
        substitute(ARF_BETA, slopes, ARF_BETA, bends, &density);
    }
    return density;
}

/* Minus the Hessian, with its diagonal raised by a share, and the identity where a coordinate is
 * held. */
static void set_curvature(const ErrorDensity *density, const bool *held, double ridge,
                          Matrix *curvature) {
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            curvature->at[i][j] = held[i] || held[j] ? 0 : -density->hessian[i][j];
        }
        const double own = curvature->at[i][i];
        curvature->at[i][i] = held[i] ? 1 : own + ridge * (fabs(own) + 1e-6);
    }
}

/* Where the density is not concave, the ridge is well above the least that would make it so. */
static void solve(const ErrorDensity *density, const bool *held, double *step) {
    double ridge = 1e-12;
    for (int attempt = 0; attempt < RIDGES; attempt++, ridge = fmax(4 * ridge, 1e-4)) {
        Matrix curvature;
        set_curvature(density, held, ridge, &curvature);
        if (matrix_cholesky(N, &curvature)) {
            if (attempt > 0) {
                set_curvature(density, held, 2 * ridge, &curvature);
                matrix_cholesky(N, &curvature);
            }
            for (int i = 0; i < N; i++) {
                step[i] = held[i] ? 0 : density->gradient[i];
            }
            matrix_solve(N, &curvature, step);
            return;
        }
    }
    vector_fill(step, N, 0);
}

static bool points_out(const ErrorProblem *problem, const double *x, int i, double direction) {
    return direction > 0 ? x[i] >= problem->upper[i] : x[i] <= problem->lower[i];
}

/* Newton's step in the coordinates that no bound holds. Returns the gain that it promises. */
static double find_step(const ErrorProblem *problem, const double *x, const ErrorDensity *density,
                        double *step) {
    bool held[N];
    for (int i = 0; i < N; i++) {
        held[i] = points_out(problem, x, i, density->gradient[i]);
    }
    for (bool again = true; again;) {
        solve(density, held, step);
        again = false;
        for (int i = 0; i < N; i++) {
            if (!held[i] && points_out(problem, x, i, step[i])) {
                held[i] = again = true;
            }
        }
    }
    return vector_dot(density->gradient, step, N) / 2;
}

/* The largest share of the step, up to 1, that stays in the box and is of a trusted length. */
static double longest_share(const ErrorProblem *problem, const double *x, const double *step) {
    double share = 1;
    for (int i = 0; i < N; i++) {
        const double room = step[i] > 0 ? problem->upper[i] - x[i] : x[i] - problem->lower[i];
        if (step[i] != 0) {
            share = fmin(share, fmin(room, TRUSTED[i]) / fabs(step[i]));
        }
    }
    return share;
}

/* A move that reaches a bound ends on it exactly. */
static void move(const ErrorProblem *problem, const double *x, const double *step, double share,
                 double *to) {
    for (int i = 0; i < N; i++) {
        const double bound = step[i] > 0 ? problem->upper[i] : problem->lower[i];
        const bool reaches =
            step[i] != 0 && fabs(bound - x[i]) <= share * fabs(step[i]) * (1 + 1e-12);
        to[i] = reaches ? bound : x[i] + share * step[i];
    }
}

void error_maximize(const ErrorProblem *problem, ErrorPoint *point) {
    double *x = point->x;
    for (int i = 0; i < N; i++) {
        x[i] = clamp(x[i], problem->lower[i], problem->upper[i]);
    }
    ErrorDensity density = density_at(problem, x);
    for (int iteration = 0; iteration < ITERATIONS && isfinite(density.value); iteration++) {
        double step[N];
        const double gain = find_step(problem, x, &density, step);
        double share = longest_share(problem, x, step);
        if (!(gain >= CLOSE_ENOUGH)) {
            move(problem, x, step, share, x);
            density.value += gain * share * (2 - share);
            break;
        }
        double trial[N];
        ErrorDensity there = {.value = -INFINITY};
        /* A step onto a bound that is very near can gain less than the rounding error. */
        const double least = density.value - 1e-13 * (double)problem->series.n;
        for (int halving = 0; halving < HALVINGS && !(there.value > least); halving++) {
            move(problem, x, step, share, trial);
            there = density_at(problem, trial);
            share /= 2;
        }
        if (!(there.value > least)) {
            break;
        }
        vector_copy(trial, N, x);
        density = there;
    }
    point->value = isfinite(density.value) ? density.value : -INFINITY;
}

void error_search(const ErrorProblem *problem, ErrorPoint *point) {
    const bool garch = problem->given.variance == ARF_GARCH;
    for (size_t i = 0; i < (garch ? sizeof STARTS / sizeof *STARTS : 1); i++) {
        ErrorPoint start;
        vector_copy(STARTS[i], N, start.x);
        start.x[ARF_OMEGA] = garch ? start.x[ARF_OMEGA] : 1;
        error_maximize(problem, &start);
        if (start.value > point->value + CLOSE_ENOUGH || !isfinite(point->value)) {
            *point = start;
        }
    }
}

bool error_covariance(const ErrorProblem *problem, const double *x, Matrix *covariance) {
    bool held[N];
    for (int i = 0; i < N; i++) {
        held[i] = x[i] <= problem->lower[i] || x[i] >= problem->upper[i];
    }
    /* Without alpha, beta only tells how the first variance fades. */
    held[ARF_BETA] = held[ARF_BETA] || x[ARF_ALPHA] == 0;
    const ErrorDensity density = density_at(problem, x);
    Matrix root;
    set_curvature(&density, held, 0, &root);
    if (!matrix_cholesky(N, &root)) {
        return false;
    }
    matrix_invert(N, &root, covariance);
    for (int i = 0; i < N; i++) {
        covariance->at[i][i] = held[i] ? 0 : covariance->at[i][i];
    }
    return true;
}
