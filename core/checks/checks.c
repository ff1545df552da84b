/* Outliers are looked for first, and taken out, since they blur all else. The
 * variance comes next, since the other statistics are scaled by it.
 */
#include "core/checks/checks.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "core/checks/dynamics.h"
#include "core/checks/explanations.h"
#include "core/checks/level.h"
#include "core/checks/outlier_check.h"
#include "core/checks/season.h"
#include "core/checks/thresholds.h"
#include "core/detect/deviations.h"
#include "core/detect/variance.h"
#include "core/likelihood/error_layer/density.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/vector.h"

/* It also sets the inflation, which keeps a changing variance from failing the other checks. */
static void check_variance(Inspection *inspection) {
    const VarianceRatio variance = variance_ratio(&inspection->residuals);
    const double score = sqrt(RATIO_SCORE * RATIO_SCORE + inspection->surcharge);
    inspection->inflation = fmax(variance.ratio, 1);
    ArfCheck check = {.made = !inspection->settings->robust &&
                              inspection->settings->errors.variance != ARF_GARCH &&
                              isfinite(variance.ratio) &&
                              isfinite(inspection->fit->parameters[0].value.std_error),
                      .statistic = sqrt(variance.ratio),
                      .critical_value = sqrt(fmax(MATERIAL_RATIO, 1 + score * variance.std_error)),
                      .d = NAN};
    check.failed = check.made && check_excess(check) > 0;
    inspection->checks->at[ARF_CHECK_VARIANCE] = check;
}

/* Heavy tails leave d and its interval sound, so they put no model in doubt. They spoil bands. */
static void check_tails(Inspection *inspection, CheckedMember member) {
    const ResidualSeries *residuals = &inspection->residuals;
    const ArfErrorModel *errors = &member.fit->errors;
    if (errors->distribution != ARF_NORMAL) {
        return;
    }
    double *x = inspection_copy(inspection);
    if (errors->variance == ARF_GARCH) {
        ArfErrorModel scaled = *errors;
        scaled.values[ARF_OMEGA] /= residuals->scale * residuals->scale;
        error_variances(
            &scaled, (ErrorSeries){residuals->values, residuals->n, scaled.values[ARF_OMEGA]}, x);
        for (size_t t = 0; t < residuals->n; t++) {
            x[t] = residuals->values[t] / sqrt(x[t] + DBL_MIN);
        }
    }
    const double count = (double)residuals->count;
    vector_multiply(x, x, residuals->n, x);
    const double squares = vector_sum(x, residuals->n);
    const double excess = count * vector_dot(x, x, residuals->n) / (squares * squares) - 3;
    inspection->checks->heavy_tails =
        excess > fmax(MATERIAL_KURTOSIS, KURTOSIS_SCORE * sqrt(24 / count));
}

/* All but the checks of the dynamics. */
static ArfStatus check_series(Inspection *inspection, CheckedMember member) {
    const Data *data = member.data;
    double *deviations = deviations_new(data, &member.fit->mean);
    if (!deviations) {
        return ARF_NO_MEMORY;
    }
    vector_scale(1 / inspection->residuals.scale, data->n, deviations);
    ArfStatus status = check_outliers(inspection, data, deviations);
    if (status == ARF_OK && inspection->residuals.count >= LEAST_FOR_SPECTRUM) {
        check_variance(inspection);
        check_tails(inspection, member);
        status = check_season(inspection, data->periods, data->period_count);
    }
    free(inspection->periodogram.power); /* From here on its bins will do. */
    inspection->periodogram.power = NULL;
    if (status == ARF_OK && inspection->residuals.count > 0) {
        status = check_level(inspection, data, deviations);
    }
    free(deviations);
    if (status == ARF_OK && arf_should_stop(inspection->control)) {
        return ARF_STOPPED;
    }
    return status;
}

/* Where `joined` is given, the residuals go there with a mean square of 1, to have their dynamics
 * checked with those of the rest of the group. */
static ArfStatus inspect(Inspection *inspection, CheckedMember member, double *joined) {
    const size_t n = member.data->n;
    const double *known = member.fit->residuals;
    double *computed = known ? NULL : vector_new(n);
    ArfStatus status = known ? ARF_OK : ARF_NO_MEMORY;
    if (computed) {
        ArfError ignored;
        status = residuals_of_model(member.data, &inspection->fit->model, inspection->control,
                                    computed, &ignored);
    }
    if (status != ARF_OK) {
        free(computed);
        return status == ARF_INVALID ? ARF_OK : status;
    }
    status = inspection_start(inspection, known ? known : computed, n, n);
    free(computed);
    const ResidualSeries *residuals = &inspection->residuals;
    if (status == ARF_OK && residuals->count >= LEAST_FOR_ANY) {
        status = check_series(inspection, member);
    }
    if (status == ARF_OK && joined && residuals->count > 0) {
        const double scale = sqrt((double)residuals->count / residual_squares(residuals));
        for (size_t t = 0; t < n; t++) {
            joined[t] = residuals->present[t] > 0 ? scale * residuals->values[t] : NAN;
        }
    } else if (status == ARF_OK && residuals->count >= LEAST_FOR_SPECTRUM) {
        check_dynamics(inspection);
    }
    inspection_free(inspection);
    return status;
}

static void conclude(ArfFit *fit) {
    keep_best_explanations(&fit->checks, fit->n);
    fit->checks.made = true;
    /* A changing variance gives heavy tails too, and its remedy then deals with both. */
    if (fit->checks.heavy_tails && !fit->checks.at[ARF_CHECK_VARIANCE].failed) {
        fit->warnings |= ARF_WARN_HEAVY_TAILS;
    }
    for (ArfCheckId id = 0; id < ARF_CHECK_COUNT; id++) {
        fit->doubts |= fit->checks.at[id].failed ? arf_check_bit(id) : 0;
    }
}

static void inspection_init(Inspection *inspection, const ArfSettings *settings,
                            const ArfControl *control, ArfFit *fit, double tries) {
    inspection->settings = settings;
    inspection->control = control;
    inspection->fit = fit;
    inspection->share = 1;
    inspection->surcharge = SURCHARGE * log(tries);
    inspection->checks = &fit->checks;
    fit->checks = (ArfChecks){0};
}

ArfStatus checks_run(const Data *data, const ArfSettings *settings, double tries,
                     const ArfControl *control, ArfFit *fit) {
    Inspection inspection;
    inspection_init(&inspection, settings, control, fit, tries);
    const ArfStatus status = inspect(&inspection, (CheckedMember){data, fit, 0}, NULL);
    conclude(fit);
    return status;
}

/* Each series' mean has taken out its own slowest swings, so the spectrum is read no lower than the
 * shortest series reaches. */
static ArfStatus inspect_joined(Inspection *inspection, const double *joined, size_t total,
                                size_t shortest) {
    const ArfStatus status = inspection_start(inspection, joined, total, shortest);
    if (status == ARF_OK && inspection->residuals.count >= LEAST_FOR_SPECTRUM) {
        check_variance(inspection);
        check_dynamics(inspection);
    }
    inspection_free(inspection);
    return status;
}

ArfStatus checks_run_group(const CheckedMember *members, size_t count, const ArfSettings *settings,
                           const ArfControl *control, ArfFit *group) {
    Inspection inspection;
    inspection_init(&inspection, settings, control, group, (double)count);
    double *joined = vector_new(group->n);
    if (!joined) {
        return ARF_NO_MEMORY;
    }
    vector_fill(joined, group->n, NAN);
    ArfStatus status = ARF_OK;
    size_t shortest = group->n;
    double short_memory = 1; /* Over all the series, less 1 for each AR term past the first. */
    for (size_t i = 0, first = 0; status == ARF_OK && i < count; first += members[i++].data->n) {
        ArfChecks own = {0};
        inspection.checks = &own;
        inspection.share = (double)members[i].data->n / (double)group->n;
        shortest = size_min(shortest, members[i].data->n);
        status = inspect(&inspection, members[i], joined + first);
        for (ArfCheckId id = 0; id < ARF_CHECK_COUNT; id++) {
            own.at[id].member = members[i].number;
        }
        arf_checks_merge(&group->checks, &own);
        short_memory += own.at[ARF_CHECK_SHORT_MEMORY].statistic - 1;
    }
    ArfCheck *best = &group->checks.at[ARF_CHECK_SHORT_MEMORY];
    best->statistic = fmin(best->statistic, short_memory);
    best->failed = best->failed && check_excess(*best) > 0;
    inspection.checks = &group->checks;
    inspection.share = 1;
    inspection.surcharge = 0;
    if (status == ARF_OK) {
        status = inspect_joined(&inspection, joined, group->n, shortest);
    }
    free(joined);
    conclude(group);
    return status;
}
