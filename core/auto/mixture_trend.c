#include "core/auto/mixture_trend.h"

#include <math.h>

#include "core/auto/draws.h"
#include "core/auto/features.h"
#include "core/auto/thresholds.h"
#include "core/forecast/predictive.h"
#include "core/postestimation/coefficients.h"

/* From 1.5 up, the differences wipe a slope out. A model there is taken at this memory instead. */
static const double HIGHEST_MEMORY = 1.45;

/* The mean of dy / dg(y) over the series, which takes a slope from the transform's scale to its
 * own. */
static double mean_stretch(const Space *space, ArfTransform transform) {
    double mean = 0;
    double count = 0;
    for (size_t t = 0; transform.kind != ARF_NO_TRANSFORM && t < space->series->n; t++) {
        const double y = space->levels[t];
        if (!isnan(y)) {
            const double stretch = y > ARF_TRANSFORMS[transform.kind].edge
                                       ? exp(-transform_log_slope(transform, y, 0))
                                       : 0;
            mean += (stretch - mean) / ++count;
        }
    }
    return count > 0 ? mean : 1;
}

static ArfStatus add_slope(Space *space, const Draw *draw, double stretch, Predictive *slopes) {
    const Choices choices = draw->component->choices;
    const ArfSettings settings = space_settings(space, choices);
    if (settings.trend < ARF_TREND_LINEAR) {
        predictive_add_student(slopes, draw->weight, 0, 0, INFINITY);
        return ARF_OK;
    }
    ArfModel model = draw->model;
    model.d = fmin(model.d, HIGHEST_MEMORY - model.seasonal_differences);
    Process process;
    process_expand(&model, &process);
    Regression regression = {0};
    ArfStatus status = evidence_prepare(space, choices, &(ArfError){0});
    if (status == ARF_OK) {
        status = regression_init(&regression, &space->data, &process, (Ahead){0}, space->control,
                                 &(ArfError){0});
    }
    if (status == ARF_OK) {
        regression.robust = coefficients_are_robust(&settings);
        const ResidualVariance variance = residual_variance(&regression);
        const ArfEstimate slope =
            coefficients_mean_slope(&regression, variance.sigma2, settings.level);

        predictive_add_student(slopes, draw->weight, stretch * slope.estimate,
                               stretch * slope.std_error, variance.degrees);
    }
    regression_free(&regression);
    return status == ARF_INVALID ? ARF_OK : status;
}

ArfStatus mixture_trend(Space *space, const Mixture *mixture, ArfAuto *result) {
    double weight = 0;
    for (size_t i = 0; i < result->candidate_count; i++) {
        weight +=
            arf_has_feature(&result->candidates[i], ARF_TREND) ? result->candidates[i].weight : 0;
    }
    if (weight < CLEAR_WEIGHT) {
        return ARF_OK;
    }
    Draw draws[MAX_DRAWS];
    const size_t count = draws_choose(space, mixture, draws);
    Predictive slopes;
    ArfStatus status =
        predictive_init(&slopes, count, 1, (ArfLimits){NAN, NAN}) ? ARF_OK : ARF_NO_MEMORY;
    double stretches[TRANSFORM_COUNT];
    for (int i = 0; i < TRANSFORM_COUNT; i++) {
        stretches[i] = mean_stretch(space, space->transformed[i].transform);
    }
    for (size_t i = 0; status == ARF_OK && i < count; i++) {
        const double stretch = stretches[draws[i].component->choices.at[CHOOSE_TRANSFORM]];
        status = add_slope(space, &draws[i], stretch, &slopes);
    }
    if (status == ARF_OK && slopes.count > 0) {
        result->has_trend = true;
        result->slope_stretch = mean_stretch(space, result->candidates[0].settings.transform);
        result->slope = predictive_summary(&slopes, space->request->level);
        result->probability_rising = fmax(1 - predictive_probability(&slopes, 0, 0), 0);
    }
    predictive_free(&slopes);
    return status;
}
