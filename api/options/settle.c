/* An option is refused when it asks for something that the reply would not hold, or names a part
 * that the model does not have. Those that only tune a step (d_min, epsilon, unit_root_check, level
 * and alpha) are accepted even where a fixed d or a given bound leaves that step nothing to do.
 * Whether values agree with each other and with the data is for the core to say. */
#include "api/options/settle.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "api/options/settle_forecast.h"

static bool check_required(const Options *options, Problem *problem) {
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        if (!(option->flags & REQUIRED) || !(option->routes & 1U << options->route)) {
            continue;
        }
        const Option *parent = option_parent(option);
        if (options->given[option - OPTIONS] || (parent && !options->given[parent - OPTIONS])) {
            continue;
        }
        problem_set(problem, 422, "missing_option", "%s needs the option \"%s\", as in %s.",
                    parent ? "A season" : ROUTE_PATHS[options->route], option->name,
                    option->example);
        return problem_in_option(problem, option->name);
    }
    return true;
}

static bool refuse_absent_parameter(Problem *problem, const char *name, const ArfModel *model,
                                    int slot) {
    const ArfBlockId id = arf_slot_block(slot);
    const ArfBlock *block = &ARF_BLOCKS[id];
    char reason[160];
    (void)snprintf(reason, sizeof reason,
                   "with %s = %d: the model has no %s. Set %s to %d or more.", block->order_name,
                   model->orders[id], arf_slot_name(slot), block->order_name,
                   slot - block->first + 1);
    if (block->capacity == 1) {
        (void)snprintf(reason, sizeof reason, "to a model without %s. Set %s=true.",
                       block->order_name, block->order_name);
    }
    return option_refuse(problem, name, reason);
}

/* A period that is fractional or too long for a seasonal model is for the core to refuse. */
static int whole_period(const Options *options) {
    return (int)fmin(options->periods.values[0], ARF_MAX_WHOLE_PERIOD);
}

static bool settle_season(Options *options, Problem *problem) {
    ArfSeason *season = &options->settings.season;
    const Coefficients *harmonics = &options->harmonics;
    if (options_given(options, "season") && options->periods.count == 0) {
        problem_set(problem, 422, "invalid_option",
                    "\"season.period\" is empty. Fill it, or leave it out.");
        return problem_in_option(problem, "season.period");
    }
    if (harmonics->count > 1 && harmonics->count != options->periods.count) {
        problem_set(problem, 422, "invalid_option",
                    "\"season.harmonics\" has %d numbers for %d periods. Give one for all, or one "
                    "for each.",
                    harmonics->count, options->periods.count);
        return problem_in_option(problem, "season.harmonics");
    }
    season->count = (size_t)options->periods.count;
    for (size_t i = 0; i < season->count; i++) {
        season->periods[i] = options->periods.values[i];
        options->input.periods[i] = options->periods.values[i];
        season->harmonics[i] =
            harmonics->count > 0 ? (int)harmonics->values[harmonics->count > 1 ? i : 0] : -1;
    }
    options->settings.model.period = whole_period(options);
    return true;
}

static bool check_fixed(const Options *options, Problem *problem) {
    const ArfModel *model = &options->settings.model;
    for (int slot = 0; slot < ARF_MAX_PARAMETERS; slot++) {
        if (!isnan(model->values[slot]) && arf_slot_number(model, slot) < 0) {
            char name[24];
            (void)snprintf(name, sizeof name, "fixed.%s", arf_slot_name(slot));
            return refuse_absent_parameter(problem, name, model, slot);
        }
    }
    return true;
}

static bool check_fixed_errors(const Options *options, Problem *problem) {
    const ArfErrorModel *errors = &options->settings.errors;
    for (int i = 0; i < ARF_ERROR_PARAMETERS; i++) {
        if (!isnan(errors->values[i]) && !arf_has_error_parameter(errors, i)) {
            char name[24];
            (void)snprintf(name, sizeof name, "fixed.%s", ARF_ERROR_NAMES[i]);
            return option_refuse(problem, name,
                                 i <= ARF_BETA ? "to a constant variance. Set variance=garch."
                                               : "to normal errors. Set distribution=t.");
        }
    }
    return true;
}

static bool check_lambda(const Options *options, Problem *problem) {
    const bool box_cox = options->settings.transform.kind == ARF_BOX_COX;
    if (box_cox && !options_given(options, "lambda")) {
        problem_set(problem, 422, "missing_option",
                    "The transform box_cox needs the option \"lambda\", as in lambda=0.5.");
        return problem_in_option(problem, "lambda");
    }
    return box_cox || !options_given(options, "lambda") ||
           option_refuse(problem, "lambda",
                         "without transform=box_cox. Add that, or leave it out.");
}

/* An axis that names no parameter takes d, or the first AR or MA term if the other axis has d. */
static bool settle_surface(Options *options, Problem *problem) {
    ArfSettings *settings = &options->settings;
    const ArfModel *model = &settings->model;
    int x = arf_slot_number(model, options->surface_x);
    int y = arf_slot_number(model, options->surface_y);
    if (x < 0) {
        return refuse_absent_parameter(problem, "surface.x.parameter", model, options->surface_x);
    }
    if (y < 0) {
        return refuse_absent_parameter(problem, "surface.y.parameter", model, options->surface_y);
    }
    if (arf_parameter_count(model) == 1) {
        return option_refuse(
            problem, "surface",
            "to a model whose only parameter is d. Set p or q, or read the profile.");
    }
    if (!options_given(options, "surface.y.parameter")) {
        y = x == 0;
    } else if (!options_given(options, "surface.x.parameter")) {
        x = y == 0;
    }
    settings->surface_x.parameter = x;
    settings->surface_y.parameter = y;
    return true;
}

/* The sections that a table of forecasts holds as further rows or columns. */
static unsigned in_forecast_table(const Options *options) {
    const bool observed = options->holdout > 0 || options->include & ARF_INCLUDE_HISTORY;
    if (options->route != ROUTE_FORECAST && options->route != ROUTE_BATCH) {
        return 0;
    }
    return ARF_INCLUDE_HISTORY | ARF_INCLUDE_TOTAL | (observed ? ARF_INCLUDE_ANOMALIES : 0);
}

/* CSV holds one table: the route's own or, on /v1/fit, the one other that was asked for. */
static bool settle_showing(Options *options, Problem *problem) {
    const unsigned in_rows = sections_by_row() | ARF_INCLUDE_IMPUTED;
    const unsigned in_batch =
        options->route == ROUTE_BATCH && !options_want_steps(options)
            ? ARF_INCLUDE_IMPULSE_RESPONSE | ARF_INCLUDE_STABILITY | ARF_INCLUDE_ANOMALIES
            : 0;
    const unsigned own_tables =
        options->include & ~(in_rows | in_batch | in_forecast_table(options));
    bool main_shows_bootstrap = options->route != ROUTE_SELECT;
    const struct {
        const char *name;
        bool asked;
        Showing showing;
    } tables[] = {
        {"bootstrap", options->bootstrap, SHOW_MAIN},
        {"include", options->include & in_rows, SHOW_ROWS},
        {"include", own_tables != 0, SHOW_SECTION},
        {"include", __builtin_popcount(own_tables) > 1, SHOW_SECTION},
        {"profile", options->profile_grid, SHOW_PROFILE},
        {"surface", options->settings.surface, SHOW_SURFACE},
    };
    bool taken = false;
    for (size_t i = 0; i < sizeof tables / sizeof tables[0]; i++) {
        if (!tables[i].asked) {
            continue;
        }
        if (tables[i].showing == SHOW_MAIN ? !main_shows_bootstrap : options->route != ROUTE_FIT) {
            return option_refuse(
                problem, tables[i].name,
                "to this route's CSV, which holds only its main table. Leave it out, or "
                "ask for JSON or text.");
        }
        if (taken) {
            return option_refuse(
                problem, tables[i].name,
                "as given, because CSV holds one table: the estimates with their "
                "bootstrap, the values row by row, the diagnostics, the semiparametric "
                "estimates, the spectrum, the impulse response, the test of stability, the "
                "anomalies, the profile or the surface. Ask for one at a "
                "time, or for JSON or text.");
        }
        taken = true;
        options->showing = tables[i].showing;
    }
    return true;
}

static unsigned held_parts(const Options *options) {
    static const struct {
        const char *name;
        unsigned part;
    } PARTS[] = {{"season.d", ARF_HELD_SEASONAL_DIFFERENCE},
                 {"trend", ARF_HELD_TREND},
                 {"transform", ARF_HELD_TRANSFORM},
                 {"variance", ARF_HELD_VARIANCE},
                 {"distribution", ARF_HELD_DISTRIBUTION},
                 {"floor", ARF_HELD_FLOOR},
                 {"weekdays", ARF_HELD_WEEK},
                 {"weekend_harmonics", ARF_HELD_WEEK},
                 {"method", ARF_HELD_METHOD},
                 {"robust", ARF_HELD_ROBUST},
                 {"profile", ARF_HELD_PROFILE},
                 {"shifts", ARF_HELD_SHIFTS},
                 {"outliers", ARF_HELD_OUTLIERS}};
    unsigned held = isnan(options->settings.d_max) ? 0 : ARF_HELD_BOUND;
    for (size_t i = 0; i < sizeof PARTS / sizeof *PARTS; i++) {
        held |= options_given(options, PARTS[i].name) ? PARTS[i].part : 0;
    }
    for (ArfBlockId block = ARF_AR; block < ARF_BLOCK_COUNT; block++) {
        held |= options_given(options, ARF_BLOCKS[block].order_name) ? 1U << block : 0;
    }
    return held;
}

/* "none" keeps an automatic fit from finding any. */
static void settle_rows(InputList *rows) {
    rows->count = rows->count == 1 && strcasecmp(rows->items[0], "none") == 0 ? 0 : rows->count;
}

/* Options that tune one section. */
static bool check_sections(const Options *options, Problem *problem) {
    static const struct {
        const char *name;
        unsigned section;
    } TUNING[] = {{"bandwidth", ARF_INCLUDE_SEMIPARAMETRIC},
                  {"response_steps", ARF_INCLUDE_IMPULSE_RESPONSE},
                  {"stability_at", ARF_INCLUDE_STABILITY},
                  {"difference_window", ARF_INCLUDE_DIFFERENCED},
                  {"anomaly_alpha", ARF_INCLUDE_ANOMALIES}};
    for (size_t i = 0; i < sizeof TUNING / sizeof *TUNING; i++) {
        if (options_given(options, TUNING[i].name) && !(options->include & TUNING[i].section)) {
            char reason[80];
            (void)snprintf(reason, sizeof reason, "without include=%s. Add that, or leave it out.",
                           SECTIONS[__builtin_ctz(TUNING[i].section)].word);
            return option_refuse(problem, TUNING[i].name, reason);
        }
    }
    return true;
}

/* A start is passed over where options that were added to a candidate's have changed the model. The
 * search is then global. */
static bool settle_start(Options *options, Problem *problem) {
    ArfSettings *settings = &options->settings;
    const Coefficients *given = &options->start;
    if (options->search && given->count == 0) {
        return option_refuse(problem, "search",
                             "without start_params. Add those, or leave it out.");
    }
    if (!settings->automatic && given->count == arf_parameter_count(&settings->model)) {
        settings->start = (ArfStart){.count = given->count, .alone = options->search};
        memcpy(settings->start.values, given->values, (size_t)given->count * sizeof(double));
        settings->profile = settings->profile && options_given(options, "profile");
    }
    return true;
}

static bool settle_fit(Options *options, Problem *problem) {
    ArfSettings *settings = &options->settings;
    const ArfAxis *grid = &settings->profile_axis;
    options->profile_grid = !isnan(grid->from) || !isnan(grid->to) || grid->points > 0;
    settings->model.orders[ARF_NOISE] = options->noise;
    settle_rows(&options->shifts);
    settle_rows(&options->outliers);
    settings->held = held_parts(options);
    options->orders.may_lower_p = !options_given(options, "max_p");
    options->orders.may_lower_q = !options_given(options, "max_q");

    if (!options->bootstrap) {
        settings->bootstrap_replicates = 0;
    }
    if (settings->lags > 0 && !ARF_METHODS[settings->method].takes_lags) {
        return option_refuse(problem, "lags", "to this method. Set method=gmd, or leave it out.");
    }

    if (options->profile_grid && !isnan(settings->model.d)) {
        return option_refuse(problem, "profile", "with a fixed d. Leave one of the two out.");
    }
    return settle_start(options, problem) && check_sections(options, problem) &&
           check_fixed(options, problem) && check_fixed_errors(options, problem) &&
           check_lambda(options, problem) &&
           (!settings->surface || settle_surface(options, problem)) &&
           (options->format != FORMAT_CSV || settle_showing(options, problem));
}

static void set_block(ArfModel *model, ArfBlockId block, const Coefficients *given) {
    model->orders[block] = given->count;
    memcpy(model->values + ARF_BLOCKS[block].first, given->values,
           (size_t)given->count * sizeof(double));
}

static bool settle_simulation(Options *options, Problem *problem) {
    ArfSimulation *simulation = &options->simulation;
    set_block(&simulation->model, ARF_AR, &options->ar);
    set_block(&simulation->model, ARF_MA, &options->ma);
    simulation->mean_terms = (size_t)options->mean.count;
    memcpy(simulation->mean, options->mean.values, sizeof simulation->mean);
    set_block(&simulation->model, ARF_SAR, &options->sar);
    set_block(&simulation->model, ARF_SMA, &options->sma);
    simulation->model.orders[ARF_NOISE] = simulation->model.values[ARF_FIRST_NOISE] > 0;
    simulation->model.seasonal_differences = options->settings.model.seasonal_differences;
    simulation->model.period = whole_period(options);
    simulation->period = options->periods.values[0];
    ArfErrorModel *errors = &simulation->errors;
    errors->variance = errors->values[ARF_ALPHA] > 0 ? ARF_GARCH : ARF_CONSTANT_VARIANCE;
    errors->distribution = options_given(options, "df") ? ARF_STUDENT : ARF_NORMAL;
    if (errors->values[ARF_BETA] > 0 && !options_given(options, "garch_alpha")) {
        return option_refuse(
            problem, "garch_beta",
            "without garch_alpha, as the variance then never changes. Add garch_alpha=0.1, say.");
    }
    if (!arf_errors_are_plain(errors) && options_given(options, "shape")) {
        return option_refuse(
            problem, "shape",
            "with df or garch_alpha, whose errors are normal or Student's t. Use df for "
            "heavy tails.");
    }

    const int periods = arf_is_seasonal(&simulation->model);
    if (options->periods.count < periods) {
        problem_set(problem, 422, "missing_option",
                    "Seasonal terms need the option \"season.period\", as in season.period=12.");
        return problem_in_option(problem, "season.period");
    }
    return options->periods.count == periods ||
           option_refuse(problem, "season.period",
                         "as given: a simulation takes one period, with sar, sma or season.d.");
}

bool options_settle(Options *options, Problem *problem) {
    options->input.refuses_gaps = !ARF_METHODS[options->settings.method].exact;
    if (options_given(options, "aggregate")) {
        options->input.aggregate = (InputAggregate)(INPUT_MEAN + options->aggregate);
    }
    if (options->format == FORMAT_NDJSON && options->route != ROUTE_BATCH) {
        return option_refuse(problem, "format",
                             "as ndjson, which only /v1/batch streams. Choose json, text or csv.");
    }
    if (!check_required(options, problem) || !settle_forecast(options, problem) ||
        !settle_season(options, problem)) {
        return false;
    }
    return options->route == ROUTE_SIMULATE ? settle_simulation(options, problem)
                                            : settle_fit(options, problem);
}
