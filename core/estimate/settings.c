#include "core/estimate/settings.h"

#include <math.h>

#include "core/estimate/space.h"
#include "core/likelihood/objective.h"

/* The bound search compares the profile at two points this far inside the range. */
static const double LEAST_RANGE = 0.02;

ArfStatus settings_check_polynomials(const ArfModel *model, const char *const fields[2],
                                     ArfError *error) {
    if (model->p < 0 || model->p > ARF_MAX_ORDER || model->q < 0 || model->q > ARF_MAX_ORDER) {
        return arf_invalid(error, "invalid_option", "p", "p and q must be from 0 to %d.",
                           ARF_MAX_ORDER);
    }
    Space space;
    switch (space_init(&space, model, 0, 0, 1)) {
    case SIDE_AR:
        return arf_invalid(error, "non_stationary_ar", fields[0],
                           "The AR values are not stationary: their polynomial has a root on or "
                           "inside the unit circle. With p = 1, ar1 must lie strictly between -1 "
                           "and 1. For a unit root, raise d by 1 instead.");
    case SIDE_MA:
        return arf_invalid(error, "non_invertible_ma", fields[1],
                           "The MA values are not invertible: their polynomial has a root inside "
                           "the unit circle. With q = 1, ma1 must be from -1 to 1; 1 / ma1 gives "
                           "the same autocorrelations.");
    default:
        return ARF_OK;
    }
}

static ArfStatus check_range_of_d(const ArfSettings *settings, ArfError *error) {
    const double top = isnan(settings->d_max) ? ARF_LAST_BOUND : settings->d_max;
    const double d = settings->model.d;
    if (top < ARF_FIRST_BOUND || top > ARF_LAST_BOUND) {
        return arf_invalid(error, "invalid_option", "d_max", "d_max must be from %g to %g.",
                           ARF_FIRST_BOUND, ARF_LAST_BOUND);
    }
    if (!(settings->d_min >= ARF_LOWEST_D && settings->d_min < top - LEAST_RANGE)) {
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

static ArfStatus check_season(const ArfSettings *settings, ArfError *error) {
    const double period = settings->season_period;
    if (period != 0 && !(period >= 2)) {
        return arf_invalid(error, "invalid_option", "season/period",
                           "The seasonal period is %g, but must be at least 2.", period);
    }
    const double most = fmin(floor(period / 2), ARF_MAX_HARMONICS);
    if (settings->season_harmonics < 0 || settings->season_harmonics > most) {
        return arf_invalid(error, "invalid_option", "season/harmonics",
                           "A period of %g allows at most %g harmonics, not %d.", period, most,
                           settings->season_harmonics);
    }
    return ARF_OK;
}

static ArfStatus check_axis(const ArfSettings *settings, ArfAxis axis, int most, const char *field,
                            ArfError *error) {
    if (axis.points < 0 || axis.points == 1 || axis.points > most) {
        return arf_invalid(error, "invalid_option", field, "A grid needs from 2 to %d points.",
                           most);
    }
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
    if (axis.parameter < 0 || axis.parameter >= arf_parameter_count(&settings->model)) {
        return arf_invalid(error, "invalid_option", field, "The model has no such parameter.");
    }
    return ARF_OK;
}

static ArfStatus check_grids(const ArfSettings *settings, ArfError *error) {
    ArfAxis profile = settings->profile_axis;
    profile.parameter = 0;
    ArfStatus status = settings->profile
                           ? check_axis(settings, profile, ARF_MAX_PROFILE_POINTS, "profile", error)
                           : ARF_OK;
    const ArfAxis axes[] = {settings->surface_x, settings->surface_y};
    const char *const fields[] = {"surface/x", "surface/y"};
    for (int i = 0; settings->surface && status == ARF_OK && i < 2; i++) {
        status = check_axis(settings, axes[i], ARF_MAX_SURFACE_POINTS, fields[i], error);
        if (status == ARF_OK && (axes[0].parameter == axes[1].parameter ||
                                 !isnan(arf_parameter(&settings->model, axes[i].parameter)))) {
            return arf_invalid(error, "invalid_option", fields[i],
                               "A surface needs two different parameters, neither of them fixed.");
        }
    }
    return status;
}

static ArfStatus check_numbers(const ArfSettings *settings, ArfError *error) {
    const int replicates = settings->bootstrap_replicates;
    if (!(settings->level > 0 && settings->level < 1)) {
        return arf_invalid(error, "invalid_option", "level", "level must be between 0 and 1.");
    }
    if (!(settings->alpha > 0 && settings->alpha < 1)) {
        return arf_invalid(error, "invalid_option", "alpha", "alpha must be between 0 and 1.");
    }
    if (settings->epsilon <= 0 || settings->epsilon > 0.5) {
        return arf_invalid(error, "invalid_option", "epsilon",
                           "epsilon must be above 0 and at most 0.5.");
    }
    if (replicates != 0 && (replicates < ARF_MIN_REPLICATES || replicates > ARF_MAX_REPLICATES)) {
        return arf_invalid(error, "invalid_option", "bootstrap/replicates",
                           "A bootstrap needs from %d to %d replicates.", ARF_MIN_REPLICATES,
                           ARF_MAX_REPLICATES);
    }
    const int free_count = arf_free_count(&settings->model);
    if (settings->lags != 0 && (settings->lags < free_count || settings->lags > ARF_MAX_LAGS)) {
        return arf_invalid(error, "invalid_option", "lags",
                           "lags must be from the number of free parameters, %d, to %d.",
                           free_count, ARF_MAX_LAGS);
    }
    return ARF_OK;
}

ArfStatus arf_check_settings(const ArfSettings *settings, ArfError *error) {
    static const char *const fields[] = {"fixed", "fixed"};
    ArfStatus status = settings_check_polynomials(&settings->model, fields, error);
    ArfStatus (*const checks[])(const ArfSettings *, ArfError *) = {check_range_of_d, check_season,
                                                                    check_grids, check_numbers};
    for (size_t i = 0; status == ARF_OK && i < sizeof checks / sizeof *checks; i++) {
        status = checks[i](settings, error);
    }
    return status;
}
