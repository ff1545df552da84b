#include "core/auto/inspect.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/auto/thresholds.h"
#include "core/auto/work.h"
#include "core/detect/deviations.h"
#include "core/detect/outliers.h"
#include "core/detect/segments.h"
#include "core/detect/wild_values.h"
#include "core/likelihood/one_step/errors.h"
#include "core/math/vector.h"
#include "core/postestimation/describe.h"

enum { LEAST_RESIDUALS = 10 };

ArfStatus inspect_residuals(Space *space, const Candidate *candidate, ResidualSeries *residuals) {
    const size_t n = space->series->n;
    *residuals = (ResidualSeries){0};
    double *values = vector_new(n);
    if (!values) {
        return ARF_NO_MEMORY;
    }
    ArfStatus status = evidence_prepare(space, candidate->choices, &(ArfError){0});
    if (status == ARF_OK) {
        status = residuals_of_model(&space->data, candidate->modes, space->control, values,
                                    &(ArfError){0});
    }
    if (status == ARF_OK && !residual_series_init(residuals, values, n)) {
        status = ARF_NO_MEMORY;
    }
    if (residuals->count < LEAST_RESIDUALS) {
        residuals->count = 0;
    }
    free(values);
    return status == ARF_INVALID ? ARF_OK : status;
}

/* False if there is no room. */
static bool list_outlier(ArfAuto *result, size_t most, size_t index) {
    size_t place = 0;
    while (place < result->outlier_count && result->outliers[place] < index) {
        place++;
    }
    if (place < result->outlier_count && result->outliers[place] == index) {
        return true;
    }
    if (result->outlier_count == most) {
        return false;
    }
    memmove(result->outliers + place + 1, result->outliers + place,
            (result->outlier_count++ - place) * sizeof(size_t));
    result->outliers[place] = index;
    return true;
}

/* Student's t accounts for a large error. But a wrong value also leaves an echo in the errors after
 * it, or if it is the last, in the forecasts. Only those are taken out, the largest first. */
static double replace_outliers(Space *space, Choices choices, const ResidualSeries *residuals,
                               Outliers *outliers, ArfAuto *result) {
    outliers_sort_by_score(outliers);
    const ArfTransform transform = space_transformed(space, choices)->transform;
    const double allowed = fmax(work_allowed(residuals->n), 1.2 * space_work(space, choices));
    double squares = 0;
    for (const Outlier *outlier = outliers->at; outlier < outliers->at + outliers->count;
         outlier++) {
        double *level = &space->levels[outlier->index];
        const bool last = outlier->index + 1 == residuals->n;
        const bool wrong = last ? outlier->score > BEYOND_DOUBT
                                : outlier->echo > CLEAR_ECHO || !space_weighs_tails(space);
        if (!wrong || isnan(*level) || space_work(space, choices) > allowed ||
            !list_outlier(result, work_outliers(residuals->n), outlier->index)) {
            continue;
        }
        space->gaps++;
        *level = transform_inverse(transform, transform_forward(transform, *level) -
                                                  outlier->size * residuals->scale);
        squares += outlier->score * outlier->score;
    }
    return squares / (squares + (double)residuals->count);
}

static bool may_find_outliers(const Space *space) {
    return !space_holds(space, ARF_HELD_OUTLIERS) && space_is_exact(space) &&
           space->gaps + ARF_MAX_AUTO_OUTLIERS <= ARF_MAX_MISSING;
}

/* Regressors may account for any value. */
ArfStatus inspect_wild_values(Space *space, ArfAuto *result) {
    size_t indexes[MAX_WILD_VALUES];
    const bool allowed = may_find_outliers(space) && space->series->regressor_count == 0;
    const size_t count = allowed ? wild_values_find(space->levels, space->series->n, indexes) : 0;
    for (size_t i = 0; i < count; i++) {
        list_outlier(result, MAX_WILD_VALUES, indexes[i]);
        space->levels[indexes[i]] = NAN;
        space->gaps++;
    }
    return count > 0 ? space_transform(space) : ARF_OK;
}

ArfStatus inspect_outliers(Space *space, const Candidate *candidate, ArfAuto *result,
                           double *share) {
    *share = 0;
    if (!may_find_outliers(space)) {
        return ARF_OK;
    }
    ResidualSeries residuals;
    Outliers outliers = {0};
    Process process;
    process_expand(candidate->modes, &process);
    ArfStatus status = inspect_residuals(space, candidate, &residuals);
    if (status == ARF_OK && residuals.count > 0) {
        status = outliers_find(&process, &residuals, space->control, &outliers);
    }
    if (status == ARF_OK && outliers.count > 0 && !outliers.too_many) {
        *share = replace_outliers(space, candidate->choices, &residuals, &outliers, result);
    }
    free(outliers.at);
    residual_series_free(&residuals);
    return status;
}

/* A step of s standard deviations can be placed to within about 1 + 5 / s^2 rows. `errors` are the
 * deviations less their levels. */
static double log_places(const ArfShiftFault *shifts, const double *deviations,
                         const double *errors, size_t n) {
    const double variance = vector_dot(errors, errors, n) / (double)n;
    double total = 0;
    for (const size_t *at = shifts->at; at < shifts->at + shifts->count; at++) {
        const double step = deviations[*at] - errors[*at] - deviations[*at - 1] + errors[*at - 1];
        total +=
            log(fmin(1 + 5 * variance / (step * step), (double)n / (double)(4 * shifts->count)));
    }
    return total;
}

static void add_shift_set(Space *space, const ArfShiftFault *shifts, double places) {
    for (int i = 0; i < space->shift_set_count; i++) {
        const ArfShiftFault *known = &space->shift_sets[i].shifts;
        if (known->count == shifts->count &&
            memcmp(known->at, shifts->at, shifts->count * sizeof(size_t)) == 0) {
            return;
        }
    }
    space->shift_sets[space->shift_set_count++] = (ShiftSet){*shifts, places};
}

/* Splits the deviations at a few prices for a shift, in units of log n. The first gives one. */
static ArfStatus add_shift_sets(Space *space, const double *deviations) {
    static const double PRICES[] = {1e6, 2.5, 1.3};
    const size_t n = space->series->n;
    double *work = vector_new(2 * n + 1);
    for (size_t i = 0; work && i < sizeof PRICES / sizeof *PRICES; i++) {
        ArfShiftFault shifts = {0};
        vector_copy(deviations, n, work);
        segments_find(work, n, &(NamedShifts){0}, PRICES[i] * log((double)n), work + n, &shifts);
        add_shift_set(space, &shifts, log_places(&shifts, deviations, work, n));
    }
    const ArfStatus status = work ? ARF_OK : ARF_NO_MEMORY;
    free(work);
    return status;
}

static ArfStatus shifts_about_trend(Space *space, const Candidate *candidate, int terms) {
    Choices choices = candidate->choices;
    choices.at[CHOOSE_TERMS] = terms;
    ArfSettings settings = arf_default_settings();
    ArfFit fit = {.model = candidate->modes[0], .sigma2 = 1};
    const Data *data = &space->data;
    ArfStatus status = evidence_prepare(space, choices, &(ArfError){0});
    if (status == ARF_OK && data->column_count > 0) {
        status = describe_series(data, &settings, space->control, &fit, &(ArfError){0});
    }
    double *deviations = status == ARF_OK ? deviations_new(data, &fit.mean) : NULL;
    if (status == ARF_OK) {
        status = deviations ? add_shift_sets(space, deviations) : ARF_NO_MEMORY;
    }
    free(deviations);
    arf_fit_free(&fit);

    return status == ARF_INVALID ? ARF_OK : status;
}

/* A trend that was chosen without shifts may stand for them, so both are tried. */
ArfStatus inspect_shifts(Space *space, const Candidate *candidate) {
    const int terms = candidate->choices.at[CHOOSE_TERMS];
    if (space_holds(space, ARF_HELD_SHIFTS)) {
        return ARF_OK;
    }
    const ArfStatus status = shifts_about_trend(space, candidate, terms);
    if (status == ARF_OK && terms > ARF_TREND_CONSTANT && !space_holds(space, ARF_HELD_TREND)) {
        return shifts_about_trend(space, candidate, ARF_TREND_CONSTANT);
    }
    return status;
}
