/* At a given model, a coefficient has Student's law. Those laws are mixed over a grid of d,
 * weighted by the restricted likelihood. Along the grid, the other parameters follow their
 * regression on d. */
#include "core/fit/slopes.h"

#include <math.h>
#include <stdlib.h>

#include "core/forecast/predictive.h"
#include "core/math/vector.h"
#include "core/model/move.h"
#include "core/postestimation/coefficients.h"
#include "core/results/automatic.h"

enum { MOST_NODES = 25 };

/* A slope's standard error changes with d as n^d does. If one standard error of d changes it by
 * less than this share, the mixture is within 1% of Wald's interval. */
static const double LEAST_EFFECT = 0.1;
/* The grid's step, in standard errors of d and at most. */
static const double SPACING = 1.25;
static const double WIDEST_STEP = 0.2;
/* The grid ends where the log-likelihood has fallen by this. */
static const double DEPTH = 4;

/* Without a standard error, as at a bound, that of fractional noise serves as the scale. */
static double d_scale(const ArfFit *fit) {
    const double error = fit->parameters[0].value.std_error;
    return isnan(error) ? sqrt(6 / (M_PI * M_PI * (double)fit->n)) : error;
}

bool slopes_depend_on_d(const ArfSeries *series, const ArfSettings *settings, const ArfFit *fit) {
    return (settings->trend > ARF_TREND_CONSTANT || series->regressor_count > 0) &&
           !fit->parameters[0].fixed && d_scale(fit) * log((double)fit->n) > LEAST_EFFECT;
}

static bool is_mixed(const ArfCoefficient *coefficient) {
    const ArfTerm term = coefficient->term;
    return (term.kind == ARF_REGRESSOR || (term.kind == ARF_POWER && term.index > 0)) &&
           !isnan(coefficient->value.estimate);
}

typedef struct {
    const Data *data;
    const ArfSettings *settings;
    const ArfControl *control;
    const ArfFit *fit;
    double tangent[ARF_MAX_PARAMETERS];
    size_t count;
    double values[MOST_NODES], degrees[MOST_NODES];
    ArfEstimate *estimates; /* For each node, one for each of the fit's coefficients. */
} Grid;

static ArfStatus add_node(Grid *grid, double offset) {
    const ArfFit *fit = grid->fit;
    ArfModel model = model_moved(&fit->model, grid->tangent, offset);
    model.d = fit->model.d + offset;
    Process process;
    process_expand(&model, &process);
    Regression regression;
    const ArfStatus status = regression_init(&regression, grid->data, &process, (Ahead){0},
                                             grid->control, &(ArfError){0});
    if (status == ARF_OK) {
        const ResidualVariance variance = residual_variance(&regression);
        ArfEstimate *estimates = grid->estimates + grid->count * fit->mean.count;
        regression.robust = coefficients_are_robust(grid->settings);
        for (size_t i = 0; i < fit->mean.count; i++) {
            if (is_mixed(&fit->mean.coefficients[i])) {
                estimates[i] =
                    coefficient_estimate(&regression, i, variance.sigma2, grid->settings->level);
            }
        }
        grid->degrees[grid->count] = variance.degrees;
        grid->values[grid->count++] = restricted_likelihood(&regression) / fit->variance_ratio;
    }
    regression_free(&regression);
    return status;
}

/* Restricted likelihoods can be compared while the differences wipe out only terms of the trend.
 * Past those, they can only at one number of differences. A slope is lost from two differences up.
 */
static void grid_range(const Grid *grid, double range[2]) {
    const ArfSettings *settings = grid->settings;
    const int differences = grid->fit->mean.differences;
    const int covered = data_trend_terms(grid->data);
    const int most = differences > 0 || covered == 0 ? differences : 1;
    range[0] = differences > covered ? differences - 0.5 : settings->d_min;
    range[1] = most + 0.5;
    /* A candidate's bound only names its trend. */
    if (!grid->fit->automatic) {
        range[1] = fmin(range[1], settings->d_max);
    }
}

static ArfStatus fill_grid(Grid *grid) {
    const ArfFit *fit = grid->fit;
    const double step = fmin(SPACING * d_scale(fit), WIDEST_STEP);
    for (int i = 1; fit->covariance.at[0][0] > 0 && i < arf_parameter_count(&fit->model); i++) {
        grid->tangent[i] = fit->covariance.at[i][0] / fit->covariance.at[0][0];
    }
    double range[2];
    grid_range(grid, range);
    ArfStatus status = add_node(grid, 0);
    double highest = grid->values[0];
    for (int side = 1; status == ARF_OK && side >= -1; side -= 2) {
        for (int i = 1; status == ARF_OK && i <= MOST_NODES / 2; i++) {
            const double d = fit->model.d + side * i * step;
            if (d < range[0] || d >= range[1]) {
                break;
            }
            status = add_node(grid, side * i * step);
            highest = fmax(highest, grid->values[grid->count - 1]);
            if (!(grid->values[grid->count - 1] > highest - DEPTH)) {
                break;
            }
        }
        status = status == ARF_INVALID ? ARF_OK : status;
    }
    for (size_t i = 0; i < grid->count; i++) {
        grid->values[i] = exp(grid->values[i] - highest);
    }
    return status == ARF_INVALID ? ARF_OK : status;
}

/* The priors of an automatic fit are against a d far above 1, and so would find a trend too often
 * in such a series. Its slope therefore claims no more than the weightiest candidate's likelihood
 * does. */
static void widen_automatic(ArfEstimate own, double rising, ArfAuto *automatic) {
    automatic->slope.lower = fmin(automatic->slope.lower, automatic->slope_stretch * own.lower);
    automatic->slope.upper = fmax(automatic->slope.upper, automatic->slope_stretch * own.upper);
    if (fabs(rising - 0.5) < fabs(automatic->probability_rising - 0.5)) {
        automatic->probability_rising = rising;
    }
}

static bool mix(const Grid *grid, size_t index, ArfEstimate *value) {
    ArfAuto *automatic = grid->fit->automatic;
    Predictive mixture;
    const bool started = predictive_init(&mixture, MOST_NODES, 1, (ArfLimits){NAN, NAN});
    for (size_t i = 0; started && i < grid->count; i++) {
        const ArfEstimate node = grid->estimates[i * grid->fit->mean.count + index];
        if (grid->values[i] > 0) {
            predictive_add_student(&mixture, grid->values[i], node.estimate, node.std_error,
                                   grid->degrees[i]);
        }
    }
    if (mixture.count > 0) {
        const ArfEstimate mixed = predictive_summary(&mixture, grid->settings->level);
        value->lower = fmin(mixed.lower, value->estimate);
        value->upper = fmax(mixed.upper, value->estimate);
        if (automatic && automatic->has_trend && grid->settings->trend == ARF_TREND_LINEAR &&
            index == 1) {
            widen_automatic(*value, 1 - predictive_probability(&mixture, 0, 0), automatic);
        }
    }
    predictive_free(&mixture);
    return started;
}

ArfStatus slopes_allow_for_d(const Data *data, const ArfSettings *settings,
                             const ArfControl *control, ArfFit *fit) {
    Grid grid = {data, settings, control, fit,
                 .estimates = calloc(MOST_NODES * fit->mean.count, sizeof(ArfEstimate))};
    ArfStatus status = grid.estimates ? fill_grid(&grid) : ARF_NO_MEMORY;
    for (size_t i = 0; status == ARF_OK && i < fit->mean.count; i++) {
        ArfCoefficient *coefficient = &fit->mean.coefficients[i];
        if (is_mixed(coefficient) && !mix(&grid, i, &coefficient->value)) {
            status = ARF_NO_MEMORY;
        }
    }
    free(grid.estimates);
    return status;
}
