/* The rules `rising` and `too_close` are the paper's BND and BFR. `unit_root` is ours: without it
 * an AR root swallows a unit root, and the search stops below the true d. */
#include "core/estimate/bound.h"

#include <math.h>

#include "core/estimate/thresholds.h"
#include "core/math/polynomial.h"
#include "core/math/special.h"

static const double PROBE_TOLERANCE = 1e-4;

/* How far the profile rises between the probes, or from above if that is below -margin. */
static double probe(Estimation *estimation, double margin) {
    const bool coarse = margin > 0;
    ArfModel fixed = estimation->settings.model;
    ArfModel best;
    fixed.d = estimation->d_max - BOUND_PROBE;
    const double upper = estimation_constrained(estimation, &fixed, &estimation->warm,
                                                PROBE_TOLERANCE, coarse, &best);
    if (!isfinite(upper)) {
        return -INFINITY;
    }
    /* The profile at the lower point is at least the likelihood at these AR and MA terms. */
    fixed.d = best.d = estimation->d_max - 2 * BOUND_PROBE;
    double lower = 0;
    (coarse ? objective_coarse_values : objective_values)(&estimation->objective, &best, 1, &lower);
    if (lower >= upper + margin || estimation->reparam.dimension == 1) {
        return upper - lower;
    }
    WarmStarts warm = {.count = 1, .models = {best}};
    return upper -
           estimation_constrained(estimation, &fixed, &warm, PROBE_TOLERANCE, coarse, &best);
}

/* Coarse values settle all but a near tie. */
static bool is_rising(Estimation *estimation) {
    const double margin = objective_coarse_error(&estimation->objective);
    const double rise = probe(estimation, 2 * margin);
    return (fabs(rise) < 2 * margin ? probe(estimation, 0) : rise) > 0;
}

bool bound_is_reached(const Estimation *estimation) {
    return estimation->reparam.d_free &&
           estimation->modes->at[0].x[0] > estimation->d_max - 1.5 * BOUND_PROBE;
}

bool bound_is_too_close(const Estimation *estimation) {
    const ArfSettings *settings = &estimation->settings;
    if (!estimation->reparam.d_free || !estimation->objective.traits->likelihood) {
        return false;
    }
    const double fallback = estimation->objective.traits->epsilon;
    const double z = normal_tail_quantile(isnan(settings->epsilon) ? fallback : settings->epsilon);
    const double d = estimation->modes->at[0].x[0];
    const bool stranded = estimation->objective.observed <= FEW_VALUES && z > 0 &&
                          isnan(settings->d_max) &&
                          (d <= estimation->reparam.lower[0] ||
                           (estimation->objective.m == 0 && isnan(settings->epsilon)));
    /* A search that rounding has stalled next to the bound measures no true curvature there. */
    const bool stalled =
        z > 0 && !estimation->modes->at[0].converged && bound_is_reached(estimation);
    return stranded || stalled || d + z * estimation_d_scale(estimation, 0) > estimation->d_max;
}

/* About so many roots lie within `reach` of 1: by Rouche's theorem, the degree of the largest term
 * of phi in powers of z - 1. */
static int roots_near_one(int p, const double *ar, double reach) {
    int count = 0;
    double largest = fabs(polynomial_at(p, ar, 1));
    for (int j = 1; j <= p; j++) {
        double term = 0;
        for (int i = j; i <= p; i++) {
            term += binomial(i, j) * ar[i - 1] * pow(reach, j);
        }
        count = fabs(term) > largest ? j : count;
        largest = fmax(largest, fabs(term));
    }
    return count;
}

static bool hides_unit_root(const Estimation *estimation) {
    const ArfModel model = estimation_model(estimation, 0);
    const Mode *mode = &estimation->modes->at[0];
    if (!estimation->settings.unit_root_check || !estimation->objective.traits->exact ||
        estimation->reparam.blocks[ARF_AR].count == 0) {
        return false;
    }
    const int p = model.orders[ARF_AR];
    const double reach =
        fmin(UNIT_ROOT_REACH / (double)estimation->objective.longest, FURTHEST_UNIT_ROOT);
    const int roots = roots_near_one(p, model.values + ARF_FIRST_AR, reach);
    if (roots > 1 || model.d + 1 <= estimation->d_max) {
        return model.d + roots > estimation->d_max;
    }
    const double at_one = polynomial_at(p, model.values + ARF_FIRST_AR, 1);
    Matrix covariance;
    if (!search_covariance(estimation->search, &estimation->reparam, mode, &covariance)) {
        return true;
    }
    double variance = 0;
    for (int i = 1; i <= p; i++) {
        for (int j = 1; j <= p; j++) {
            variance += covariance.at[i][j];
        }
    }
    /* A root at the bound has no standard error, but is as near 1 as can be. */
    return at_one < UNIT_ROOT_ERRORS * sqrt(fmax(variance, 0)) ||
           (at_one < 1e-3 && reparam_on_circle(&estimation->reparam, mode->x, ARF_AR));
}

ArfStatus bound_judge(void *context, double d_max, unsigned *failed, ArfError *error) {
    Estimation *estimation = context;
    ArfStatus status = estimation_set_bound(estimation, d_max);
    if (status != ARF_OK) {
        return status;
    }
    /* With one maximum, the profile can rise at the bound only if that maximum is next to it. So
     * the probes may wait, and usually are not needed. */
    const bool wait = search_is_unimodal(estimation->search, &estimation->reparam) &&
                      search_guess(estimation->search) < d_max;
    *failed = RULE_RISING | RULE_CRAMPED;
    if (!wait && is_rising(estimation)) {
        return estimation_status(estimation);
    }
    status = (estimation->settings.start.alone ? estimation_finish : estimation_solve)(estimation,
                                                                                       error);
    if (status != ARF_OK) {
        return status;
    }
    const double d = estimation->modes->at[0].x[0];
    if (d >= estimation->reparam.upper[0] ||
        (wait && d > d_max - 2 * BOUND_PROBE && is_rising(estimation))) {
        return estimation_status(estimation);
    }
    *failed = (bound_is_too_close(estimation) ? RULE_TOO_CLOSE : 0) |
              (hides_unit_root(estimation) ? RULE_UNIT_ROOT : 0);
    *failed |= *failed && d + 1 > d_max ? RULE_CRAMPED : 0;
    return estimation_status(estimation);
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
    for (int m = (int)bound_above(settings->d_min + 2 * BOUND_PROBE); m < ARF_MAX_BOUNDS; m++) {
        const double d_max = m + ARF_FIRST_BOUND;
        unsigned failed = 0;
        const ArfStatus status = judge(context, d_max, &failed, error);
        choice->steps[choice->count++] = (ArfSearchStep){d_max, first_failure(failed)};
        if (status != ARF_OK || failed == 0) {
            choice->d_max = d_max;
            return status;
        }
        if (d_max >= LEAST_FALLBACK && !(failed & RULE_CRAMPED)) {
            fallback = fmin(fallback, d_max);
        }
    }
    choice->d_max = fallback;
    choice->passed = false;
    return ARF_OK;
}

ArfStatus bound_solve(Estimation *estimation, BoundChoice *choice, ArfError *error) {
    ArfStatus status = bound_choose(&estimation->settings, bound_judge, estimation, choice, error);
    if (status == ARF_OK) {
        status = estimation_set_bound(estimation, choice->d_max);
    }
    if (status != ARF_OK) {
        return status;
    }
    return estimation_finish(estimation, error);
}
