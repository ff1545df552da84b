#include "core/likelihood/objective.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/vector.h"

static int differences_at(double d_max) {
    return (int)ceil(d_max - 0.5);
}

int objective_differences(ArfMethod method, double d_max) {
    return ARF_METHODS[method].differences ? differences_at(d_max) : 0;
}

double highest_d(double d_max) {
    return fmin(d_max, differences_at(d_max) + 0.5 - 1e-6);
}

static ArfStatus member_init(Member *member, const ArfSeries *series, const ArfSettings *settings,
                             const ArfControl *control, ArfError *error) {
    const ArfStatus status = data_init(&member->data, series, settings, control, error);
    if (status != ARF_OK) {
        return status;
    }
    if (ARF_METHODS[settings->method].takes_lags) {
        const int parameters = arf_parameter_count(&settings->model);
        member->lags = settings->lags > 0 ? settings->lags
                                          : (int)fmax(floor(sqrt((double)series->n)), parameters);
        if ((size_t)member->lags >= series->n) {
            return arf_invalid(error, "series_too_short", "lags",
                               "lags is %d, but the series has only %zu values. Use fewer lags.",
                               member->lags, series->n);
        }
    }
    if (!arf_errors_are_plain(&settings->errors) &&
        !error_layer_init(&member->layer, settings, series->n)) {
        return ARF_NO_MEMORY;
    }
    const size_t trend = ARF_METHODS[settings->method].exact ? 0 : (size_t)settings->trend;
    const bool restricted = ARF_METHODS[settings->method].restricted;
    return design_init(&member->designs[0], &member->data, 0, restricted) &&
                   design_init(&member->designs[1], &member->data, trend, restricted)
               ? ARF_OK
               : ARF_NO_MEMORY;
}

/* The search for a small plain model has too few steps, the more so in a long series. */
static bool repays_coarse_rule(const Process *largest, FilterLimits limits) {
    enum { LONG_SERIES = 20000 };
    return !process_is_plain(largest) || limits.gaps > SCHUR_MAX_GAPS ||
           largest->p + largest->q > (limits.n > LONG_SERIES);
}

ArfStatus objective_init(Objective *objective, const ArfSeries *series, size_t count,
                         const ArfSettings *settings, const ArfControl *control, ArfError *error) {
    *objective = (Objective){.method = settings->method,
                             .traits = &ARF_METHODS[settings->method],
                             .layered = !arf_errors_are_plain(&settings->errors),
                             .control = control,
                             .members = calloc(count, sizeof(Member)),
                             .m = -1};
    if (!objective->members) {
        return ARF_NO_MEMORY;
    }
    objective->count = count;
    FilterLimits limits = {0};
    for (size_t i = 0; i < count; i++) {
        Member *member = &objective->members[i];
        const ArfStatus status = member_init(member, &series[i], settings, control, error);
        if (status != ARF_OK) {
            error->member = i + 1;
            return status;
        }
        const Data *data = &member->data;
        objective->observed += data->n - data->gap_count;
        limits.n = size_max(limits.n, data->n);
        limits.gaps = size_max(limits.gaps, data->gap_count);
        limits.columns = size_max(limits.columns, data->column_count + (size_t)data->trend);
    }
    objective->longest = limits.n;
    Process largest;
    process_expand(&settings->model, &largest);
    if (!algorithms_init(&objective->algorithms, &largest, limits.n, limits.gaps, limits.columns)) {
        return ARF_NO_MEMORY;
    }
    objective->coarse_rule = objective->traits->exact && repays_coarse_rule(&largest, limits);
    objective->width =
        objective->traits->exact && limits.gaps <= SCHUR_MAX_GAPS ? objective->algorithms.width : 1;
    return ARF_OK;
}

ArfStatus objective_add_sine(Objective *objective, const ArfModel *model) {
    const Data *data = &objective->members->data;
    Process largest;
    process_expand(model, &largest);
    const BandLimits limits =
        sine_limits(&largest, data->n, data->gap_count + data->column_count + (size_t)data->trend);
    if (objective->count > 1 || objective->layered || !objective->traits->exact ||
        limits.columns == 0) {
        return ARF_OK;
    }
    objective->sine = sine_new(limits);
    return objective->sine ? ARF_OK : ARF_NO_MEMORY;
}

void objective_keep_only_data(Objective *objective) {
    for (size_t i = 0; i < objective->count; i++) {
        Member *member = &objective->members[i];
        design_free(&member->designs[0]);
        design_free(&member->designs[1]);
        spectrum_free(&member->spectrum);
        error_layer_free(&member->layer);
    }
    algorithms_free(&objective->algorithms);
    sine_free(objective->sine);
    objective->sine = NULL;
}

void objective_free(Objective *objective) {
    objective_keep_only_data(objective);
    for (size_t i = 0; i < objective->count; i++) {
        data_free(&objective->members[i].data);
    }
    free(objective->members);
    *objective = (Objective){0};
}

ArfStatus objective_set_bound(Objective *objective, double d_max) {
    const ArfMethodTraits *traits = objective->traits;
    const int m = objective_differences(objective->method, d_max);
    for (size_t i = 0; !traits->exact && m != objective->m && i < objective->count; i++) {
        Member *member = &objective->members[i];
        if (!design_set(&member->designs[0], &member->data, m, m, objective->control)) {
            return ARF_STOPPED;
        }
        if (traits->spectral && !whittle_prepare(&member->designs[0], &member->spectrum)) {
            return ARF_NO_MEMORY;
        }
    }
    objective->m = m;
    return ARF_OK;
}

size_t objective_rows(const Objective *objective, const Data *data) {
    return data_used(data, objective->m) -
           (objective->traits->restricted ? data_mean_count(data, objective->m) : 0);
}

/* A coefficient that is integrated out takes an average value's term with it. */
double objective_transform_jacobian(const Objective *objective, const Data *data) {
    return data->log_jacobians[objective->m] * (double)objective_rows(objective, data) /
           (double)data_used(data, objective->m);
}

bool objective_lacked_memory(const Objective *objective) {
    for (size_t i = 0; objective->layered && i < objective->count; i++) {
        if (objective->members[i].layer.out_of_memory) {
            return true;
        }
    }
    return false;
}
