#include "core/model.h"

#include <math.h>

ArfSettings arf_default_settings(void) {
    const ArfAxis axis = {.from = NAN, .to = NAN};
    ArfSettings settings = {
        .model = {.d = NAN},
        .trend = ARF_TREND_CONSTANT,
        .method = ARF_EXACT,
        .d_max = NAN,
        .d_min = -1.5,
        .epsilon = NAN,
        .unit_root_check = true,
        .level = 0.95,
        .alpha = 0.05,
        .profile = true,
        .profile_axis = axis,
        .surface_x = axis,
        .surface_y = axis,
        .bootstrap_seed = 1,
    };
    for (int i = 0; i < ARF_MAX_ORDER; i++) {
        settings.model.ar[i] = NAN;
        settings.model.ma[i] = NAN;
    }
    return settings;
}

size_t arf_axis_points(ArfAxis axis) {
    enum { DEFAULT_POINTS = 41 };
    return axis.points > 0 ? (size_t)axis.points : DEFAULT_POINTS;
}

int arf_parameter_count(const ArfModel *model) {
    return 1 + model->p + model->q;
}

double arf_parameter(const ArfModel *model, int number) {
    if (number == 0) {
        return model->d;
    }
    return number <= model->p ? model->ar[number - 1] : model->ma[number - 1 - model->p];
}

int arf_free_count(const ArfModel *model) {
    int count = 0;
    for (int i = 0; i < arf_parameter_count(model); i++) {
        count += isnan(arf_parameter(model, i)) != 0;
    }
    return count;
}

void arf_set_parameter(ArfModel *model, int number, double value) {
    if (number == 0) {
        model->d = value;
    } else if (number <= model->p) {
        model->ar[number - 1] = value;
    } else {
        model->ma[number - 1 - model->p] = value;
    }
}
