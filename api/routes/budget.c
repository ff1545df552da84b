#include "api/routes/budget.h"

#include <string.h>

#include "core/math/vector.h"
#include "core/results/automatic.h"

/* Generous sizes in a reply. An escape makes one byte of a name into at most six. */
enum {
    VALUE_BYTES = 25,
    TIME_BYTES = 30,
    FIT_BYTES = 8000,
    AUTO_BYTES = 2 * ARF_DENSITY_POINTS * VALUE_BYTES + 350 * ARF_MAX_CANDIDATES,
    TERM_BYTES = 200,
    FOUND_BYTES = 80,
    ESCAPED = 6
};

void budget_add_rows(Budget *budget, size_t rows, size_t columns, const InputSeries *series) {
    if (columns == 0) {
        return;
    }
    budget->values += rows * columns;
    budget->reply_bytes += rows * (columns * VALUE_BYTES + (series && series->times) * TIME_BYTES);
}

static void add_forecast(Budget *budget, const Options *options, const InputSeries *series) {
    enum { ORIGIN_COLUMNS = 4, MEASURE_BYTES = 400 };
    const ArfForecastSettings *wanted = &options->settings.forecast;
    const size_t more = wanted->quantile_count + wanted->paths + !isnan(wanted->threshold) +
                        (options->include & ARF_INCLUDE_TOTAL ? 4 : 0);
    const size_t history = options->include & ARF_INCLUDE_HISTORY ? series->data.n : 0;
    const size_t tested = wanted->origins * size_min(options->holdout, options->horizon);
    budget_add_rows(budget, options->horizon, (options->holdout > 0 ? 5 : 4) + more, series);
    budget_add_rows(budget, history, 5, series);
    budget_add_rows(budget, tested, ORIGIN_COLUMNS, series);
    /* The median and the expectation come unasked, and so count towards no limit. A table has a
     * cell for every column in the rows of the history and of the origins too. */
    budget->reply_bytes +=
        options->horizon * 2 * VALUE_BYTES + (history + tested) * (more + 3 * (size_t)VALUE_BYTES) +
        (wanted->origins > 0 ? (wanted->origins + options->holdout) * MEASURE_BYTES : 0);
    if (options->format != FORMAT_JSON && options->format != FORMAT_NDJSON) {
        budget->values += (history + tested) * more;
        budget->reply_bytes +=
            (history + tested) * more * (options->format == FORMAT_TEXT ? VALUE_BYTES : 0);
    }
    if (options->format == FORMAT_CSV && options->route == ROUTE_BATCH && series->name) {
        budget->reply_bytes +=
            (options->horizon + history + tested) * (2 * strlen(series->name) + VALUE_BYTES);
    }
}

static void add_series(Budget *budget, const Options *options, const InputSeries *series) {
    const ArfSeries *data = &series->data;
    budget_add_rows(budget, data->n,
                    (size_t)__builtin_popcount(options->include & sections_by_row()), series);
    if (options->include & ARF_INCLUDE_IMPUTED) {
        budget_add_rows(budget, series->missing + data->outlier_count, 3, series);
    }
    budget->reply_bytes +=
        (arf_mean_terms(&options->settings, data, NULL) + data->outlier_count) * TERM_BYTES;
    if (options->include & ARF_INCLUDE_SPECTRUM) {
        budget_add_rows(budget, size_min(data->n / 2, ARF_MAX_SPECTRUM_BINS), 3, NULL);
    }
    if (options->settings.checks) {
        budget->reply_bytes +=
            size_min(data->n / ARF_OUTLIER_RARITY, ARF_MAX_FOUND_OUTLIERS) * FOUND_BYTES;
    }
    if (options->horizon > 0) {
        add_forecast(budget, options, series);
    }
    if (options->include & ARF_INCLUDE_IMPULSE_RESPONSE) {
        budget_add_rows(budget, options->settings.response_steps + 1, 6, NULL);
    }
    if (options->include & ARF_INCLUDE_ANOMALIES) {
        budget_add_rows(budget, data->n, 3, series);
        budget->reply_bytes += data->n * (VALUE_BYTES + TERM_BYTES / 10);
    }
    if (options->settings.automatic) {
        const size_t rows = size_min(data->n / ARF_OUTLIER_RARITY, ARF_MAX_AUTO_OUTLIERS) +
                            data->outlier_count + data->shift_count + ARF_MAX_FOUND_SHIFTS;
        budget->reply_bytes +=
            AUTO_BYTES + rows * (TERM_BYTES + ARF_MAX_CANDIDATES * TIME_BYTES) +
            size_min(data->n / 2, 2 * (size_t)ARF_MAX_HARMONICS) * TERM_BYTES / 2;
    }

    if (series->name) {
        budget->reply_bytes += strlen(series->name) * 2 * ESCAPED;
    }
    for (size_t i = 0; i < data->regressor_count; i++) {
        budget->reply_bytes += strlen(data->regressor_names[i]) * 2 * ESCAPED;
    }
}

void budget_add_fit(Budget *budget, const Operation *operation, const InputSeries *series) {
    const Options *options = &operation->options;
    const ArfSettings *settings = &options->settings;
    budget->reply_bytes += FIT_BYTES;
    for (size_t i = 0; i < operation->data->warning_count; i++) {
        budget->reply_bytes += strlen(operation->data->warnings[i].message);
    }
    if (series) {
        add_series(budget, options, series);
    }
    if (!series || options->route != ROUTE_POOL) {
        budget_add_rows(budget, (size_t)settings->profile_axis.points, 2, NULL);
        if (settings->surface) {
            budget_add_rows(budget, arf_axis_points(settings->surface_y),
                            arf_axis_points(settings->surface_x), NULL);
        }
    }
    budget->cause = settings->forecast.paths > 0     ? "paths"
                    : settings->forecast.origins > 1 ? "origins"
                    : options->include               ? "include"
                    : settings->surface              ? "surface"
                    : options->horizon > 0           ? "horizon"
                                                     : "profile";
}

bool budget_reserve(Operation *operation, const Budget *budget) {
    if (budget->values > ARF_MAX_VALUES) {
        problem_set(&operation->problem, 422, "limit_exceeded",
                    "The reply would hold %zu values, and the limit is %d. Ask for less with "
                    "\"%s\", or split the request.",
                    budget->values, ARF_MAX_VALUES, budget->cause);
        return problem_in_option(&operation->problem, budget->cause);
    }
    /* A terminal's table is held twice while it is lined up. */
    size_t copies = operation->options.format == FORMAT_TEXT ? 2 : 1;
    return problem_reserve(&operation->problem, operation->host,
                           budget->work_bytes + copies * budget->reply_bytes);
}

bool budget_reserve_fit(Operation *operation, Budget budget) {
    budget_add_fit(&budget, operation, operation->data->series);
    return budget_reserve(operation, &budget);
}
