#include "core/estimate/validate.h"

#include <float.h>
#include <math.h>

#include "core/estimate/reparam.h"
#include "core/likelihood/objective.h"

/* The bound search compares the profile at two points this far inside the range. */
static const double LEAST_RANGE = 0.02;

ArfStatus settings_check_values(const ArfModel *model, const char *const fields[ARF_BLOCK_COUNT],
                                ArfError *error) {
    Reparam reparam;
    const ArfBlockId id = reparam_init(&reparam, model, 0, 0, 1);
    if (id == ARF_BLOCK_COUNT) {
        return ARF_OK;
    }
    const ArfBlock *block = &ARF_BLOCKS[id];
    const char *seasonal = block->seasonal ? "seasonal " : "";
    if (block->kind == ARF_AUTOREGRESSIVE) {
        return arf_invalid(error, "non_stationary_ar", fields[id],
                           "The %sAR values are not stationary: their polynomial has a root on or "
                           "inside the unit circle. With %s = 1, %s must lie strictly between -1 "
                           "and 1. For a unit root, %s instead.",
                           seasonal, block->order_name, block->names[0],
                           block->seasonal ? "set season.d=1" : "raise d by 1");
    }
    if (block->kind == ARF_MOVING_AVERAGE) {
        return arf_invalid(
            error, "non_invertible_ma", fields[id],
            "The %sMA values are not invertible: their polynomial has a root inside the unit "
            "circle. With %s = 1, %s must be from -1 to 1; 1 / %s gives the same autocorrelations.",
            seasonal, block->order_name, block->names[0], block->names[0]);
    }
    return arf_invalid(error, "invalid_option", fields[id],
                       "%s is %g, but it is a ratio of variances, and cannot be negative.",
                       block->names[0], model->values[block->first]);
}

ArfStatus settings_check_period(const ArfModel *model, double period, ArfError *error) {
    if (arf_is_seasonal(model) && period > ARF_MAX_WHOLE_PERIOD) {
        return arf_invalid(error, "limit_exceeded", "season/period",
                           "Seasonal ARMA terms and the seasonal difference take a period of up to "
                           "%d, not %g. Put the season in the mean, with season.harmonics.",
                           ARF_MAX_WHOLE_PERIOD, period);
    }
    if (arf_is_seasonal(model) && period != model->period) {
        return arf_invalid(
            error, "invalid_option", "season/period",
            "Seasonal ARMA terms and the seasonal difference need a whole period, not %g. Round "
            "it, or put the season in the mean, with season.harmonics.",
            period);
    }
    return ARF_OK;
}

static ArfStatus check_range_of_d(const ArfSettings *settings, ArfError *error) {
    const double top = isnan(settings->d_max) ? ARF_LAST_BOUND : settings->d_max;
    const double d = settings->model.d;
    if (!(settings->d_min < top - LEAST_RANGE)) {
        return arf_invalid(error, "invalid_option", "d_min",
                           "d_min is %g, but must be at least %g and more than %g below the upper "
                           "bound, %g.",
                           settings->d_min, ARF_LOWEST_D, LEAST_RANGE, top);
    }
    if (d > top || (d == top && highest_d(top) < top)) {
        return arf_invalid(error, "invalid_option", "fixed/d",
                           "d is fixed at %g, but must be below the upper bound, %g. %s", d, top,
                           top < ARF_LAST_BOUND ? "Raise d_max, or leave it out." : "Lower it.");
    }
    if (d < settings->d_min) {
        return arf_invalid(error, "invalid_option", "fixed/d",
                           "d is fixed at %g, below d_min, %g. Lower d_min, which can go to %g.", d,
                           settings->d_min, ARF_LOWEST_D);
    }
    return ARF_OK;
}

static ArfStatus check_harmonics(const ArfSettings *settings, size_t index, ArfError *error) {
    const double period = settings->season.periods[index];
    const size_t harmonics = arf_harmonics(settings, index);
    if ((double)harmonics > floor(period / 2)) {
        return arf_invalid(error, "invalid_option", "season/harmonics",
                           "A period of %g allows at most %g harmonics, not %zu.", period,
                           floor(period / 2), harmonics);
    }
    bool adds = harmonics == 0;
    for (size_t j = 1; j <= harmonics; j++) {
        adds = adds || arf_harmonic_is_new(settings, index, j);
    }
    const int lag = arf_seasonal_lag(&settings->model);
    if (!adds && lag > 0 && fmod(lag, period) == 0) {
        return arf_invalid(error, "inapplicable_option", "season/harmonics",
                           "The seasonal difference at lag %d wipes out a season of %g in the "
                           "mean. Give that period no harmonics, or leave out season.d.",
                           lag, period);
    }
    if (!adds) {
        return arf_invalid(error, "collinear_regressors", "season/period",
                           "The period %g adds nothing to the mean: an earlier period has all its "
                           "harmonics. Leave it out.",
                           period);
    }
    return ARF_OK;
}

static ArfStatus check_season(const ArfSettings *settings, ArfError *error) {
    ArfStatus status = settings_check_period(&settings->model, settings->season.periods[0], error);
    size_t harmonics = 0;
    for (size_t i = 0; status == ARF_OK && i < settings->season.count; i++) {
        status = check_harmonics(settings, i, error);
        harmonics += arf_harmonics(settings, i);
    }
    if (status == ARF_OK && harmonics > ARF_MAX_HARMONICS) {
        return arf_invalid(error, "limit_exceeded", "season/harmonics",
                           "The periods have %zu harmonics in all, and the limit is %d.", harmonics,
                           ARF_MAX_HARMONICS);
    }
    return status;
}

static ArfStatus check_method(const ArfSettings *settings, ArfError *error) {
    const bool noisy = settings->model.orders[ARF_NOISE] > 0;
    if (!ARF_METHODS[settings->method].exact && (noisy || arf_is_seasonal(&settings->model))) {
        return arf_invalid(error, "inapplicable_option", "method",
                           "The method %s cannot take %s. Use exact or reml.",
                           ARF_METHODS[settings->method].name,
                           noisy ? "added noise" : "seasonal ARMA terms or a seasonal difference");
    }
    return ARF_OK;
}

static ArfStatus check_errors(const ArfSettings *settings, ArfError *error) {
    const ArfErrorModel *errors = &settings->errors;
    if (!arf_errors_are_plain(errors) && !ARF_METHODS[settings->method].exact) {
        return arf_invalid(error, "inapplicable_option", "method",
                           "The method %s gives no exact one-step errors, which %s needs. Use "
                           "exact or reml, or keep this method with robust=true.",
                           ARF_METHODS[settings->method].name,
                           errors->variance == ARF_GARCH ? "variance=garch" : "distribution=t");
    }
    const double persistence = errors->values[ARF_ALPHA] + errors->values[ARF_BETA];
    if (persistence > 1 + DBL_EPSILON) {
        return arf_invalid(error, "invalid_option", "fixed/garch_beta",
                           "garch_alpha and garch_beta sum to %g, at which the variance explodes. "
                           "Their sum may be at most 1.",
                           persistence);
    }
    return ARF_OK;
}

static ArfStatus check_limits(const ArfSettings *settings, ArfError *error) {
    if (settings->limits.floor >= settings->limits.cap) {
        return arf_invalid(error, "invalid_option", "cap",
                           "The cap is %g, but must be above the floor, %g.", settings->limits.cap,
                           settings->limits.floor);
    }
    return ARF_OK;
}

static ArfStatus check_axis(const ArfSettings *settings, ArfAxis axis, const char *field,
                            ArfError *error) {
    if (axis.from >= axis.to) {
        return arf_invalid(error, "invalid_option", field,
                           "The grid runs from %g to %g, but `from` must be below `to`.", axis.from,
                           axis.to);
    }
    const double top = isnan(settings->d_max) ? ARF_LAST_BOUND : settings->d_max;
    const bool outside = axis.from < ARF_LOWEST_D || axis.to <= ARF_LOWEST_D || axis.from >= top;
    if (axis.parameter == 0 && outside) {
        return arf_invalid(error, "invalid_option", field,
                           "A grid of d must start at %g or above, and below the upper bound, %g.",
                           ARF_LOWEST_D, top);
    }
    return ARF_OK;
}

static ArfStatus check_grids(const ArfSettings *settings, ArfError *error) {
    ArfAxis profile = settings->profile_axis;
    profile.parameter = 0;
    ArfStatus status = settings->profile ? check_axis(settings, profile, "profile", error) : ARF_OK;
    const ArfAxis axes[] = {settings->surface_x, settings->surface_y};
    const char *const fields[] = {"surface/x", "surface/y"};
    for (int i = 0; settings->surface && status == ARF_OK && i < 2; i++) {
        status = check_axis(settings, axes[i], fields[i], error);
        if (status == ARF_OK && (axes[0].parameter == axes[1].parameter ||
                                 !isnan(arf_parameter(&settings->model, axes[i].parameter)))) {
            return arf_invalid(error, "invalid_option", fields[i],
                               "A surface needs two different parameters, neither of them fixed.");
        }
    }
    return status;
}

static ArfStatus check_lags(const ArfSettings *settings, ArfError *error) {
    const int free_count = arf_free_count(&settings->model);
    if (settings->lags != 0 && settings->lags < free_count) {
        return arf_invalid(error, "invalid_option", "lags",
                           "lags must be from the number of free parameters, %d, to %d.",
                           free_count, ARF_MAX_LAGS);
    }
    return ARF_OK;
}

ArfStatus arf_check_settings(const ArfSettings *settings, ArfError *error) {
    static const char *const fields[ARF_BLOCK_COUNT] = {[ARF_AR] = "fixed",
                                                        [ARF_MA] = "fixed",
                                                        [ARF_SAR] = "fixed",
                                                        [ARF_SMA] = "fixed",
                                                        [ARF_NOISE] = "fixed/noise"};
    ArfStatus status = settings_check_values(&settings->model, fields, error);
    ArfStatus (*const checks[])(const ArfSettings *, ArfError *) = {
        check_range_of_d, check_season, check_method, check_errors,
        check_limits,     check_grids,  check_lags};
    for (size_t i = 0; status == ARF_OK && i < sizeof checks / sizeof *checks; i++) {
        status = checks[i](settings, error);
    }
    return status;
}
