#include "core/analyses/single.h"

#include <math.h>
#include <stdlib.h>

#include "core/after/describe.h"
#include "core/analyses/bootstrap.h"
#include "core/inference/report.h"

ArfStatus single_start(Problem *problem, const ArfSeries *series, const ArfSettings *settings,
                       const ArfControl *control, ArfError *error) {
    *problem = (Problem){0};
    ArfStatus status = arf_check_settings(settings, error);
    if (status == ARF_OK) {
        status = problem_init(problem, series, 1, settings, control, error);
    }
    error->member = 0;
    return status;
}

ArfStatus single_report(Problem *problem, const BoundChoice *choice, ArfFit *fit, ArfError *error) {
    const ArfStatus status = report_inference(problem, choice, fit, error);
    objective_keep_only_data(&problem->objective);
    return status == ARF_OK
               ? describe_series(&problem->objective.members[0].data, &problem->settings,
                                 problem->objective.control, fit, error)
               : status;
}

ArfStatus arf_fit(const ArfSeries *series, const ArfSettings *settings, const ArfControl *control,
                  ArfFit *fit, ArfError *error) {
    *fit = (ArfFit){0};
    Problem problem;
    BoundChoice choice;
    ArfStatus status = single_start(&problem, series, settings, control, error);
    if (status == ARF_OK) {
        status = bound_solve(&problem, &choice, error);
    }
    if (status == ARF_OK) {
        status = single_report(&problem, &choice, fit, error);
    }
    problem_free(&problem);
    if (status == ARF_OK && settings->bootstrap_replicates > 0) {
        status = bootstrap_run(&(Bootstrap){.series = series, .settings = settings}, control, fit,
                               error);
    }
    return status;
}
