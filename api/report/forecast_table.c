#include "api/report/forecast_table.h"

#include <math.h>

#include "api/report/anomalies.h"
#include "api/report/fit_tables.h"
#include "api/report/positions.h"
#include "api/report/source.h"
#include "core/math/special.h"

typedef struct {
    double step;   /* From 1; the last row of the history has 0. */
    size_t index;  /* In the series. */
    size_t origin; /* The index of its forecast's first step. */
    ArfEstimate value;
    double observed;
    bool ahead; /* It is step h of the forecast itself. */
    size_t h;
} Row;

static size_t history_rows(const ForecastReport *report) {
    return report->options->include & ARF_INCLUDE_HISTORY ? report->outlook->series.data.n : 0;
}

/* A terminal gets the earlier origins as a table of their accuracy instead. */
static size_t earlier_rows(const ForecastReport *report) {
    const ArfBacktest *backtest = &report->forecast->backtest;
    const bool listed = backtest->origin_count > 0 && report->options->format == FORMAT_CSV;
    return history_rows(report) + (listed ? (backtest->origin_count - 1) * backtest->steps : 0);
}

size_t forecast_rows(const ForecastReport *report) {
    return report->forecast ? earlier_rows(report) + report->forecast->horizon : 1;
}

/* std_error is on the scale that the forecast's is. */
static ArfEstimate band_at(const ForecastReport *report, ArfBand band, size_t i, double std_error) {
    const ArfSettings *settings = &report->options->settings;
    if (settings->automatic) {
        std_error = (band.upper[i] - band.lower[i]) / (2 * normal_critical(settings->level));
    }
    return (ArfEstimate){band.estimate[i], std_error, band.lower[i], band.upper[i]};
}

static Row row_at(const ForecastReport *report, size_t number) {
    const ArfForecast *forecast = report->forecast;
    if (!forecast) {
        return (Row){NAN, .value = {NAN, NAN, NAN, NAN}, .observed = NAN};
    }
    const Outlook *outlook = report->outlook;
    const double *values = outlook->series.data.values;
    const size_t first = outlook_first_step(outlook);
    if (number < history_rows(report)) {
        const ArfPredicted *predicted = &forecast->fit.predicted;
        return (Row){(double)number + 1 - (double)first, number, first,
                     band_at(report, predicted->band, number, predicted->std_error[number]),
                     .observed = values[number]};
    }
    if (number < earlier_rows(report)) {
        const ArfOrigin *origin = &forecast->backtest.origins[number / forecast->backtest.steps];
        const size_t h = number % forecast->backtest.steps;
        return (Row){(double)h + 1, origin->first + h, origin->first,
                     band_at(report, origin->band, h, origin->std_error[h]),
                     .observed = values[origin->first + h]};
    }
    const size_t h = number - earlier_rows(report);
    return (Row){
        (double)h + 1,
        first + h,
        first,
        {forecast->mean[h], forecast->std_error[h], forecast->lower[h], forecast->upper[h]},
        h < outlook->held_count ? outlook->held[h] : NAN,
        true,
        h};
}

/* The series of a batch share their columns, whether or not each has times. */
void forecast_cells(Table *table, const ForecastReport *report, size_t number) {
    const Row row = row_at(report, number);
    table_exact(table, "step", row.step);
    if (report->forecast && report->outlook->series.times) {
        time_cell(table, "time", &report->outlook->series, row.index);
    } else if (report->options->route == ROUTE_BATCH && table->csv) {
        table_text(table, "time", NULL);
    }
    estimate_cells(table, "mean", &row.value);
    if (report->options->holdout > 0) {
        table_number(table, "observed", row.observed);
    }
}

/* `values` has one for each step, and is NULL in a row that is no step of the forecast. */
static void step_cell(Table *table, const char *column, const double *values, size_t h) {
    table_number(table, column, values ? values[h] : NAN);
}

/* Only a table's first row names its columns. */
static void numbered_cell(Table *table, const char *prefix, double number, const double *values,
                          size_t h) {
    Buffer column = {0};
    if (!table->headed) {
        buffer_text(&column, prefix);
        buffer_number(&column, number);
    }
    step_cell(table, table->headed ? prefix : buffer_string(&column), values, h);
    table->cells.failed |= column.failed;
    buffer_free(&column);
}

static void distribution_cells(Table *table, const ForecastReport *report, Row row) {
    static const ArfForecast NONE;
    const ArfForecastSettings *wanted = &report->options->settings.forecast;
    const ArfForecast *forecast = row.ahead ? report->forecast : &NONE;
    const ArfJoint *joint = &forecast->joint;
    step_cell(table, "median", forecast->median, row.h);
    step_cell(table, "expected", forecast->expected, row.h);
    for (size_t k = 0; k < wanted->quantile_count; k++) {
        numbered_cell(table, "q", wanted->quantiles[k], forecast->quantiles,
                      k * forecast->horizon + row.h);
    }
    if (report->options->include & ARF_INCLUDE_TOTAL) {
        step_cell(table, "total_median", joint->total.estimate, row.h);
        step_cell(table, "total_expected", joint->total_expected, row.h);
        step_cell(table, "total_lower", joint->total.lower, row.h);
        step_cell(table, "total_upper", joint->total.upper, row.h);
    }
    if (!isnan(wanted->threshold)) {
        step_cell(table, "crossing_probability", joint->crossing, row.h);
    }
    for (size_t i = 0; i < wanted->paths; i++) {
        numbered_cell(table, "path", (double)i + 1, joint->paths, i * forecast->horizon + row.h);
    }
}

void forecast_further_cells(Table *table, const ForecastReport *report, size_t number) {
    const Options *options = report->options;
    const Row row = row_at(report, number);
    const bool history = options->include & ARF_INCLUDE_HISTORY;
    if (history && options->holdout == 0) {
        table_number(table, "observed", row.observed);
    }
    if (table->csv && options->settings.forecast.origins > 0) {
        Buffer origin = {0};
        if (report->forecast) {
            position_write(&origin, &report->outlook->series, row.origin);
        }
        table_take(table, "origin", &origin);
    }
    if (options->include & ARF_INCLUDE_ANOMALIES && table->csv) {
        anomaly_cells(table, report->forecast ? &report->forecast->fit.predicted : NULL, row.index);
    }
    if (options_want_distribution(options)) {
        distribution_cells(table, report, row);
    }
}

void forecast_table(Buffer *out, const ForecastReport *report, const Dataset *data) {
    Table table = {.csv = data != NULL};
    for (size_t number = 0; number < forecast_rows(report); number++) {
        forecast_cells(&table, report, number);
        forecast_further_cells(&table, report, number);
        if (data) {
            label_cells(&table, data, &report->outlook->series);
        }
        table_end_row(&table);
    }
    table_finish(&table, out);
}
