#include "api/report/forecast.h"

#include <math.h>

#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/fit_tables.h"
#include "api/report/source.h"
#include "core/math/vector.h"

enum { MEASURE_COUNT = 6 };

static const char *const MEASURES[MEASURE_COUNT] = {"mae",  "rmse",     "smape",
                                                    "mase", "coverage", "naive_mase"};

/* Forecasts start after the last row that is not held out, even if gaps were trimmed before it. */
static size_t first_step(const Outlook *outlook) {
    return outlook->series.data.n + outlook->future.skip;
}

static ArfAccuracy measure(const ForecastReport *report, double values[MEASURE_COUNT]) {
    const ArfAccuracy accuracy = report->forecast->accuracy;
    vector_copy((double[]){accuracy.mae, accuracy.rmse, accuracy.smape, accuracy.mase,
                           accuracy.coverage, accuracy.naive_mase},
                MEASURE_COUNT, values);
    return accuracy;
}

void forecast_json(Buffer *out, const ForecastReport *report) {
    const ArfForecast *forecast = report->forecast;
    const Outlook *outlook = report->outlook;
    emit_object(out, "forecast");
    times_json(out, &outlook->series, first_step(outlook), forecast->horizon);
    emit_numbers(out, "mean", forecast->mean, forecast->horizon);
    emit_numbers(out, "std_error", forecast->std_error, forecast->horizon);
    emit_numbers(out, "lower", forecast->lower, forecast->horizon);
    emit_numbers(out, "upper", forecast->upper, forecast->horizon);
    if (!isnan(forecast->limits.floor)) {
        emit_number(out, "floor", forecast->limits.floor);
    }
    if (!isnan(forecast->limits.cap)) {
        emit_number(out, "cap", forecast->limits.cap);
    }
    if (outlook->held_count > 0) {
        emit_numbers(out, "observed", outlook->held,
                     size_min(outlook->held_count, forecast->horizon));
    }
    emit_object_end(out);
    if (outlook->held_count > 0) {
        double values[MEASURE_COUNT];
        const ArfAccuracy accuracy = measure(report, values);
        emit_object(out, "accuracy");
        for (int i = 0; i < MEASURE_COUNT; i++) {
            emit_number(out, MEASURES[i], values[i]);
        }
        emit_count(out, "count", accuracy.count);
        emit_count(out, "period", accuracy.period);
        emit_object_end(out);
    }
}

/* The series of a batch share their columns, whether or not each has times. */
void forecast_cells(Table *table, const ForecastReport *report, size_t step) {
    const ArfForecast *forecast = report->forecast;
    const Outlook *outlook = report->outlook;
    ArfEstimate value = {NAN, NAN, NAN, NAN};
    table_exact(table, "step", forecast ? (double)step + 1 : NAN);
    if (forecast && outlook->series.times) {
        time_cell(table, "time", &outlook->series, first_step(outlook) + step);
    } else if (report->options->route == ROUTE_BATCH && table->csv) {
        table_text(table, "time", NULL);
    }
    if (forecast) {
        value = (ArfEstimate){forecast->mean[step], forecast->std_error[step],
                              forecast->lower[step], forecast->upper[step]};
    }
    estimate_cells(table, "mean", &value);
    if (report->options->holdout > 0) {
        table_number(table, "observed",
                     forecast && step < outlook->held_count ? outlook->held[step] : NAN);
    }
}

void accuracy_cells(Table *table, const ForecastReport *report) {
    double values[MEASURE_COUNT];
    vector_fill(values, MEASURE_COUNT, NAN);
    if (report->options->holdout > 0 && report->forecast) {
        measure(report, values);
    }
    for (int i = 0; report->options->holdout > 0 && i < MEASURE_COUNT; i++) {
        table_number(table, MEASURES[i], values[i]);
    }
}

void forecast_table(Buffer *out, const ForecastReport *report, bool csv) {
    Table table = {.csv = csv};
    for (size_t step = 0; step < report->forecast->horizon; step++) {
        forecast_cells(&table, report, step);
        table_end_row(&table);
    }
    table_finish(&table, out);
}

static void heading(Buffer *out, const ArfSettings *settings, ArfLimits limits) {
    Buffer words = {0};
    buffer_printf(&words, "Forecasts, with a %.10g%% band", 100 * settings->level);
    if (!isnan(limits.floor)) {
        buffer_printf(&words, " and a floor of %.10g", limits.floor);
    }
    if (!isnan(limits.cap)) {
        buffer_printf(&words, " and a cap of %.10g", limits.cap);
    }
    if (settings->automatic) {
        buffer_text(&words, ", over all the candidates. Here `mean` is the median");
    } else if (settings->bootstrap_replicates > 0) {
        buffer_text(&words, " that includes the error in the parameters");
    }
    if (settings->transform.kind != ARF_NO_TRANSFORM && !settings->automatic) {
        buffer_printf(&words, ". Here `mean` is the median, and `std_error` is of the %s",
                      ARF_TRANSFORMS[settings->transform.kind].noun);
    }
    buffer_char(&words, ':');
    prose_break(out);
    prose_paragraph(out, &words);
}

void forecast_text(Buffer *out, const ForecastReport *report) {
    heading(out, &report->options->settings, report->forecast->limits);
    forecast_table(out, report, false);
    if (report->options->holdout > 0) {
        Table table = {0};
        buffer_text(out, "\nAccuracy on the held-out values. A `mase` below `naive_mase` beats a "
                         "forecast\nthat repeats the last season, or the last value:\n");
        accuracy_cells(&table, report);
        table_end_row(&table);
        table_finish(&table, out);
    }
}
