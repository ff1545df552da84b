#include "core/model/settings.h"

#include <math.h>
#include <stdlib.h>

ArfSettings arf_default_settings(void) {
    const ArfAxis axis = {.from = NAN, .to = NAN};
    ArfSettings settings = {

        .trend = ARF_TREND_CONSTANT,
        .errors.values = {NAN, NAN, NAN, NAN, NAN},
        .limits = {NAN, NAN},
        .method = ARF_EXACT,
        .d_max = NAN,
        .d_min = -1.5,
        .epsilon = NAN,
        .unit_root_check = true,
        .level = 0.95,
        .alpha = 0.05,
        .profile = true,
        .checks = true,
        .profile_axis = axis,
        .surface_x = axis,
        .surface_y = axis,
        .bootstrap_seed = 1,
        .response_steps = 100,
        .anomaly_alpha = 0.05,
        .forecast = {.threshold = NAN, .damped = true},
    };
    for (int i = 0; i < ARF_MAX_PERIODS; i++) {
        settings.season.harmonics[i] = -1;
    }
    for (int slot = 0; slot < ARF_MAX_PARAMETERS; slot++) {
        settings.model.values[slot] = NAN;
    }
    return settings;
}

size_t arf_axis_points(ArfAxis axis) {
    enum { DEFAULT_POINTS = 41 };
    return axis.points > 0 ? (size_t)axis.points : DEFAULT_POINTS;
}

static int compare_indexes(const void *left, const void *right) {
    const size_t *a = left;
    const size_t *b = right;
    return (*a > *b) - (*a < *b);
}

double series_value(const ArfSeries *series, size_t t) {
    if (series->outlier_count > 0 &&
        bsearch(&t, series->outliers, series->outlier_count, sizeof t, compare_indexes)) {
        return NAN;
    }
    return series->values[t];
}

double limits_apply(ArfLimits limits, double value) {
    if (value < limits.floor) {
        return limits.floor;
    }
    return value > limits.cap ? limits.cap : value;
}

void settings_for_transformed(ArfSettings *settings) {
    settings->transform = (ArfTransform){.kind = ARF_NO_TRANSFORM};
    settings->limits = (ArfLimits){NAN, NAN};
}
