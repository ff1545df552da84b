#include "core/likelihood/data.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/rank.h"

#include "core/likelihood/domain.h"
#include "core/math/vector.h"

/* Squares must stay in range: sigma2 is one. */
static const double LARGEST = 1e150;
static const double SMALLEST = 1e-140;

size_t data_mean_count(const Data *data, int m) {
    size_t count = data_trend_terms(data) > m ? (size_t)(data_trend_terms(data) - m) : 0;
    for (size_t j = 0; j < data->column_count; j++) {
        count += data->fates[m][j] != COLUMN_DROPPED;
    }
    return count;
}

size_t data_least_length(const ArfSettings *settings, const ArfSeries *series) {
    return SPARE_VALUES + (size_t)arf_seasonal_lag(&settings->model) +
           (size_t)(arf_parameter_count(&settings->model) - 1) +
           (size_t)fmax(error_model_extra_parameters(&settings->errors), 0) +
           arf_mean_terms(settings, series, NULL);
}

/* A seasonal model needs one whole season beyond those that its lags and its difference reach over.
 */
static ArfStatus check_seasons(const ArfSettings *settings, size_t n, ArfError *error) {
    const ArfModel *model = &settings->model;
    const size_t lags = size_max((size_t)model->orders[ARF_SAR], (size_t)model->orders[ARF_SMA]);
    const size_t seasons = 1 + lags + (size_t)model->seasonal_differences;
    if (seasons > 2 && seasons * (size_t)model->period > n) {
        return arf_invalid(error, "period_too_long", "season/period",
                           "There are too few seasons: these seasonal terms need %zu periods of "
                           "%d, and the series has only %zu values. Lower season.p, season.d or "
                           "season.q, or send a longer series.",
                           seasons, model->period, n);
    }
    for (size_t i = 0; i < settings->season.count; i++) {
        if (2 * settings->season.periods[i] > (double)n) {
            return arf_invalid(
                error, "period_too_long", "season/period",
                "A seasonal period of %g is too long for a series of %zu values. The "
                "series must cover at least two periods.",
                settings->season.periods[i], n);
        }
    }
    return ARF_OK;
}

static ArfStatus check_week(const ArfSeason *season, const ArfSeries *series, ArfError *error) {
    const double day = series->calendar.day;
    const char *name = season->weekdays ? "weekdays" : "weekend_harmonics";
    if (!season->weekdays && season->weekend_harmonics == 0) {
        return ARF_OK;
    }
    if (day == 0) {
        return arf_invalid(error, "inapplicable_option", name,
                           "\"%s\" needs dates with times of day, and several rows a day on every "
                           "day. For daily rows, use season.period=7.",
                           name);
    }
    if (2 * DAYS_PER_WEEK * day > (double)series->n + 1) {
        return arf_invalid(
            error, "period_too_long", name,
            "\"%s\" needs two weeks, which are %g rows, and the series has only %zu.", name,
            2 * DAYS_PER_WEEK * day, series->n);
    }
    if (2 * season->weekend_harmonics > day) {
        return arf_invalid(error, "invalid_option", "weekend_harmonics",
                           "A day of %g rows allows at most %g harmonics, not %d.", day,
                           floor(day / 2), season->weekend_harmonics);
    }
    return ARF_OK;
}

static ArfStatus check_size(const Data *data, const ArfSettings *settings, const ArfSeries *series,
                            ArfError *error) {
    const size_t n = data->n;
    const size_t observed = n - data->gap_count;
    const size_t needed = data_least_length(settings, series);
    if (observed == 0) {
        return arf_invalid(error, "empty_series", "series",
                           "The series has no values%s. Send at least %zu numbers.",
                           n > 0 ? " that are not missing" : "", needed);
    }
    if (check_seasons(settings, n, error) != ARF_OK ||
        check_week(&settings->season, series, error) != ARF_OK) {
        return ARF_INVALID;
    }
    if (observed < needed) {
        return arf_invalid(error, "series_too_short", "series",
                           "The series is too short: it has %zu observed values, and this model "
                           "needs at least %zu. Send more values or fit a smaller model.",
                           observed, needed);
    }
    if (data->gap_count > ARF_MAX_MISSING) {
        return arf_invalid(error, "limit_exceeded", "series",
                           "The series has %zu missing values, and the limit is %d.  "
                           "Fit a stretch with fewer gaps, or aggregate to a coarser step.",
                           data->gap_count, ARF_MAX_MISSING);
    }
    if (n > ARF_MAX_VALUES || n * data->column_count > ARF_MAX_MEAN_CELLS) {
        return arf_invalid(error, "limit_exceeded", "series",
                           "%zu values with %zu regressors and seasonal columns is past the limits "
                           "of %d values and %d cells. Use fewer columns or a shorter series.",
                           n, data->column_count, ARF_MAX_VALUES, ARF_MAX_MEAN_CELLS);
    }
    if (data->gap_count > 0 && !ARF_METHODS[settings->method].exact) {
        return arf_invalid(error, "missing_values_unsupported", "method",
                           "The series has %zu missing values%s, which only the methods exact and "
                           "reml can handle. Use one, or fit a stretch without gaps.",
                           data->gap_count, series->outlier_count > 0 ? " or outliers" : "");
    }
    return ARF_OK;
}

/* Lists the gaps, and bridges them. The likelihood does not depend on what they hold. */
static void bridge_gaps(Data *data) {
    double *y = data->y;
    size_t listed = 0;
    for (size_t t = 0; listed < data->gap_count; t++) {
        size_t end = t;
        while (end < data->n && isnan(y[end])) {
            end++;
        }
        if (end == t) {
            continue;
        }
        const double left = t > 0 ? y[t - 1] : y[end];
        const double right = end < data->n ? y[end] : left;
        for (size_t i = t; i < end; i++) {
            const double share = (double)(i - t + 1) / (double)(end - t + 1);
            y[i] = left == right ? left : left * (1 - share) + right * share;
            data->gaps[listed++] = i;
        }
        t = end;
    }
}

/* The lowest and the highest value. */
VECTORIZED static void find_range(const double *x, size_t n, double range[2]) {
    enum { LANES = 8 };
    double low[LANES];
    double high[LANES];
    vector_fill(low, LANES, x[0]);
    vector_fill(high, LANES, x[0]);
    for (size_t t = 0; t < n; t += LANES) {
        const size_t count = size_min(LANES, n - t);
        for (size_t j = 0; j < count; j++) {
            low[j] = x[t + j] < low[j] ? x[t + j] : low[j];
            high[j] = x[t + j] > high[j] ? x[t + j] : high[j];
        }
    }
    range[0] = range[1] = x[0];
    for (size_t j = 0; j < LANES; j++) {
        range[0] = fmin(range[0], low[j]);
        range[1] = fmax(range[1], high[j]);
    }
}

/* The scale is a power of two, which costs no digits. False if the values are out of range. */
static bool standardize(const double range[2], bool centred, size_t n, double *x, Units *units) {
    const double largest = fmax(-range[0], range[1]);
    const double spread = centred ? range[1] - range[0] : largest;
    if (largest > LARGEST || (spread > 0 && spread < SMALLEST)) {
        return false;
    }
    const double centre = centred ? x[0] : 0;
    const double scale = spread > 0 ? ldexp(1, ilogb(spread)) : 1;
    const double inverse = 1 / scale;
    for (size_t t = 0; t < n; t++) {
        x[t] = (x[t] - centre) * inverse;
    }
    *units = (Units){centre, scale, largest * inverse};
    return true;
}

/* Before the values are transformed. The first values only start the differences, so each number of
 * those has its own Jacobian. */
static void sum_jacobians(Data *data, double resolution) {
    size_t seen = 0;
    for (size_t t = 0; t < data->n; t++) {
        if (isnan(data->y[t])) {
            continue;
        }
        const double slope = transform_log_slope(data->transform, data->y[t], resolution);
        for (size_t m = 0; m <= MAX_DIFFERENCES && m + (size_t)data->seasonal_lag <= seen; m++) {
            data->log_jacobians[m] += slope;
        }
        seen++;
    }
}

static ArfStatus transform_values(Data *data, const ArfSettings *settings, ArfError *error) {
    const bool transformed = data->transform.kind != ARF_NO_TRANSFORM;
    Rounding rounding = {0};
    if ((ARF_TRANSFORMS[data->transform.kind].jacobian ||
         !arf_errors_are_plain(&settings->errors)) &&
        !rounding_of(data->y, data->n, data->transform, &rounding)) {
        return ARF_NO_MEMORY;
    }
    data->rounding_variance = rounding.variance;
    if (transformed) {
        sum_jacobians(data, rounding.resolution);
    }
    for (size_t t = 0; transformed && t < data->n; t++) {
        const double value = data->y[t];
        data->y[t] = transform_forward(data->transform, value);
        if (isinf(data->y[t])) {
            return arf_invalid(error, "scale_out_of_range", "series",
                               "The transform of value %zu, %g, cannot be held in a number. "
                               "Rescale the series, or move lambda towards 0.",
                               t + 1, value);
        }
    }
    return ARF_OK;
}

static ArfStatus load_values(Data *data, const ArfSeries *series, const ArfSettings *settings,
                             ArfError *error) {
    vector_copy(series->values, data->n, data->y);
    ArfStatus status = domain_check(series, settings, error);
    if (status == ARF_OK) {
        status = transform_values(data, settings, error);
    }
    if (status != ARF_OK) {
        return status;
    }
    bridge_gaps(data);
    double range[2];
    find_range(data->y, data->n, range);
    if (range[0] == range[1]) {
        return arf_invalid(error, "constant_series", "series",
                           "The series is constant: every value is %g. There is no variation to "
                           "model; check that this is the series you meant.",
                           transform_inverse(data->transform, range[0]));
    }
    if (!standardize(range, data->trend > 0, data->n, data->y, &data->units)) {
        return arf_invalid(error, "scale_out_of_range", "series",
                           "The series runs from %g to %g, so its variance cannot be held in a "
                           "number. Rescale it; that does not change d.",
                           range[0], range[1]);
    }
    return ARF_OK;
}

/* A regressor may be missing where the series is, since that row carries no information. */
static ArfStatus load_regressor(Data *data, const ArfSeries *series, size_t j, ArfError *error) {
    const size_t index = data->terms[j].index;
    const double *given = series->regressors[index];
    double *column = data->columns + j * data->n;
    size_t known = 0;
    while (known + 1 < data->n && isnan(given[known])) {
        known++;
    }
    for (size_t t = 0; t < data->n; t++) {
        if (isnan(given[t]) && !isnan(series->values[t])) {
            return arf_invalid(error, "missing_regressor_value", "regressors",
                               "The regressor \"%.80s\" is missing at position %zu. Fill it in, or "
                               "mark the series as missing there too.",
                               series->regressor_names[index], t + 1);
        }
        known = isnan(given[t]) ? known : t;
        column[t] = given[known];
    }
    double range[2];
    find_range(column, data->n, range);
    if (!standardize(range, data->trend > 0, data->n, column, &data->column_units[j])) {
        return arf_invalid(error, "scale_out_of_range", "regressors",
                           "The regressor \"%.80s\" runs from %g to %g, which is too large or too "
                           "small to work with. Rescale it.",
                           series->regressor_names[index], range[0], range[1]);
    }
    return ARF_OK;
}

/* n for a term that does not repeat. A year of 365.25 days does so after four. */
static size_t rows_until_repeat(const Data *data, ArfTerm term) {
    const bool sinusoid = term.kind == ARF_COSINE || term.kind == ARF_SINE;
    const bool whole_day = data->calendar.day == floor(data->calendar.day);
    const double period = sinusoid ? term.period : whole_day * DAYS_PER_WEEK * data->calendar.day;
    const double rows = period == floor(period) ? period : 4 * period;
    return term.period > 0 && rows > 0 && rows == floor(rows) && rows < (double)data->n
               ? (size_t)rows
               : data->n;
}

static ArfStatus load_columns(Data *data, const ArfSeries *series, const ArfControl *control,
                              ArfError *error) {
    ArfStatus status = ARF_OK;
    for (size_t j = 0; status == ARF_OK && j < data->column_count; j++) {
        if (arf_should_stop(control)) {
            return ARF_STOPPED;
        }
        if (data->terms[j].kind == ARF_REGRESSOR) {
            status = load_regressor(data, series, j, error);
            continue;
        }
        data->column_units[j] = (Units){0, 1, 1};
        double *column = data->columns + j * data->n;
        const size_t cycle = rows_until_repeat(data, data->terms[j]);
        for (size_t t = 0; t < data->n; t++) {
            column[t] =
                t < cycle ? term_value(data->terms[j], data->calendar, t) : column[t - cycle];
        }
    }
    return status;
}

static ArfStatus load_series(Data *data, const ArfSeries *series, const ArfSettings *settings,
                             const ArfControl *control, ArfError *error) {
    *data = (Data){.n = series->n,
                   .transform = settings->transform,
                   .limits = settings->limits,
                   .has_outliers = series->outlier_count > 0,
                   .period_count = series->period_count,
                   .periods = series->periods,
                   .calendar = series->calendar,
                   .trend = (int)settings->trend,
                   .seasonal_lag = arf_seasonal_lag(&settings->model)};
    if (series->regressor_count > ARF_MAX_REGRESSORS) {
        return arf_invalid(error, "limit_exceeded", "regressors",
                           "There are %zu regressors, and the limit is %d. Send fewer.",
                           series->regressor_count, ARF_MAX_REGRESSORS);
    }
    data->column_count = arf_mean_terms(settings, series, NULL);
    size_t gap_count = 0;
    for (size_t t = 0; t < series->n; t++) {
        gap_count += isnan(series->values[t]) != 0;
    }
    data->gap_count = gap_count;
    ArfStatus status = check_size(data, settings, series, error);
    if (status != ARF_OK) {
        return status;
    }
    data->y = vector_new(data->n);
    data->gaps = calloc(data->gap_count + 1, sizeof *data->gaps);
    data->columns = vector_new(data->n * data->column_count);
    data->column_units = calloc(data->column_count + 1, sizeof *data->column_units);
    data->terms = calloc(data->column_count + 1, sizeof *data->terms);
    if (!data->y || !data->gaps || !data->columns || !data->column_units || !data->terms) {
        return ARF_NO_MEMORY;
    }
    arf_mean_terms(settings, series, data->terms);
    status = load_values(data, series, settings, error);
    if (status == ARF_OK) {
        status = load_columns(data, series, control, error);
    }
    if (status != ARF_OK) {
        return status;
    }
    return rank_check(data, series, control, error);
}

ArfStatus data_init(Data *data, const ArfSeries *series, const ArfSettings *settings,
                    const ArfControl *control, ArfError *error) {
    if (series->outlier_count == 0) {
        return load_series(data, series, settings, control, error);
    }
    *data = (Data){0};
    double *values = vector_new(series->n);
    if (!values) {
        return ARF_NO_MEMORY;
    }
    vector_copy(series->values, series->n, values);
    for (size_t i = 0; i < series->outlier_count; i++) {
        values[series->outliers[i]] = NAN;
    }
    ArfSeries gapped = *series;
    gapped.values = values;
    const ArfStatus status = load_series(data, &gapped, settings, control, error);
    free(values);
    return status;
}

void data_free(Data *data) {
    free(data->y);
    free(data->gaps);
    free(data->columns);
    free(data->column_units);
    free(data->terms);
    *data = (Data){0};
}
