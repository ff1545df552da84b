#include "api/options/table.h"

#include "api/options/likeness.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const char *const TREND_WORDS[] = {"none", "constant", "linear", "quadratic", NULL};

const char *const CRITERION_WORDS[] = {"bic", "aic", NULL};
/* From the tables that define them, by options_initialize. */
static const char *method_words[ARF_METHOD_COUNT + 1];
static const char *transform_words[ARF_TRANSFORM_COUNT + 1];
static const char *include_words[SECTION_COUNT + 1];
static const char *parameter_words[ARF_MAX_PARAMETERS + 1];

static const char *const FORMAT_WORDS[] = {"json", "text", "csv", "ndjson", NULL};
static const char *const DECIMAL_WORDS[] = {"auto", "point", "comma", NULL};
static const char *const DATE_ORDER_WORDS[] = {"auto", "dmy", "mdy", "ymd", NULL};
static const char *const HEADER_WORDS[] = {"auto", "true", "false", NULL};
static const char *const DELIMITER_WORDS[] = {"auto",  "comma", "semicolon", "tab",
                                              "space", "pipe",  "none",      NULL};
static const char *const AGGREGATE_WORDS[] = {"mean", "sum", "count", "first",
                                              "last", "min", "max",   NULL};
static const char *const SEARCH_WORDS[] = {"global", "local", NULL};
static const char *const GRID_WORDS[] = {"auto", "calendar", "rows", NULL};

enum {
    ON_ONE_SERIES = ON_FITTING & ~ON_MANY_SERIES,
    ON_GIVEN_ORDER = ON_FITTING & ~ON_SELECT,
    ON_FULL_FIT = ON_FITTING & ~ON_ROLLING,
    ON_SURFACE = ON_FULL_FIT & ~ON_SELECT,
    ON_AHEAD = ON_FORECAST | ON_BATCH,
    ON_BOOTSTRAP = ON_FULL_FIT & ~ON_POOL
};

#define AT(field) .offset = offsetof(Options, field)
#define RANGE(low, high) .min = (low), .max = (high)
#define ANY RANGE(-INFINITY, INFINITY)
#define PROBABILITY RANGE(0, 1), .flags = ABOVE_MIN | BELOW_MAX
#define LIMITED(low, high) RANGE(low, high), .flags = MAX_IS_LIMIT
#define NEEDED(high, text) RANGE(1, high), .flags = MAX_IS_LIMIT | REQUIRED, .example = (text)
#define DF_RANGE RANGE(2, 1e6), .flags = ABOVE_MIN
#define MOST_LAMBDA 5
#define D_RANGE RANGE(ARF_LOWEST_D, ARF_LAST_BOUND)

/* clang-format off */
#define AXIS(a) \
    {"surface." #a, ON_SURFACE, TAKES_OPTIONS, .example = "surface." #a ".parameter=d"}, \
    {"surface." #a ".parameter", ON_SURFACE, TAKES_WORD, AT(surface_##a), .words = parameter_words}, \
    {"surface." #a ".from", ON_SURFACE, TAKES_NUMBER, AT(settings.surface_##a.from), ANY}, \
    {"surface." #a ".to", ON_SURFACE, TAKES_NUMBER, AT(settings.surface_##a.to), ANY}, \
    {"surface." #a ".points", ON_SURFACE, TAKES_INT, AT(settings.surface_##a.points), \
     LIMITED(2, ARF_MAX_SURFACE_POINTS)}
/* clang-format on */

/* options_initialize adds a row fixed.NAME for each parameter after d. */
static const Option ROWS[] = {
    {"format", ON_ALL, TAKES_WORD, AT(format), .words = FORMAT_WORDS},

    /* The data. */
    {"series", ON_FITTING, .takes = TAKES_DATA},
    {"regressors", ON_FITTING, .takes = TAKES_DATA},
    {"column", ON_ONE_SERIES, TAKES_NAME, AT(input.column)},
    {"columns", ON_MANY_SERIES, TAKES_NAMES, AT(input.columns)},
    {"regressor_columns", ON_FITTING, TAKES_NAMES, AT(input.regressor_columns)},
    {"time_column", ON_FITTING, TAKES_NAME, AT(input.time_column)},
    {"where", ON_FITTING, TAKES_WHERE, AT(input.where), .example = "where.country=France"},
    {"by", ON_FITTING, TAKES_NAMES, AT(input.by)},
    {"path", ON_FITTING, TAKES_NAME, AT(input.path)},
    {"sheet", ON_FITTING, TAKES_NAME, AT(input.sheet)},
    {"missing", ON_FITTING, TAKES_NAMES, AT(input.missing)},
    {"decimal", ON_FITTING, TAKES_WORD, AT(input.decimal), .words = DECIMAL_WORDS},
    {"date_order", ON_FITTING, TAKES_WORD, AT(input.date_order), .words = DATE_ORDER_WORDS},
    {"delimiter", ON_FITTING, TAKES_WORD, AT(input.delimiter), .words = DELIMITER_WORDS},
    {"header", ON_FITTING, TAKES_WORD, AT(input.header), .words = HEADER_WORDS},
    {"skip_lines", ON_FITTING, TAKES_SIZE, AT(input.skip_lines), RANGE(0, ARF_MAX_VALUES)},
    {"resample", ON_FITTING, TAKES_NAME, AT(input.resample), .flags = COMMON_WORD},
    {"aggregate", ON_FITTING, TAKES_WORD, AT(aggregate), .flags = COMMON_WORD,
     .words = AGGREGATE_WORDS},
    {"from", ON_FITTING, TAKES_NAME, AT(input.from), .flags = COMMON_WORD},
    {"to", ON_FITTING, TAKES_NAME, AT(input.to), .flags = COMMON_WORD},
    {"grid", ON_FITTING, TAKES_WORD, AT(input.grid), .flags = COMMON_WORD, .words = GRID_WORDS},
    {"events", ON_FITTING, TAKES_GROUPS, AT(input.events), .flags = COMMON_WORD,
     .example = "events.holiday=2024-12-25"},

    /* The model. */
    {"auto", ON_FIT | ON_AHEAD | ON_ROLLING, TAKES_BOOL, AT(settings.automatic)},
    {"p", ON_GIVEN_ORDER, TAKES_INT, AT(settings.model.orders[ARF_AR]), RANGE(0, ARF_MAX_ORDER)},
    {"q", ON_GIVEN_ORDER, TAKES_INT, AT(settings.model.orders[ARF_MA]), RANGE(0, ARF_MAX_ORDER)},
    {"trend", ON_FITTING, TAKES_WORD, AT(settings.trend), .words = TREND_WORDS},
    {"season", ON_ALL, TAKES_OPTIONS, .example = "season.period=12"},
    {"season.period", ON_ALL, TAKES_NUMBERS, AT(periods), RANGE(2, INFINITY), .flags = REQUIRED,
     .most = ARF_MAX_PERIODS, .example = "season.period=12"},
    {"season.harmonics", ON_FITTING, TAKES_NUMBERS, AT(harmonics), RANGE(0, ARF_MAX_HARMONICS),
     .flags = MAX_IS_LIMIT | WHOLE, .most = ARF_MAX_PERIODS},
    {"season.p", ON_FITTING, TAKES_INT, AT(settings.model.orders[ARF_SAR]),
     RANGE(0, ARF_MAX_SEASONAL_ORDER)},
    {"season.d", ON_ALL, TAKES_INT, AT(settings.model.seasonal_differences), RANGE(0, 1)},
    {"season.q", ON_FITTING, TAKES_INT, AT(settings.model.orders[ARF_SMA]),
     RANGE(0, ARF_MAX_SEASONAL_ORDER)},
    {"weekdays", ON_FITTING, TAKES_BOOL, AT(settings.season.weekdays)},
    {"weekend_harmonics", ON_FITTING, TAKES_INT, AT(settings.season.weekend_harmonics),
     LIMITED(0, ARF_MAX_WEEKEND_HARMONICS)},
    {"noise", ON_FITTING, TAKES_BOOL, AT(noise)},
    {"noise", ON_SIMULATE, TAKES_NUMBER, AT(simulation.model.values[ARF_FIRST_NOISE]),
     RANGE(0, ARF_MAX_NOISE)},
    {"shifts", ON_FITTING, TAKES_NAMES, AT(shifts)},
    {"outliers", ON_FITTING, TAKES_NAMES, AT(outliers)},
    {"transform", ON_FITTING, TAKES_WORD, AT(settings.transform.kind), .words = transform_words},
    {"lambda", ON_FITTING, TAKES_NUMBER, AT(settings.transform.lambda),
     RANGE(-MOST_LAMBDA, MOST_LAMBDA)},
    {"variance", ON_FITTING, TAKES_WORD, AT(settings.errors.variance), .words = ARF_VARIANCE_WORDS},
    {"distribution", ON_FITTING, TAKES_WORD, AT(settings.errors.distribution),
     .words = ARF_DISTRIBUTION_WORDS},
    {"floor", ON_FITTING, TAKES_LIMIT, AT(settings.limits.floor), ANY},
    {"cap", ON_FITTING, TAKES_LIMIT, AT(settings.limits.cap), ANY},
    {"fixed", ON_FITTING, TAKES_OPTIONS, .example = "fixed.d=1"},
    {"fixed.d", ON_FITTING, TAKES_NUMBER, AT(settings.model.d), D_RANGE, .flags = BELOW_MAX},

    {"fixed.garch_omega", ON_FITTING, TAKES_NUMBER, AT(settings.errors.values[ARF_OMEGA]),
     RANGE(0, INFINITY), .flags = ABOVE_MIN},
    {"fixed.garch_alpha", ON_FITTING, TAKES_NUMBER, AT(settings.errors.values[ARF_ALPHA]),
     RANGE(0, 1)},
    {"fixed.garch_beta", ON_FITTING, TAKES_NUMBER, AT(settings.errors.values[ARF_BETA]),
     RANGE(0, 1)},
    {"fixed.df", ON_FITTING, TAKES_NUMBER, AT(settings.errors.values[ARF_DF]), DF_RANGE},
    {"fixed.centre", ON_FITTING, TAKES_NUMBER, AT(settings.errors.values[ARF_CENTRE]),
     RANGE(-100, 100)},

    /* The search. */
    {"method", ON_FITTING, TAKES_WORD, AT(settings.method), .words = method_words},
    {"lags", ON_FITTING, TAKES_INT, AT(settings.lags), LIMITED(1, ARF_MAX_LAGS)},
    {"d_max", ON_FITTING, TAKES_BOUND, AT(settings.d_max), RANGE(ARF_FIRST_BOUND, ARF_LAST_BOUND)},
    {"d_min", ON_FITTING, TAKES_NUMBER, AT(settings.d_min), D_RANGE, .flags = BELOW_MAX},
    {"epsilon", ON_FITTING, TAKES_NUMBER, AT(settings.epsilon), RANGE(0, 0.5), .flags = ABOVE_MIN},
    {"start_params", ON_GIVEN_ORDER, TAKES_NUMBERS, AT(start), ANY, .most = ARF_MAX_PARAMETERS},
    {"search", ON_GIVEN_ORDER, TAKES_WORD, AT(search), .flags = COMMON_WORD, .words = SEARCH_WORDS},
    {"unit_root_check", ON_FITTING, TAKES_BOOL, AT(settings.unit_root_check)},

    /* What a fit reports. */
    {"level", ON_FITTING, TAKES_NUMBER, AT(settings.level), PROBABILITY},
    {"alpha", ON_FULL_FIT, TAKES_NUMBER, AT(settings.alpha), PROBABILITY},
    {"checks", ON_FITTING, TAKES_BOOL, AT(settings.checks)},
    {"robust", ON_FITTING, TAKES_BOOL, AT(settings.robust)},
    {"profile", ON_FULL_FIT, TAKES_SWITCH, AT(settings.profile), .example = "profile.points=101"},
    {"profile.from", ON_FULL_FIT, TAKES_NUMBER, AT(settings.profile_axis.from), D_RANGE},
    {"profile.to", ON_FULL_FIT, TAKES_NUMBER, AT(settings.profile_axis.to), D_RANGE},
    {"profile.points", ON_FULL_FIT, TAKES_INT, AT(settings.profile_axis.points),
     LIMITED(2, ARF_MAX_PROFILE_POINTS)},
    {"surface", ON_SURFACE, TAKES_SWITCH, AT(settings.surface),
     .example = "surface.y.parameter=ar1"},
    AXIS(x),
    AXIS(y),
    {"bootstrap", ON_BOOTSTRAP, TAKES_SWITCH, AT(bootstrap), .example = "bootstrap.replicates=999"},
    {"bootstrap.replicates", ON_BOOTSTRAP, TAKES_INT, AT(settings.bootstrap_replicates),
     LIMITED(ARF_MIN_REPLICATES, ARF_MAX_REPLICATES)},
    {"bootstrap.seed", ON_BOOTSTRAP, TAKES_SEED, AT(settings.bootstrap_seed), RANGE(0, MAX_SEED)},
    {"include", ON_FULL_FIT, TAKES_WORDS, AT(include), .words = include_words},
    {"bandwidth", ON_FULL_FIT, TAKES_SIZE, AT(settings.bandwidth),
     RANGE(ARF_MIN_BANDWIDTH, ARF_MAX_VALUES)},
    {"response_steps", ON_FULL_FIT, TAKES_SIZE, AT(settings.response_steps),
     LIMITED(1, ARF_MAX_HORIZON)},
    {"stability_at", ON_FULL_FIT, TAKES_NAME, AT(stability_at)},
    {"difference_window", ON_FULL_FIT, TAKES_SIZE, AT(settings.difference_window),
     RANGE(1, ARF_MAX_VALUES)},
    {"anomaly_alpha", ON_FULL_FIT, TAKES_NUMBER, AT(settings.anomaly_alpha), PROBABILITY},

    /* Each route's own. */
    {"groups", ON_POOL, TAKES_GROUPS, AT(groups), .example = "groups.control=a,b"},
    {"window", ON_ROLLING, TAKES_SIZE, AT(windowing.window), NEEDED(ARF_MAX_VALUES, "window=250")},
    {"step", ON_ROLLING, TAKES_SIZE, AT(windowing.step), RANGE(1, ARF_MAX_VALUES)},
    {"max_p", ON_SELECT, TAKES_INT, AT(orders.max_p), RANGE(0, ARF_MAX_ORDER)},
    {"max_q", ON_SELECT, TAKES_INT, AT(orders.max_q), RANGE(0, ARF_MAX_ORDER)},
    {"criterion", ON_SELECT, TAKES_WORD, AT(orders.criterion), .words = CRITERION_WORDS},
    {"horizon", ON_AHEAD, TAKES_SIZE, AT(horizon), LIMITED(1, ARF_MAX_HORIZON)},
    {"holdout", ON_AHEAD | ON_FIT, TAKES_SIZE, AT(holdout), LIMITED(1, ARF_MAX_HORIZON)},
    {"origins", ON_AHEAD, TAKES_SIZE, AT(settings.forecast.origins), RANGE(1, ARF_MAX_ORIGINS),
     .flags = MAX_IS_LIMIT | COMMON_WORD},
    {"origin_step", ON_AHEAD, TAKES_SIZE, AT(settings.forecast.origin_step),
     RANGE(1, ARF_MAX_VALUES)},
    {"quantiles", ON_AHEAD, TAKES_NUMBERS, AT(quantiles), RANGE(0, 1),
     .flags = ABOVE_MIN | BELOW_MAX | COMMON_WORD, .most = ARF_MAX_QUANTILES},
    {"paths", ON_AHEAD, TAKES_SIZE, AT(settings.forecast.paths), RANGE(1, ARF_MAX_PATHS),
     .flags = MAX_IS_LIMIT | COMMON_WORD},
    {"threshold", ON_AHEAD, TAKES_NUMBER, AT(settings.forecast.threshold), ANY,
     .flags = COMMON_WORD},
    {"damped", ON_AHEAD, TAKES_BOOL, AT(settings.forecast.damped), .flags = COMMON_WORD},
    {"future_regressors", ON_AHEAD, TAKES_FUTURE, AT(input.future_regressors),
     .example = "future_regressors.price=1.5,1.6"},
    {"n", ON_SIMULATE, TAKES_SIZE, AT(simulation.n), NEEDED(ARF_MAX_VALUES, "n=500")},
    {"d", ON_SIMULATE, TAKES_NUMBER, AT(simulation.model.d), D_RANGE, .flags = BELOW_MAX},
    {"ar", ON_SIMULATE, TAKES_NUMBERS, AT(ar), ANY, .most = ARF_MAX_ORDER},
    {"ma", ON_SIMULATE, TAKES_NUMBERS, AT(ma), ANY, .most = ARF_MAX_ORDER},
    {"sar", ON_SIMULATE, TAKES_NUMBERS, AT(sar), ANY, .most = ARF_MAX_SEASONAL_ORDER},
    {"sma", ON_SIMULATE, TAKES_NUMBERS, AT(sma), ANY, .most = ARF_MAX_SEASONAL_ORDER},
    {"mean", ON_SIMULATE, TAKES_NUMBERS, AT(mean), ANY, .most = ARF_MAX_MEAN_TERMS},
    {"sigma2", ON_SIMULATE, TAKES_NUMBER, AT(simulation.sigma2), RANGE(0, INFINITY),
     .flags = ABOVE_MIN},
    {"count", ON_SIMULATE, TAKES_SIZE, AT(simulation.count), LIMITED(1, ARF_MAX_SERIES)},
    {"seed", ON_SIMULATE | ON_AHEAD, TAKES_SEED, AT(simulation.seed), RANGE(0, MAX_SEED),
     .flags = COMMON_WORD},
    {"garch_alpha", ON_SIMULATE, TAKES_NUMBER, AT(simulation.errors.values[ARF_ALPHA]),
     RANGE(0, 1)},
    {"garch_beta", ON_SIMULATE, TAKES_NUMBER, AT(simulation.errors.values[ARF_BETA]), RANGE(0, 1)},
    {"df", ON_SIMULATE, TAKES_NUMBER, AT(simulation.errors.values[ARF_DF]), DF_RANGE},
    {"shape", ON_SIMULATE, TAKES_NUMBER, AT(simulation.shape), RANGE(ARF_MIN_SHAPE, ARF_MAX_SHAPE)},
};

enum { ROW_COUNT = sizeof ROWS / sizeof *ROWS, NAME_SIZE = 24 };

static Option table[ROW_COUNT + ARF_MAX_PARAMETERS - 1];
const Option *const OPTIONS = table;
const size_t OPTION_COUNT = sizeof table / sizeof *table;

_Static_assert(sizeof table / sizeof *table <= OPTIONS_MAX, "Options.given is too short");
_Static_assert((int)ARF_MAX_MEAN_TERMS <= (int)ARF_MAX_ORDER, "Coefficients is too short");
_Static_assert(sizeof(Format) == sizeof(int), "TAKES_WORD stores an enum as an int");

void options_initialize(void) {
    static char names[ARF_MAX_PARAMETERS][NAME_SIZE];
    for (int method = 0; method < ARF_METHOD_COUNT; method++) {
        method_words[method] = ARF_METHODS[method].name;
    }
    for (int kind = 0; kind < ARF_TRANSFORM_COUNT; kind++) {
        transform_words[kind] = ARF_TRANSFORMS[kind].name;
    }
    for (int i = 0; i < SECTION_COUNT; i++) {
        include_words[i] = SECTIONS[i].word;
    }
    for (int slot = 0; slot < ARF_MAX_PARAMETERS; slot++) {
        parameter_words[slot] = arf_slot_name(slot);
        (void)snprintf(names[slot], NAME_SIZE, "fixed.%s", parameter_words[slot]);
    }
    input_initialize(option_likeness);
    Option *next = table;
    for (const Option *row = ROWS; row < ROWS + ROW_COUNT; row++) {
        *next++ = *row;
        for (int slot = 1; slot < ARF_MAX_PARAMETERS && strcmp(row->name, names[0]) == 0; slot++) {
            const size_t offset = row->offset + (size_t)slot * sizeof(double);
            *next++ = (Option){names[slot], ON_GIVEN_ORDER, TAKES_NUMBER, offset, ANY};
        }
    }
}

Options options_defaults(void) {
    Options options = {.settings = arf_default_settings(),
                       .orders = {.max_p = 2, .max_q = 2, .criterion = ARF_BIC},
                       .simulation = {.count = 1, .sigma2 = 1, .shape = 2}};
    options.settings.bootstrap_replicates = 999; /* If `bootstrap` is on. */
    options.settings.bootstrap_seed = 1;
    return options;
}

const Option *option_find(const char *name, size_t size) {
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        if (option->name[0] == name[0] && strncmp(option->name, name, size) == 0 &&
            option->name[size] == '\0') {
            return option;
        }
    }
    return NULL;
}

const Option *option_on_route(const Option *option, Route route) {
    const Option *next = option ? option + 1 : NULL;
    const bool second =
        next && next < OPTIONS + OPTION_COUNT && strcmp(next->name, option->name) == 0;
    return second && next->routes & 1U << route ? next : option;
}

const Option *option_parent(const Option *option) {
    const char *dot = strrchr(option->name, '.');
    return dot ? option_find(option->name, (size_t)(dot - option->name)) : NULL;
}

bool options_given(const Options *options, const char *name) {
    return options->given[option_find(name, strlen(name)) - OPTIONS] != 0;
}

bool problem_in_option(Problem *problem, const char *name) {
    size_t size = 0;
    problem->pointer[size++] = '/';
    for (; *name && size + 1 < sizeof problem->pointer; name++) {
        problem->pointer[size++] = (char)(*name == '.' ? '/' : *name);
    }
    problem->pointer[size] = '\0';
    return false;
}

bool option_refuse(Problem *problem, const char *name, const char *reason) {
    problem_set(problem, 422, "inapplicable_option", "\"%s\" does not apply %s", name, reason);
    return problem_in_option(problem, name);
}
