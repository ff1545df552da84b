/* The inputs of a fit: the data, the model and the settings, with their defaults and limits.
 *
 * The model is phi(B) (1 - B)^d (y_t - mu_t) = theta(B) z_t, with phi(B) = 1 - sum ar_i B^i,
 * theta(B) = 1 + sum ma_i B^i and z_t ~ N(0, sigma2), or as error_model.h has it. Throughout the
 * core, NaN means "missing", "not set" or "undefined". */
#ifndef CORE_MODEL_SETTINGS_H
#define CORE_MODEL_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/model/calendar.h"
#include "core/model/error_model.h"
#include "core/model/method.h"
#include "core/model/parameters.h"
#include "core/model/transform.h"

enum {

    ARF_MAX_VALUES = 2000000,
    ARF_MAX_SERIES = 10000,
    ARF_MAX_REGRESSORS = 100,
    ARF_MAX_PERIODS = 4,
    ARF_MAX_WHOLE_PERIOD = 1000, /* For seasonal ARMA terms and the seasonal difference. */
    ARF_MAX_HARMONICS = 50,      /* Over all the periods. */
    ARF_MAX_WEEKEND_HARMONICS = 12,
    ARF_MAX_SEASON_TERMS = 2 * (ARF_MAX_HARMONICS + ARF_MAX_WEEKEND_HARMONICS) + DAYS_PER_WEEK - 1,
    ARF_MAX_SHIFTS = 50,
    ARF_MAX_OUTLIERS = 2000,
    ARF_MAX_MEAN_CELLS = 20000000, /* n times the regressors and seasonal columns */
    ARF_MAX_MISSING = 100000,
    ARF_MAX_PROFILE_POINTS = 1001,
    ARF_MAX_SURFACE_POINTS = 201,
    ARF_MAX_HORIZON = 10000,
    ARF_MAX_WINDOWS = 100000,
    ARF_MAX_LAGS = 2000,
    ARF_MIN_BANDWIDTH = 3,
    ARF_MIN_REPLICATES = 19,
    ARF_MAX_REPLICATES = 10000,
    ARF_MAX_QUANTILES = 99,
    ARF_MAX_PATHS = 10000,
    ARF_MAX_ORIGINS = 100,
    ARF_MAX_BAND_CELLS = 10000000 /* bootstrap replicates times the horizon */
};

enum { ARF_DEFAULT_HARMONICS = 6 };

/* Past this ratio, the process is lost in the noise at any length. */
#define ARF_MAX_NOISE 1e12
#define ARF_LOWEST_D (-2.5)
#define ARF_FIRST_BOUND 0.5
#define ARF_LAST_BOUND 5.5

/* The value is the number of polynomial terms in the mean. */
typedef enum { ARF_TREND_NONE, ARF_TREND_CONSTANT, ARF_TREND_LINEAR, ARF_TREND_QUADRATIC } ArfTrend;

/* A view of one series. The caller owns all that it points to. */
typedef struct {
    size_t n;
    const double *values; /* Oldest first; NaN is a missing value. */
    size_t regressor_count;
    const double *const *regressors;    /* Each has n values. */
    const char *const *regressor_names; /* For messages. */
    /* Indexes from 0, which rise strictly and are below n. */
    size_t shift_count;
    const size_t *shifts; /* The first value at each new level. At most ARF_MAX_SHIFTS. */
    size_t outlier_count;
    const size_t *outliers; /* Values to treat as missing. At most ARF_MAX_OUTLIERS. */
    size_t change_at; /* The first row after a change in d that is to be tested; 0 to search. */
    /* The seasonal periods that the time step suggests, likeliest first. They are no part of the
     * model. */
    size_t period_count;
    const double *periods;
    ArfCalendar calendar;
} ArfSeries;

/* The value at index t, or NaN if it is missing or named as an outlier. */
double series_value(const ArfSeries *series, size_t t);

/* The periods of the mean. A seasonal model's own period is the first. */
typedef struct {
    size_t count;
    double periods[ARF_MAX_PERIODS];
    /* Negative for the default: all that the period allows, up to 6, but none for a model's own. */
    int harmonics[ARF_MAX_PERIODS];
    bool weekdays;         /* Each day of the week has its own level. */
    int weekend_harmonics; /* Of the day, which Saturday and Sunday add to its shape. */
} ArfSeason;

/* No value of the series lies below the floor or above the cap. Either may be NaN, for none. */
typedef struct {
    double floor, cap;
} ArfLimits;

double limits_apply(ArfLimits limits, double value);

/* A grid over one parameter. An end that is NaN, or 0 points, takes its default. */
typedef struct {
    int parameter; /* Its number; the profile ignores it. */
    double from, to;
    int points;
} ArfAxis;

/* The optional sections of a fit, in the order of a reply. The caller has the observed values. */
enum {
    ARF_INCLUDE_OBSERVED = 1 << 0,
    ARF_INCLUDE_FITTED = 1 << 1,
    ARF_INCLUDE_RESIDUALS = 1 << 2,
    ARF_INCLUDE_DIFFERENCED = 1 << 3,
    ARF_INCLUDE_DIAGNOSTICS = 1 << 4,
    ARF_INCLUDE_SEMIPARAMETRIC = 1 << 5,
    ARF_INCLUDE_SPECTRUM = 1 << 6,
    ARF_INCLUDE_IMPUTED = 1 << 7,
    ARF_INCLUDE_VOLATILITY = 1 << 8,
    ARF_INCLUDE_IMPULSE_RESPONSE = 1 << 9,
    ARF_INCLUDE_STABILITY = 1 << 10,
    ARF_INCLUDE_ANOMALIES = 1 << 11,
    ARF_INCLUDE_HISTORY = 1 << 12, /* This and the next are parts of a forecast. */
    ARF_INCLUDE_TOTAL = 1 << 13
};

/* The parts of the model that a request names, which an automatic fit holds. The bits below these
 * are the orders, by ArfBlockId. Periods and harmonics are held if there are any.
 */
enum {
    ARF_HELD_SEASONAL_DIFFERENCE = 1 << ARF_BLOCK_COUNT,
    ARF_HELD_TREND = 2 << ARF_BLOCK_COUNT,
    ARF_HELD_TRANSFORM = 4 << ARF_BLOCK_COUNT,
    ARF_HELD_METHOD = 8 << ARF_BLOCK_COUNT,
    ARF_HELD_ROBUST = 16 << ARF_BLOCK_COUNT,
    ARF_HELD_BOUND = 32 << ARF_BLOCK_COUNT,
    ARF_HELD_PROFILE = 64 << ARF_BLOCK_COUNT,
    ARF_HELD_SHIFTS = 128 << ARF_BLOCK_COUNT,
    ARF_HELD_OUTLIERS = 256 << ARF_BLOCK_COUNT,
    ARF_HELD_VARIANCE = 512 << ARF_BLOCK_COUNT,
    ARF_HELD_DISTRIBUTION = 1024 << ARF_BLOCK_COUNT,
    ARF_HELD_FLOOR = 2048 << ARF_BLOCK_COUNT,
    ARF_HELD_WEEK = 4096 << ARF_BLOCK_COUNT
};

/* What a forecast gives beside its band. */
typedef struct {
    size_t quantile_count;
    const double *quantiles; /* Their probabilities. The caller owns them. */
    size_t paths;
    uint64_t seed;
    double threshold; /* NaN for none. */
    bool damped;      /* The trend of an automatic fit may end. */
    size_t origins;   /* Of a backtest; 0 for a plain holdout. */
    size_t origin_step;
} ArfForecastSettings;

/* One more place for the search to start: no values, or one for each parameter by its number. */
typedef struct {
    int count;
    bool alone; /* The search starts nowhere else. */
    double values[ARF_MAX_PARAMETERS];
} ArfStart;

/* The caller keeps each value within the range that api/options/table.c gives it. The core checks
 * how they agree with each other and with the data. */
typedef struct {
    ArfModel model; /* The orders. A parameter that is not NaN is fixed at that value. */
    ArfTrend trend;
    ArfSeason season;
    ArfTransform transform;
    ArfErrorModel errors;
    ArfLimits limits;
    ArfMethod method;
    int lags;     /* For ARF_GMD; 0 for floor(sqrt(n)). */
    double d_max; /* NaN chooses the bound from the data. */
    double d_min;
    double epsilon; /* NaN for the method's default. */
    ArfStart start;
    double level, alpha;
    ArfAxis profile_axis;
    ArfAxis surface_x, surface_y;
    int bootstrap_replicates; /* 0 for no bootstrap. */
    uint64_t bootstrap_seed;
    unsigned include;
    size_t bandwidth; /* Of the semiparametric estimates; 0 for the default. */
    size_t response_steps;
    size_t difference_window; /* 0 for a filter that reaches back to the first row. */
    double anomaly_alpha;
    ArfForecastSettings forecast;
    bool automatic; /* Choose all of the model that is not held. */
    unsigned held;
    bool checks;

    bool robust; /* Inference allows the errors' variance to change. */
    bool unit_root_check, profile, surface;
} ArfSettings;

ArfSettings arf_default_settings(void);

size_t arf_axis_points(ArfAxis axis); /* Those given, or the default. */

/* Changes them into those for values that are transformed already. */
void settings_for_transformed(ArfSettings *settings);

#endif
