#include "core/fit/single.h"

#include <stdlib.h>

#include "core/checks/checks.h"
#include "core/checks/cross_checks.h"
#include "core/estimate/validate.h"
#include "core/fit/bootstrap.h"
#include "core/inference/report.h"
#include "core/inference/sandwich.h"
#include "core/likelihood/one_step/innovations.h"
#include "core/postestimation/describe.h"

ArfStatus single_start(Estimation *estimation, const ArfSeries *series, const ArfSettings *settings,
                       const ArfControl *control, ArfError *error) {
    *estimation = (Estimation){0};
    ArfStatus status = arf_check_settings(settings, error);
    if (status == ARF_OK) {
        status = estimation_init(estimation, series, 1, settings, control, error);
    }
    error->member = 0;
    return status;
}

ArfStatus single_solve(Estimation *estimation, BoundChoice *choice, const ArfSeries *series,
                       const ArfSettings *settings, const ArfControl *control, ArfError *error) {
    const ArfStatus status = single_start(estimation, series, settings, control, error);
    if (status != ARF_OK) {
        return status;
    }
    return bound_solve(estimation, choice, error);
}

/* Where the mean needs a regression, the checks take their residuals from the same one. */
ArfStatus single_describe(const Data *data, const ArfSettings *settings, double tries,
                          const ArfControl *control, ArfFit *fit, ArfError *error) {
    ArfSettings wider = *settings;
    if (settings->checks && data_mean_count(data, least_differences(fit->model.d)) > 0) {
        wider.include |= ARF_INCLUDE_RESIDUALS;
    }
    ArfStatus status = describe_series(data, &wider, control, fit, error);
    if (status == ARF_OK && settings->checks) {
        status = checks_run(data, settings, tries, control, fit);
    }
    if (!(settings->include & ARF_INCLUDE_RESIDUALS)) {
        free(fit->residuals);
        fit->residuals = NULL;
    }
    if (status != ARF_OK) {
        return status;
    }
    return cross_checks_run(data, settings, control, fit, error);
}

ArfStatus single_report(Estimation *estimation, const BoundChoice *choice, ArfFit *fit,
                        ArfError *error) {
    ArfStatus status = sandwich_apply(estimation, error);
    if (status == ARF_OK) {
        status = report_inference(estimation, choice, fit, error);
    }
    objective_keep_only_data(&estimation->objective);
    if (status != ARF_OK) {
        return status;
    }
    return single_describe(&estimation->objective.members[0].data, &estimation->settings, 1,
                           estimation->objective.control, fit, error);
}

ArfStatus single_fit(const ArfSeries *series, const ArfSettings *settings,
                     const ArfControl *control, ArfFit *fit, ArfError *error) {
    *fit = (ArfFit){0};
    Estimation estimation;
    BoundChoice choice;
    ArfStatus status = single_solve(&estimation, &choice, series, settings, control, error);
    if (status == ARF_OK) {
        status = single_report(&estimation, &choice, fit, error);
    }
    estimation_free(&estimation);
    if (status != ARF_OK || settings->bootstrap_replicates == 0) {
        return status;
    }
    return bootstrap_run(&(Bootstrap){.series = series, .settings = settings}, control, fit, error);
}
