#include "api/options/settle_forecast.h"

#include "core/forecast/predictive.h"

bool options_want_distribution(const Options *options) {
    return options->quantiles.count > 0 || predictive_is_joint(&options->settings);
}

bool options_want_steps(const Options *options) {
    return options_given(options, "horizon") || options_want_distribution(options) ||
           options->include & ARF_INCLUDE_HISTORY;
}

static bool check_horizon(const Options *options, Problem *problem) {
    static const char *const NEED_ONE[] = {"future_regressors", "quantiles", "paths", "threshold",
                                           "damped"};
    const bool forecasts = options->horizon > 0 && options->route != ROUTE_FIT;
    if (!forecasts && options->route == ROUTE_FORECAST) {
        problem_set(problem, 422, "missing_option",
                    "%s needs the option \"horizon\", as in horizon=12.",
                    ROUTE_PATHS[options->route]);
        return problem_in_option(problem, "horizon");
    }
    for (size_t i = 0; !forecasts && i < sizeof NEED_ONE / sizeof *NEED_ONE; i++) {
        if (options_given(options, NEED_ONE[i])) {
            return option_refuse(problem, NEED_ONE[i],
                                 "without a horizon. Add one, or leave it out.");
        }
    }
    return forecasts || !(options->include & (ARF_INCLUDE_HISTORY | ARF_INCLUDE_TOTAL)) ||
           option_refuse(problem, "include",
                         "with history or total, which are parts of a forecast. Give a horizon, on "
                         "/v1/forecast or /v1/batch.");
}

static bool check_holdout(const Options *options, Problem *problem) {
    if (options->route == ROUTE_FIT && options->holdout > 0 &&
        !(options->include & ARF_INCLUDE_ANOMALIES)) {
        return option_refuse(
            problem, "holdout",
            "to /v1/fit without include=anomalies. To score a forecast, use /v1/forecast.");
    }
    if (options_given(options, "origins") && options->holdout == 0) {
        return option_refuse(
            problem, "origins",
            "without a holdout. Add the steps to forecast from each, as in holdout=12.");
    }
    if (options_given(options, "origin_step") && !options_given(options, "origins")) {
        return option_refuse(problem, "origin_step",
                             "without origins. Add their number, as in origins=5.");
    }
    return options->format != FORMAT_CSV || !options_given(options, "origins") ||
           !(options->include & ARF_INCLUDE_HISTORY) ||
           option_refuse(
               problem, "origins",
               "with include=history in CSV, which holds one table. Ask for one at a time, "
               "or for JSON.");
}

bool settle_forecast(Options *options, Problem *problem) {
    ArfForecastSettings *forecast = &options->settings.forecast;
    if (options->route == ROUTE_SIMULATE) {
        return true;
    }
    options->horizon = options->horizon > 0 ? options->horizon : options->holdout;
    options->settings.include = options->include & ~(unsigned)ARF_INCLUDE_OBSERVED;
    forecast->quantile_count = (size_t)options->quantiles.count;
    forecast->quantiles = options->quantiles.values;
    forecast->seed = options->simulation.seed;
    forecast->origin_step = forecast->origin_step > 0 ? forecast->origin_step : options->holdout;
    if (!check_horizon(options, problem) || !check_holdout(options, problem)) {
        return false;
    }
    if (options_given(options, "seed") && !predictive_is_joint(&options->settings)) {
        return option_refuse(problem, "seed",
                             "without paths, a threshold or include=total. Did you mean "
                             "\"bootstrap.seed\"?");
    }
    return !forecast->damped || options->settings.automatic || !options_given(options, "damped") ||
           option_refuse(
               problem, "damped",
               "to a named model, whose trend always goes on. Add auto=true, or leave it out.");
}
