#include "core/inference/surface.h"

#include <math.h>

#include "core/inference/profile.h"
#include "core/math/polynomial.h"
#include "core/math/vector.h"

static const double TOLERANCE = 1e-8;

static void range_of_coefficient(const ArfFit *fit, int number, double range[2]) {
    const bool is_ar = number <= fit->model.p;
    const double limit = is_ar ? binomial(fit->model.p, number) - 1e-3
                               : binomial(fit->model.q, number - fit->model.p);
    const double error = fit->parameters[number].value.std_error;
    const double reach = isnan(error) ? 0.3 : fmin(3.5 * error, 1);
    range[0] = INFINITY;
    range[1] = -INFINITY;
    for (size_t i = 0; i < fit->mode_count; i++) {
        const double value = arf_parameter(&fit->modes[i].model, number);
        range[0] = fmin(range[0], fmin(value, fmax(value - reach, -limit)));
        range[1] = fmax(range[1], fmax(value, fmin(value + reach, limit)));
    }
}

static double *axis_new(const Problem *problem, const ArfFit *fit, ArfAxis axis, size_t *points) {
    double range[2];
    if (axis.parameter == 0) {
        grid_range_of_d(problem, range);
    } else {
        range_of_coefficient(fit, axis.parameter, range);
    }
    grid_override(axis, range);
    *points = arf_axis_points(axis);
    return grid_new(range[0], range[1], *points);
}

ArfStatus surface_report(Problem *problem, ArfFit *fit) {
    const ArfSettings *settings = &problem->settings;
    ArfSurface *surface = &fit->surface;
    surface->x = axis_new(problem, fit, settings->surface_x, &surface->x_points);
    surface->y = axis_new(problem, fit, settings->surface_y, &surface->y_points);
    const size_t cells = surface->x_points * surface->y_points;
    surface->log_likelihood = vector_new(cells);
    if (!surface->x || !surface->y || !surface->log_likelihood) {
        return ARF_NO_MEMORY;
    }
    /* Each cell starts from the one before, so the rows are walked back and forth. */
    Hints hints = {.count = 1, .models = {fit->model}};
    for (size_t cell = 0; cell < cells && problem_status(problem) == ARF_OK; cell++) {
        const size_t row = cell / surface->x_points;
        const size_t step = cell % surface->x_points;
        const size_t column = row % 2 ? surface->x_points - 1 - step : step;
        ArfModel fixed = settings->model;
        arf_set_parameter(&fixed, settings->surface_x.parameter, surface->x[column]);
        arf_set_parameter(&fixed, settings->surface_y.parameter, surface->y[row]);
        ArfModel best;
        const double value = fixed.d > highest_d(problem->d_max)
                                 ? NAN
                                 : problem_constrained(problem, &fixed, &hints, TOLERANCE, &best);
        if (isfinite(value)) {
            hints.models[0] = best;
        }
        surface->log_likelihood[row * surface->x_points + column] = isfinite(value) ? value : NAN;
    }
    return problem_status(problem);
}
