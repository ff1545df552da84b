/* At a given model, a coefficient has Student's law. Those laws are mixed over a grid of d,
 * weighted by the restricted likelihood. The grid runs out from a mode, and along it the other
 * parameters follow their regression on d.
 *
 * With an AR term, the likelihood's highest mode is often the alias with d - 1 and a root near 1,
 * at which a slope looks very sure. So such a model is fitted again by the restricted likelihood,
 * which favours the alias less, and the interval spans those of all its modes. */
#include "core/fit/slopes.h"

#include <math.h>
#include <stdlib.h>

#include "core/fit/single.h"
#include "core/forecast/predictive.h"
#include "core/math/vector.h"
#include "core/model/move.h"
#include "core/postestimation/coefficients.h"
#include "core/results/automatic.h"

enum { MOST_MODES = 3, NODES_BY_SIDE = 12, MOST_NODES = 2 * NODES_BY_SIDE + 1 };

/* A slope's standard error changes with d as n^d does. If one standard error of d changes it by
 * less than this share, the mixture is within 1% of Wald's interval. */
static const double LEAST_EFFECT = 0.1;
/* The grid's step, in standard errors of d and at most. */
static const double SPACING = 1.25;
static const double WIDEST_STEP = 0.2;
/* The grid ends where the log-likelihood has fallen by this. */
static const double DEPTH = 4;
/* AR terms that sum to more than this may stand for a difference, however sure d looks. */
static const double MAYBE_ALIAS = 0.8;

/* Without a standard error, as at a bound, that of fractional noise serves as the scale. */
static double d_scale(const ArfFit *fit) {
    const double error = fit->parameters[0].value.std_error;
    return isnan(error) ? sqrt(6 / (M_PI * M_PI * (double)fit->n)) : error;
}

static bool has_free_ar(const ArfSettings *settings) {
    return isnan(
        vector_sum(settings->model.values + ARF_FIRST_AR, (size_t)settings->model.orders[ARF_AR]));
}

bool slopes_depend_on_d(const ArfSeries *series, const ArfSettings *settings, const ArfFit *fit) {
    const double ar =
        vector_sum(fit->model.values + ARF_FIRST_AR, (size_t)fit->model.orders[ARF_AR]);
    return (settings->trend > ARF_TREND_CONSTANT || series->regressor_count > 0) &&
           !fit->parameters[0].fixed &&
           (d_scale(fit) * log((double)fit->n) > LEAST_EFFECT ||
            (has_free_ar(settings) && ar > MAYBE_ALIAS));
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
    ArfFit *fit;
    double range[2]; /* Of d. */
    size_t modes;    /* Those that have given intervals. */
    /* The present mode's nodes. */
    size_t count;
    double values[MOST_NODES], degrees[MOST_NODES];
    double highest;         /* Of the values. */
    ArfEstimate *estimates; /* For each node, one for each of the fit's coefficients. */
} Grid;

/* Restricted likelihoods can be compared while the differences wipe out only terms of the trend.
 * Past those, they can only at one number of differences. A slope is lost from two differences up.
 */
static void set_range(Grid *grid) {
    double *range = grid->range;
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

static ArfStatus add_node(Grid *grid, const ArfModel *mode, const double *tangent, double offset) {
    const ArfFit *fit = grid->fit;
    ArfModel model = model_moved(mode, tangent, offset);
    model.d = mode->d + offset;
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
        grid->values[grid->count] = restricted_likelihood(&regression) / fit->variance_ratio;
        grid->highest = fmax(grid->highest, grid->values[grid->count++]);
    }
    regression_free(&regression);
    return status;
}

/* A model that is numerically singular ends the grid on its side. */
static ArfStatus fill_grid(Grid *grid, const ArfModel *mode, const Matrix *covariance) {
    const double variance = covariance->at[0][0];
    const double step =
        fmin(SPACING * (variance > 0 ? sqrt(variance) : d_scale(grid->fit)), WIDEST_STEP);
    double tangent[ARF_MAX_PARAMETERS] = {0};
    for (int i = 1; variance > 0 && i < arf_parameter_count(mode); i++) {
        tangent[i] = covariance->at[i][0] / variance;
    }
    grid->count = 0;
    grid->highest = -INFINITY;
    ArfStatus status = add_node(grid, mode, tangent, 0);
    for (int side = 1; status == ARF_OK && side >= -1; side -= 2) {
        for (int i = 1; status == ARF_OK && i <= NODES_BY_SIDE; i++) {
            const double d = mode->d + side * i * step;
            if (d < grid->range[0] || d >= grid->range[1]) {
                break;
            }
            status = add_node(grid, mode, tangent, side * i * step);
            if (!(grid->values[grid->count - 1] > grid->highest - DEPTH)) {
                break;
            }
        }
        status = status == ARF_INVALID ? ARF_OK : status;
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

/* Widens a coefficient's interval to hold the grid's. The first grid replaces it. */
static bool mix(const Grid *grid, size_t index) {
    ArfEstimate *value = &grid->fit->mean.coefficients[index].value;
    ArfAuto *automatic = grid->fit->automatic;
    Predictive mixture;
    const bool started = predictive_init(&mixture, MOST_NODES, 1, (ArfLimits){NAN, NAN});
    for (size_t i = 0; started && i < grid->count; i++) {
        const ArfEstimate node = grid->estimates[i * grid->fit->mean.count + index];
        const double weight = exp(grid->values[i] - grid->highest);
        if (weight > 0) {
            predictive_add_student(&mixture, weight, node.estimate, node.std_error,
                                   grid->degrees[i]);
        }
    }
    if (mixture.count > 0) {
        const ArfEstimate mixed = predictive_summary(&mixture, grid->settings->level);
        value->lower = fmin(mixed.lower, grid->modes > 0 ? value->lower : value->estimate);
        value->upper = fmax(mixed.upper, grid->modes > 0 ? value->upper : value->estimate);
        if (automatic && automatic->has_trend && grid->settings->trend == ARF_TREND_LINEAR &&
            index == 1) {
            widen_automatic(*value, 1 - predictive_probability(&mixture, 0, 0), automatic);
        }
    }
    predictive_free(&mixture);
    return started;
}

static ArfStatus add_mode(Grid *grid, const ArfModel *mode, const Matrix *covariance) {
    ArfStatus status = fill_grid(grid, mode, covariance);

    for (size_t i = 0; status == ARF_OK && i < grid->fit->mean.count; i++) {
        if (is_mixed(&grid->fit->mean.coefficients[i]) && !mix(grid, i)) {
            status = ARF_NO_MEMORY;
        }
    }
    grid->modes += grid->count > 0;
    return status;
}

/* A mode on a bound stands for a model of lower order, and is passed over. */
static ArfStatus add_restricted_modes(Grid *grid, const ArfSeries *series) {
    ArfSettings settings = *grid->settings;
    settings.method = ARF_REML;
    settings.errors = arf_default_settings().errors;
    settings.d_min = grid->range[0];
    settings.d_max = grid->range[1];
    Estimation estimation;
    BoundChoice choice;
    ArfStatus status =
        single_solve(&estimation, &choice, series, &settings, grid->control, &(ArfError){0});
    const int modes = status == ARF_OK ? estimation_contenders(&estimation) : 0;
    for (int i = 0; status == ARF_OK && i < modes && grid->modes < MOST_MODES; i++) {
        const ArfModel model = estimation_model(&estimation, i);
        Matrix covariance;
        if (search_covariance(estimation.search, &estimation.reparam, &estimation.modes->at[i],
                              &covariance) &&
            covariance.at[ARF_FIRST_AR][ARF_FIRST_AR] > 0) {
            status = add_mode(grid, &model, &covariance);
        }
    }

    estimation_free(&estimation);
    return status == ARF_INVALID ? ARF_OK : status;
}

ArfStatus slopes_allow_for_d(const ArfSeries *series, const Data *data, const ArfSettings *settings,
                             const ArfControl *control, ArfFit *fit) {
    Grid grid = {data, settings, control, fit,
                 .estimates = calloc(MOST_NODES * fit->mean.count, sizeof(ArfEstimate))};
    if (!grid.estimates) {
        return ARF_NO_MEMORY;
    }
    set_range(&grid);
    ArfStatus status = has_free_ar(settings) ? add_restricted_modes(&grid, series) : ARF_OK;
    if (status == ARF_OK && grid.modes == 0) {
        status = add_mode(&grid, &fit->model, &fit->covariance);
    }
    free(grid.estimates);
    return status;
}
