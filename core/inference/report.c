#include "core/inference/report.h"

#include <math.h>

#include "core/estimate/settle.h"
#include "core/inference/hypotheses.h"
#include "core/inference/profile.h"
#include "core/inference/surface.h"
#include "core/math/special.h"

enum { SHORT_SERIES = 50, ATTEMPTS = 3 };

/* Whittle and SCSS are biased upwards at a bound more than this above d. After differencing, the
 * bias holds the estimate near that very distance, so the warning comes a little sooner. */
static const double SAFE_OVERDIFFERENCING = 1.5;
static const double BIAS_ALLOWANCE = 0.1;
static const double REAL_GAIN = 1e-5;

ArfEstimate report_wald(double estimate, double std_error, double level) {
    const double reach = normal_critical(level) * std_error;
    return (ArfEstimate){estimate, std_error, estimate - reach, estimate + reach};
}

static unsigned wall_warnings(const Space *space, const Peak *peak) {
    unsigned warnings = 0;
    if (space->d_free && space_is_pinned(space, peak->x, 0)) {
        warnings |= peak->x[0] <= space->lower[0] ? ARF_WARN_D_AT_MIN : ARF_WARN_D_AT_MAX;
    }
    warnings |= space_on_circle(space, peak->x, SIDE_AR) ? ARF_WARN_AR_BOUNDARY : 0;
    warnings |= space_on_circle(space, peak->x, SIDE_MA) ? ARF_WARN_MA_BOUNDARY : 0;
    return warnings;
}

static void report_parameters(const Problem *problem, ArfFit *fit) {
    const Peak *peak = &problem->peaks->at[0];
    const Space piece = search_piece(problem->search, &problem->space, peak->x[0]);
    const unsigned walls = wall_warnings(&problem->space, peak);
    Matrix covariance;
    const bool smooth = !wall_warnings(&piece, peak) && peak_covariance(&piece, peak, &covariance);
    const bool is_likelihood = problem->settings.method != ARF_GMD;
    fit->warnings |= walls | (!walls && !smooth && is_likelihood ? ARF_WARN_FLAT : 0);
    for (int i = 0; i < arf_parameter_count(&fit->model); i++) {
        const bool fixed = !isnan(arf_parameter(&problem->settings.model, i));
        const double error = smooth && is_likelihood && !fixed ? sqrt(covariance.at[i][i]) : NAN;
        const double estimate = arf_parameter(&fit->model, i);
        fit->parameters[i] =
            (ArfParameter){report_wald(estimate, error, problem->settings.level), fixed, NAN, NAN};
    }
}

/* With a root on the unit circle the model is one of lower order in disguise, and the likelihood is
 * level there by symmetry. Next to an interior mode, such a maximum is no second explanation. */
static bool is_shadow(const Problem *problem, int peak, int contenders) {
    const Peak *peaks = problem->peaks->at;
    const unsigned circle = ARF_WARN_AR_BOUNDARY | ARF_WARN_MA_BOUNDARY;
    if (peak == 0 || !(wall_warnings(&problem->space, &peaks[peak]) & circle)) {
        return false;
    }
    for (int i = 0; i < contenders; i++) {
        if (!wall_warnings(&problem->space, &peaks[i]) &&
            fabs(problem_model(problem, i).d - problem_model(problem, peak).d) < 0.5) {
            return true;
        }
    }
    return false;
}

static void report_modes(const Problem *problem, ArfFit *fit) {
    const int contenders = problem_contenders(problem);
    for (int i = 0; i < contenders && fit->mode_count < ARF_MAX_MODES; i++) {
        const Peak *peak = &problem->peaks->at[i];
        if (!is_shadow(problem, i, contenders)) {
            fit->modes[fit->mode_count++] = (ArfMode){problem_model(problem, i), peak->value,
                                                      wall_warnings(&problem->space, peak) != 0};
        }
    }
    fit->warnings |= fit->mode_count > 1 ? ARF_WARN_MULTIPLE_MODES : 0;
}

static void report_criteria(const Problem *problem, double value, ArfFit *fit) {
    const Objective *objective = &problem->objective;
    size_t parameters = (size_t)problem->space.dimension;
    for (size_t i = 0; i < objective->count; i++) {
        const Data *data = &objective->members[i].data;
        parameters += data_mean_count(data, objective->m) + 1;
        fit->n += data->n;
        fit->n_missing += data->gap_count;
    }
    const double used = (double)(objective->observed - objective->count * (size_t)objective->m);
    fit->log_likelihood = objective->method == ARF_GMD ? NAN : value;
    fit->aic = 2 * (double)parameters - 2 * fit->log_likelihood;
    fit->bic = log(used) * (double)parameters - 2 * fit->log_likelihood;
    fit->sigma2 = objective->count == 1 ? objective->members[0].last.sigma2 : NAN;
    fit->lags = objective->members[0].lags;
}

static unsigned bound_warnings(const Problem *problem, const BoundChoice *choice, double d) {
    const ArfMethod method = problem->settings.method;
    unsigned warnings = choice->passed ? 0 : ARF_WARN_NO_BOUND_PASSED;
    if (bound_is_reached(problem)) {
        warnings |= ARF_WARN_D_AT_MAX;
    } else if (choice->count == 0 && bound_is_too_close(problem)) {
        warnings |= ARF_WARN_NEAR_BOUND;
    }
    if ((method == ARF_WHITTLE || method == ARF_SCSS) &&
        problem->d_max - d >
            SAFE_OVERDIFFERENCING - (problem->objective.m > 0 ? BIAS_ALLOWANCE : 0)) {
        warnings |= ARF_WARN_OVERDIFFERENCED;
    }
    return warnings;
}

ArfStatus report_estimates(Problem *problem, const BoundChoice *choice, ArfFit *fit) {
    *fit = (ArfFit){.model = problem_model(problem, 0),
                    .d_max = problem->d_max,
                    .differences = problem->objective.m,
                    .converged = problem->peaks->at[0].converged,
                    .search_count = choice->count};
    for (size_t i = 0; i < choice->count; i++) {
        fit->search[i] = choice->steps[i];
    }
    const double value = objective_value(&problem->objective, &fit->model);
    if (problem_status(problem) != ARF_OK) {
        return ARF_STOPPED;
    }
    problem->peaks->at[0].value = value;
    report_parameters(problem, fit);
    report_modes(problem, fit);
    report_criteria(problem, value, fit);
    fit->warnings |= bound_warnings(problem, choice, fit->model.d);
    fit->warnings |= fit->converged ? 0 : ARF_WARN_NOT_CONVERGED;
    fit->warnings |= problem->objective.observed < SHORT_SERIES ? ARF_WARN_SHORT_SERIES : 0;
    fit->evaluations = problem->objective.evaluations;
    return ARF_OK;
}

/* Sets *higher where the profile has passed above the estimate, and makes that point a hint. */
static ArfStatus report_profile(Problem *problem, ArfFit *fit, bool *higher) {
    Curve curve;
    ArfStatus status = curve_init(&curve, problem) ? profile_report(&curve, fit) : ARF_NO_MEMORY;
    if (status == ARF_OK) {
        hypotheses_report(problem, &curve, fit);
        *higher = curve.highest.value > fit->modes[0].log_likelihood + REAL_GAIN;
        problem->hints.count = 0;
        hints_add(&problem->hints, &curve.highest.model);
        for (size_t i = 0; i < fit->mode_count; i++) {
            hints_add(&problem->hints, &fit->modes[i].model);
        }
        status = problem_status(problem);
    }
    curve_free(&curve);
    return status;
}

ArfStatus report_inference(Problem *problem, const BoundChoice *choice, ArfFit *fit,
                           ArfError *error) {
    const bool profiled = problem->settings.profile && problem->space.d_free;
    ArfStatus status = report_estimates(problem, choice, fit);
    if (status == ARF_OK && !profiled) {
        hypotheses_report(problem, NULL, fit);
    }
    for (int attempt = 1; status == ARF_OK && profiled; attempt++) {
        bool higher = false;
        status = report_profile(problem, fit, &higher);
        if (status != ARF_OK || !higher) {
            break;
        }
        if (attempt == ATTEMPTS) {
            fit->converged = false;
            fit->warnings |= ARF_WARN_NOT_CONVERGED;
            break;
        }
        arf_fit_free(fit);
        problem->solved = false;
        status = problem_finish(problem, error);
        status = status == ARF_OK ? report_estimates(problem, choice, fit) : status;
    }
    if (status == ARF_OK && problem->settings.surface) {
        status = surface_report(problem, fit);
    }
    fit->evaluations = problem->objective.evaluations;
    return status;
}
