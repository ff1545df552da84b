#include "core/inference/report.h"

#include <math.h>

#include "core/inference/error_parameters.h"
#include "core/inference/hypotheses.h"
#include "core/inference/lower_order.h"
#include "core/inference/profile.h"
#include "core/inference/surface.h"
#include "core/inference/thresholds.h"
#include "core/math/polynomial.h"
#include "core/math/special.h"
#include "core/math/vector.h"

enum { ATTEMPTS = 3 };

static const double REAL_GAIN = 1e-5;

ArfEstimate report_wald(double estimate, double std_error, double level) {
    const double reach = normal_critical(level) * std_error;
    return (ArfEstimate){estimate, std_error, estimate - reach, estimate + reach};
}

static unsigned active_bound_warnings(const Reparam *reparam, const Mode *mode) {
    unsigned warnings = 0;
    if (reparam->d_free && reparam_at_bound(reparam, mode->x, 0)) {
        warnings |= mode->x[0] <= reparam->lower[0] ? ARF_WARN_D_AT_MIN : ARF_WARN_D_AT_MAX;
    }
    warnings |=
        reparam_on_circle(reparam, mode->x, ARF_AR) || reparam_on_circle(reparam, mode->x, ARF_SAR)
            ? ARF_WARN_AR_BOUNDARY
            : 0;
    warnings |= reparam_on_circle(reparam, mode->x, ARF_MA) ? ARF_WARN_MA_BOUNDARY : 0;
    return warnings;
}

/* These bounds leave the other parameters their standard errors. */
static bool is_on_harmless_bound(const Reparam *reparam, const Mode *mode, ArfBlockId block) {
    const BlockMap *map = &reparam->blocks[block];
    if (block == ARF_NOISE) {
        return map->count > 0 && mode->x[map->first] <= 0;
    }
    return block == ARF_SMA && reparam_on_circle(reparam, mode->x, block);
}

static unsigned harmless_bound_warnings(const Reparam *reparam, const Mode *mode) {
    return (is_on_harmless_bound(reparam, mode, ARF_NOISE) ? ARF_WARN_NOISE_AT_ZERO : 0) |
           (is_on_harmless_bound(reparam, mode, ARF_SMA) ? ARF_WARN_SEASONAL_MA_ROOT : 0);
}

static bool cancels_seasonal_difference(const ArfModel *model) {
    double a[ARF_MAX_SEASONAL_ORDER];
    model_polynomial(model, ARF_SMA, ARF_MAX_SEASONAL_ORDER, a);
    return model->seasonal_differences > 0 &&
           polynomial_at(ARF_MAX_SEASONAL_ORDER, a, 1) < NEARLY_CANCELLED;
}

static void report_parameters(const Estimation *estimation, ArfFit *fit) {
    const Mode *mode = &estimation->modes->at[0];
    const Reparam piece = search_piece(estimation->search, &estimation->reparam, mode->x[0]);
    const unsigned active = active_bound_warnings(&estimation->reparam, mode);
    Matrix covariance;
    const bool smooth = !active_bound_warnings(&piece, mode) &&
                        search_covariance(estimation->search, &piece, mode, &covariance);
    const bool is_likelihood = estimation->objective.traits->likelihood;
    fit->warnings |= active | (!active && !smooth && is_likelihood ? ARF_WARN_FLAT : 0);
    fit->warnings |= harmless_bound_warnings(&piece, mode) |
                     (cancels_seasonal_difference(&fit->model) ? ARF_WARN_SEASONAL_MA_ROOT : 0);
    for (int i = 0; i < arf_parameter_count(&fit->model); i++) {
        const bool held =
            is_on_harmless_bound(&piece, mode, arf_slot_block(arf_parameter_slot(&fit->model, i)));
        const bool fixed = !isnan(arf_parameter(&estimation->settings.model, i));
        const double error = smooth && is_likelihood && !fixed && !held
                                 ? sqrt(covariance.at[i][i] * estimation->variance_ratios[i])
                                 : NAN;
        const double estimate = arf_parameter(&fit->model, i);
        fit->parameters[i] = (ArfParameter){
            report_wald(estimate, error, estimation->settings.level), fixed, NAN, NAN};
        for (int j = 0; !isnan(error) && j <= i; j++) {
            const double ratio =
                sqrt(estimation->variance_ratios[i] * estimation->variance_ratios[j]);
            fit->covariance.at[i][j] = fit->covariance.at[j][i] =
                isnan(fit->parameters[j].value.std_error) ? 0 : covariance.at[i][j] * ratio;
        }
    }
}

/* With a root on the unit circle the model is one of lower order in disguise, and the likelihood is
 * level there by symmetry. Next to an interior mode, such a maximum is no second explanation. */
static bool is_redundant(const Estimation *estimation, int mode, int contenders) {
    const Mode *modes = estimation->modes->at;
    const unsigned circle = ARF_WARN_AR_BOUNDARY | ARF_WARN_MA_BOUNDARY;
    if (mode == 0 || !(active_bound_warnings(&estimation->reparam, &modes[mode]) & circle)) {
        return false;
    }
    for (int i = 0; i < contenders; i++) {
        if (!active_bound_warnings(&estimation->reparam, &modes[i]) &&
            fabs(estimation_model(estimation, i).d - estimation_model(estimation, mode).d) < 0.5) {
            return true;
        }
    }
    return false;
}

static void report_modes(const Estimation *estimation, ArfFit *fit) {
    const int contenders = estimation_contenders(estimation);
    for (int i = 0; i < contenders && fit->mode_count < ARF_MAX_MODES; i++) {
        const Mode *mode = &estimation->modes->at[i];
        if (!is_redundant(estimation, i, contenders)) {
            fit->modes[fit->mode_count++] =
                (ArfMode){estimation_model(estimation, i), mode->value,
                          (active_bound_warnings(&estimation->reparam, mode) |
                           harmless_bound_warnings(&estimation->reparam, mode)) != 0};
        }
    }
    fit->warnings |= fit->mode_count > 1 ? ARF_WARN_MULTIPLE_MODES : 0;
}

static void report_criteria(const Estimation *estimation, double value, ArfFit *fit) {
    const Objective *objective = &estimation->objective;
    size_t parameters = (size_t)estimation->reparam.dimension;
    for (size_t i = 0; i < objective->count; i++) {
        const Data *data = &objective->members[i].data;
        parameters += data_mean_count(data, objective->m) +
                      (size_t)(1 + error_model_extra_parameters(&estimation->settings.errors));
        fit->log_jacobian += objective_transform_jacobian(objective, data);
        fit->n += data->n;
        fit->n_missing += data->gap_count;
    }
    const double used = (double)objective->observed -
                        (double)objective->count * (objective->m + arf_seasonal_lag(&fit->model));
    fit->log_likelihood = objective->traits->likelihood ? value : NAN;
    fit->aic = 2 * (double)parameters - 2 * fit->log_likelihood;
    fit->bic = log(used) * (double)parameters - 2 * fit->log_likelihood;
    fit->sigma2 = objective->count == 1 ? objective->members[0].last.sigma2 : NAN;
    fit->lags = objective->members[0].lags;
}

static unsigned bound_warnings(const Estimation *estimation, const BoundChoice *choice, double d) {

    unsigned warnings = choice->passed ? 0 : ARF_WARN_NO_BOUND_PASSED;
    if (bound_is_reached(estimation)) {
        warnings |= ARF_WARN_D_AT_MAX;
    } else if (choice->count == 0 && bound_is_too_close(estimation)) {
        warnings |= ARF_WARN_NEAR_BOUND;
    }
    if (estimation->objective.traits->overdifferencing_biases &&
        estimation->d_max - d >
            SAFE_OVERDIFFERENCING - (estimation->objective.m > 0 ? BIAS_ALLOWANCE : 0)) {
        warnings |= ARF_WARN_OVERDIFFERENCED;
    }
    return warnings;
}

ArfStatus report_estimates(Estimation *estimation, const BoundChoice *choice, ArfFit *fit,
                           ArfError *error) {
    *fit = (ArfFit){.model = estimation_model(estimation, 0),
                    .errors = estimation->settings.errors,
                    .d_max = estimation->d_max,
                    .differences = estimation->objective.m,
                    .converged = estimation->modes->at[0].converged,
                    .variance_ratio = estimation->variance_ratios[0],
                    .search_count = choice->count};
    for (size_t i = 0; i < choice->count; i++) {
        fit->search[i] = choice->steps[i];
    }
    const double value = objective_precise_value(&estimation->objective, &fit->model);
    if (estimation_status(estimation) != ARF_OK) {
        return estimation_status(estimation);
    }
    /* Where the model is all but singular, a search can have a value that this evaluation has not.
     */
    if (!isfinite(value)) {
        return singular_model_error(error);
    }
    estimation->modes->at[0].value = value;
    report_parameters(estimation, fit);
    report_modes(estimation, fit);
    report_criteria(estimation, value, fit);
    if (estimation->objective.layered && estimation->objective.count == 1) {
        error_parameters_report(estimation->objective.members, estimation->settings.level, fit);
    }
    fit->warnings |= bound_warnings(estimation, choice, fit->model.d);
    fit->warnings |= fit->converged ? 0 : ARF_WARN_NOT_CONVERGED;
    fit->warnings |= estimation->objective.observed < SHORT_SERIES ? ARF_WARN_SHORT_SERIES : 0;
    fit->evaluations = estimation->objective.evaluations;
    return ARF_OK;
}

/* Sets *higher where the profile has passed above the estimate, and makes that point a warm start.
 */
static ArfStatus report_profile(Estimation *estimation, ArfFit *fit, bool *higher) {
    Curve curve;
    ArfStatus status = curve_init(&curve, estimation) ? profile_report(&curve, fit) : ARF_NO_MEMORY;
    if (status == ARF_OK) {
        hypotheses_report(estimation, &curve, fit);
        *higher = curve.highest.value > fit->modes[0].log_likelihood + REAL_GAIN;
        estimation->warm.count = 0;
        warm_starts_add(&estimation->warm, &curve.highest.model);
        for (size_t i = 0; i < fit->mode_count; i++) {
            warm_starts_add(&estimation->warm, &fit->modes[i].model);
        }
        status = estimation_status(estimation);
    }
    curve_free(&curve);
    return status;
}

ArfStatus report_inference(Estimation *estimation, const BoundChoice *choice, ArfFit *fit,
                           ArfError *error) {
    const bool profiled = estimation->settings.profile && estimation->reparam.d_free;
    ArfStatus status = report_estimates(estimation, choice, fit, error);
    if (status == ARF_OK && !profiled) {
        hypotheses_report(estimation, NULL, fit);
    }
    for (int attempt = 1; status == ARF_OK && profiled; attempt++) {
        bool higher = false;
        status = report_profile(estimation, fit, &higher);
        if (status != ARF_OK || !higher) {
            break;
        }
        if (attempt == ATTEMPTS) {
            fit->converged = false;
            fit->warnings |= ARF_WARN_NOT_CONVERGED;
            break;
        }
        arf_fit_free(fit);
        estimation->solved = false;
        status = estimation_finish(estimation, error);
        if (status == ARF_OK) {
            status = report_estimates(estimation, choice, fit, error);
        }
    }
    if (status == ARF_OK) {
        lower_order_report(estimation, fit);
        status = estimation_status(estimation);
    }
    if (status == ARF_OK && estimation->settings.surface) {
        status = surface_report(estimation, fit);
    }
    fit->evaluations = estimation->objective.evaluations;
    return status;
}
