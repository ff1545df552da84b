#include "core/auto/listed_fits.h"

#include "core/auto/verdicts.h"
#include "core/call/tasks.h"
#include "core/fit/memory.h"
#include "core/fit/single.h"
#include "core/math/vector.h"

typedef struct {
    const Space *space;
    ArfAuto *result;
    ArfFit *fit;
} Fitting;

static ArfStatus fit_weightiest(const Fitting *fitting, ArfError *error) {
    const ArfControl *control = fitting->space->control;
    const ArfSeries series = arf_candidate_series(fitting->space->series, fitting->result, 0);
    ArfWeightedModel *candidate = fitting->result->candidates;
    ArfFit *fit = fitting->fit;
    const ArfStatus status = single_fit(&series, &candidate->settings, control, fit, error);
    if (status != ARF_OK) {
        return status;
    }
    candidate->d = fit->model.d + fit->model.seasonal_differences;
    return verdicts_follow_mixture(&series, control, fitting->result, fit);
}

/* After a local search the estimate is final, and its curvature is not needed. */
static ArfStatus estimate(Estimation *estimation, const ArfSeries *series,
                          const ArfSettings *settings, const ArfControl *control, ArfError *error) {
    if (!settings->start.alone) {
        return single_solve(estimation, &(BoundChoice){0}, series, settings, control, error);
    }
    ArfStatus status = single_start(estimation, series, settings, control, error);
    if (status == ARF_OK) {
        status = estimation_set_bound(estimation, settings->d_max);
    }
    return status == ARF_OK ? estimation_solve(estimation, error) : status;
}

static ArfStatus fit_one(void *argument, size_t index, ArfError *error) {
    const Fitting *fitting = argument;
    if (index == 0) {
        return fit_weightiest(fitting, error);
    }
    const ArfSeries series = arf_candidate_series(fitting->space->series, fitting->result, index);
    ArfWeightedModel *candidate = &fitting->result->candidates[index];
    Estimation estimation;
    const ArfStatus status =
        estimate(&estimation, &series, &candidate->settings, fitting->space->control, error);
    if (status == ARF_OK) {
        candidate->d =
            estimation_model(&estimation, 0).d + candidate->settings.model.seasonal_differences;
    }
    estimation_free(&estimation);
    return status;
}

/* The replicates of a bootstrap have the other workers, and the memory that is reserved for those.
 */
ArfStatus listed_fits(const Space *space, ArfAuto *result, ArfFit *fit, ArfError *error) {
    const ArfSeries first = arf_candidate_series(space->series, result, 0);
    const size_t own = single_memory(&first, &result->candidates->settings);
    size_t each = 0;
    for (size_t i = 1; i < result->candidate_count; i++) {
        const ArfSeries series = arf_candidate_series(space->series, result, i);
        each = size_max(each, single_solve_memory(&series, &result->candidates[i].settings));
    }
    const size_t at_once = space->request->bootstrap_replicates > 0
                               ? 1
                               : 1 + space_at_once(space, size_max(own, each), each);
    return tasks_run_within(space->control, result->candidate_count, at_once, fit_one,
                            &(Fitting){space, result, fit}, error);
}
