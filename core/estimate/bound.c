/* The rules `rising` and `too_close` are the paper's BND and BFR. `unit_root` is ours: without it
 * an AR root swallows a unit root, and the search stops below the true d. */
#include "core/estimate/bound.h"

#include <math.h>

#include "core/estimate/settle.h"
#include "core/math/polynomial.h"
#include "core/math/special.h"

/* The profile is compared at this distance below the bound, and at twice this. */
static const double PROBE = 0.01;
static const double PROBE_TOLERANCE = 1e-4;
static const double DEFAULT_EPSILON = 5e-16;
static const double UNIT_ROOT_ERRORS = 8;

static bool is_rising(Problem *problem) {
    ArfModel fixed = problem->settings.model;
    ArfModel best;
    fixed.d = problem->d_max - PROBE;
    const double upper =
        problem_constrained(problem, &fixed, &problem->hints, PROBE_TOLERANCE, &best);
    if (!isfinite(upper)) {
        return false;
    }
    /* The profile at the lower point is at least the likelihood at these AR and MA terms. */
    fixed.d = best.d = problem->d_max - 2 * PROBE;
    const double lower = objective_value(&problem->objective, &best);
    if (lower >= upper || problem->space.dimension == 1) {
        return upper > lower;
    }
    Hints hints = {.count = 1, .models = {best}};
    return upper > problem_constrained(problem, &fixed, &hints, PROBE_TOLERANCE, &best);
}

bool bound_is_reached(const Problem *problem) {
    return problem->space.d_free && problem->peaks->at[0].x[0] > problem->d_max - 1.5 * PROBE;
}

bool bound_is_too_close(const Problem *problem) {
    const ArfSettings *settings = &problem->settings;
    if (!problem->space.d_free || settings->method == ARF_GMD) {
        return false;
    }
    const double fallback = settings->method == ARF_EXACT ? DEFAULT_EPSILON : 0.5;
    const double z = normal_tail_quantile(isnan(settings->epsilon) ? fallback : settings->epsilon);
    return problem->peaks->at[0].x[0] + z * problem_d_scale(problem, 0) > problem->d_max;
}

static bool hides_unit_root(const Problem *problem) {
    const ArfModel model = problem_model(problem, 0);
    const Peak *peak = &problem->peaks->at[0];
    if (!problem->settings.unit_root_check || problem->settings.method != ARF_EXACT ||
        problem->space.sides[SIDE_AR].count == 0 || model.d + 1 <= problem->d_max) {
        return false;
    }
    const double at_one = polynomial_at(model.p, model.ar, 1);
    Matrix covariance;
    if (!peak_covariance(&problem->space, peak, &covariance)) {
        return true;
    }
    double variance = 0;
    for (int i = 1; i <= model.p; i++) {
        for (int j = 1; j <= model.p; j++) {
            variance += covariance.at[i][j];
        }
    }
    /* A root at the wall has no standard error, but is as near 1 as can be. */
    return at_one < UNIT_ROOT_ERRORS * sqrt(fmax(variance, 0)) ||
           (at_one < 1e-3 && space_on_circle(&problem->space, peak->x, SIDE_AR));
}

ArfStatus bound_judge(void *context, double d_max, unsigned *failed, ArfError *error) {
    Problem *problem = context;
    ArfStatus status = problem_set_bound(problem, d_max);
    if (status != ARF_OK) {
        return status;
    }
    /* With one maximum, the profile can rise at the bound only if that maximum is next to it. So
     * the probes may wait, and usually are not needed. */
    const bool wait = search_is_unimodal(problem->search, &problem->space) &&
                      search_guess(problem->search) < d_max;
    *failed = RULE_RISING;
    if (!wait && is_rising(problem)) {
        return problem_status(problem);
    }
    status = problem_solve(problem, error);
    if (status != ARF_OK) {
        return status;
    }
    const double d = problem->peaks->at[0].x[0];
    if (d >= problem->space.upper[0] || (wait && d > d_max - 2 * PROBE && is_rising(problem))) {
        return problem_status(problem);
    }
    *failed = (bound_is_too_close(problem) ? RULE_TOO_CLOSE : 0) |
              (hides_unit_root(problem) ? RULE_UNIT_ROOT : 0);
    return problem_status(problem);
}

static ArfOutcome first_failure(unsigned failed) {
    if (failed & RULE_RISING) {
        return ARF_RISING;
    }
    if (failed & RULE_TOO_CLOSE) {
        return ARF_TOO_CLOSE;
    }
    return failed ? ARF_UNIT_ROOT : ARF_ACCEPTED;
}

/* The smallest half-integer bound above d. */
static double bound_above(double d) {
    return fmax(floor(d + 0.5) + 0.5, ARF_FIRST_BOUND);
}

ArfStatus bound_choose(const ArfSettings *settings, BoundJudge judge, void *context,
                       BoundChoice *choice, ArfError *error) {
    *choice = (BoundChoice){.d_max = settings->d_max, .passed = true};
    if (!isnan(settings->d_max)) {
        return ARF_OK;
    }
    if (!isnan(settings->model.d)) {
        choice->d_max = bound_above(settings->model.d);
        return ARF_OK;
    }
    double fallback = ARF_LAST_BOUND;
    for (int m = (int)bound_above(settings->d_min + 2 * PROBE); m < ARF_MAX_BOUNDS; m++) {
        const double d_max = m + ARF_FIRST_BOUND;
        unsigned failed = 0;
        const ArfStatus status = judge(context, d_max, &failed, error);
        choice->steps[choice->count++] = (ArfSearchStep){d_max, first_failure(failed)};
        if (status != ARF_OK || failed == 0) {
            choice->d_max = d_max;
            return status;
        }
        fallback = failed == RULE_TOO_CLOSE ? fmin(fallback, d_max) : fallback;
    }
    choice->d_max = fallback;
    choice->passed = false;
    return ARF_OK;
}

ArfStatus bound_solve(Problem *problem, BoundChoice *choice, ArfError *error) {
    ArfStatus status = bound_choose(&problem->settings, bound_judge, problem, choice, error);
    if (status == ARF_OK) {
        status = problem_set_bound(problem, choice->d_max);
    }
    return status == ARF_OK ? problem_finish(problem, error) : status;
}
