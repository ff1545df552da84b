#include "core/inference/surface.h"

#include <math.h>

#include "core/inference/profile.h"
#include "core/math/polynomial.h"
#include "core/math/vector.h"

static const double TOLERANCE = 1e-8;

static void range_of_coefficient(const ArfFit *fit, int number, double range[2]) {
    const int slot = arf_parameter_slot(&fit->model, number);
    const ArfBlockId block = arf_slot_block(slot);
    const double limit = binomial(fit->model.orders[block], slot - ARF_BLOCKS[block].first + 1) -
                         (ARF_BLOCKS[block].kind == ARF_AUTOREGRESSIVE ? 1e-3 : 0);
    const bool ratio = ARF_BLOCKS[block].kind == ARF_VARIANCE_RATIO;
    const double error = fit->parameters[number].value.std_error;
    const double reach = isnan(error) ? 0.3 : fmin(3.5 * error, ratio ? INFINITY : 1);
    range[0] = INFINITY;
    range[1] = -INFINITY;
    for (size_t i = 0; i < fit->mode_count; i++) {
        const double value = arf_parameter(&fit->modes[i].model, number);
        range[0] = fmin(range[0], fmin(value, fmax(value - reach, ratio ? 0 : -limit)));
        range[1] = fmax(range[1], fmax(value, fmin(value + reach, ratio ? INFINITY : limit)));
    }
}

static double *axis_new(const Estimation *estimation, const ArfFit *fit, ArfAxis axis,
                        size_t *points) {
    double range[2];
    if (axis.parameter == 0) {
        grid_range_of_d(estimation, range);
    } else {
        range_of_coefficient(fit, axis.parameter, range);
    }
    grid_override(axis, range);
    *points = arf_axis_points(axis);
    return grid_new(range[0], range[1], *points);
}

ArfStatus surface_report(Estimation *estimation, ArfFit *fit) {
    const ArfSettings *settings = &estimation->settings;
    ArfSurface *surface = &fit->surface;
    surface->x = axis_new(estimation, fit, settings->surface_x, &surface->x_points);
    surface->y = axis_new(estimation, fit, settings->surface_y, &surface->y_points);
    const size_t cells = surface->x_points * surface->y_points;
    surface->log_likelihood = vector_new(cells);
    if (!surface->x || !surface->y || !surface->log_likelihood) {
        return ARF_NO_MEMORY;
    }
    /* Each cell starts from the one before, so the rows are walked back and forth. */
    WarmStarts warm = {.count = 1, .models = {fit->model}};
    for (size_t cell = 0; cell < cells && estimation_status(estimation) == ARF_OK; cell++) {
        const size_t row = cell / surface->x_points;
        const size_t step = cell % surface->x_points;
        const size_t column = row % 2 ? surface->x_points - 1 - step : step;
        ArfModel fixed = settings->model;
        arf_set_parameter(&fixed, settings->surface_x.parameter, surface->x[column]);
        arf_set_parameter(&fixed, settings->surface_y.parameter, surface->y[row]);
        ArfModel best;
        const double value =
            fixed.d > highest_d(estimation->d_max)
                ? NAN
                : estimation_constrained(estimation, &fixed, &warm, TOLERANCE, false, &best);
        if (isfinite(value)) {
            warm.models[0] = best;
        }
        surface->log_likelihood[row * surface->x_points + column] = isfinite(value) ? value : NAN;
    }
    return estimation_status(estimation);
}
