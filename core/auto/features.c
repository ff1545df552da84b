#include "core/auto/features.h"

#include <math.h>

#include "core/auto/thresholds.h"

bool arf_has_feature(const ArfWeightedModel *candidate, ArfFeature feature) {
    const ArfSettings *settings = &candidate->settings;
    const int *orders = settings->model.orders;
    const bool has[ARF_FEATURE_COUNT] = {
        [ARF_SEASON] = settings->season.count > 0 || settings->season.weekdays,
        [ARF_SEASONAL_DIFFERENCE] = settings->model.seasonal_differences > 0,
        [ARF_TREND] = settings->trend > ARF_TREND_CONSTANT,
        [ARF_SHIFTS] = candidate->shifts.count > 0,
        [ARF_SHORT_RUN] = orders[ARF_AR] + orders[ARF_MA] > 0,
        [ARF_ADDED_NOISE] = orders[ARF_NOISE] > 0};
    return has[feature];
}

/* A trend that the differences wipe out only makes room for a higher d. */
bool arf_is_found(const ArfFit *fit, ArfFeature feature) {
    const ArfAuto *result = fit->automatic;
    const ArfWeightedModel *best = result->candidates;
    double weight = 0;
    for (const ArfWeightedModel *one = best; one < best + result->candidate_count; one++) {
        weight += arf_has_feature(one, feature) ? one->weight : 0;
    }
    if (weight < CLEAR_WEIGHT || !arf_has_feature(best, feature)) {
        return false;
    }
    const ArfEstimate *highest =
        &fit->mean.coefficients[feature == ARF_TREND ? best->settings.trend - 1 : 0].value;
    return feature != ARF_TREND || highest->lower > 0 || highest->upper < 0;
}
