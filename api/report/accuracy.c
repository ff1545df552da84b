#include "api/report/accuracy.h"

#include <math.h>

#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/positions.h"
#include "api/report/source.h"

enum { INTERVAL_SCORE = 6, MEASURE_COUNT };

static const char *const MEASURES[MEASURE_COUNT] = {
    "mae", "rmse", "smape", "mase", "coverage", "naive_mase", "interval_score"};

typedef struct {
    double values[MEASURE_COUNT];
} Measures;

static Measures measure(const AccuracySums *sums) {
    const ArfAccuracy accuracy = arf_accuracy(sums);
    return (Measures){{accuracy.mae, accuracy.rmse, accuracy.smape, accuracy.mase,
                       accuracy.coverage, accuracy.naive_mase, accuracy.interval_score}};
}

/* Without a forecast, every measure of these is undefined. */
static AccuracySums over_all_origins(const ArfForecast *forecast) {
    AccuracySums sums = {0};
    for (size_t i = 0; forecast && i < forecast->backtest.origin_count; i++) {
        accuracy_join(&sums, &forecast->backtest.origins[i].sums);
    }
    return sums;
}

static void measures_json(Buffer *out, const AccuracySums *sums) {
    const Measures measures = measure(sums);
    for (int i = 0; i < MEASURE_COUNT; i++) {
        emit_number(out, MEASURES[i], measures.values[i]);
    }
    emit_count(out, "count", sums->count);
}

static void by_step_json(Buffer *out, const ArfBacktest *backtest) {
    emit_array(out, "by_step");
    for (size_t h = 0; h < backtest->steps; h++) {
        AccuracySums sums = {0};
        for (size_t i = 0; i < backtest->origin_count; i++) {
            accuracy_join(&sums, &backtest->origins[i].by_step[h]);
        }
        emit_object(out, NULL);
        emit_count(out, "step", h + 1);
        measures_json(out, &sums);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static void origin_json(Buffer *out, const InputSeries *series, const ArfOrigin *origin,
                        size_t steps) {
    emit_object(out, NULL);
    position_json(out, series, origin->first);
    measures_json(out, &origin->sums);
    emit_count(out, "period", origin->period);
    emit_object(out, "forecast");
    times_json(out, series, origin->first, steps);
    emit_numbers(out, "mean", origin->band.estimate, steps);
    emit_numbers(out, "std_error", origin->std_error, steps);
    emit_numbers(out, "lower", origin->band.lower, steps);
    emit_numbers(out, "upper", origin->band.upper, steps);
    emit_numbers(out, "observed", series->data.values + origin->first, steps);
    emit_object_end(out);
    emit_object_end(out);
}

void accuracy_json(Buffer *out, const ForecastReport *report) {
    const ArfBacktest *backtest = &report->forecast->backtest;
    if (backtest->origin_count == 0) {
        return;
    }
    const AccuracySums sums = over_all_origins(report->forecast);
    emit_object(out, "accuracy");
    measures_json(out, &sums);
    emit_count(out, "period", backtest->origins[backtest->origin_count - 1].period);
    if (report->options->settings.forecast.origins > 0) {
        by_step_json(out, backtest);
        emit_array(out, "origins");
        for (size_t i = 0; i < backtest->origin_count; i++) {
            origin_json(out, &report->outlook->series, &backtest->origins[i], backtest->steps);
        }
        emit_array_end(out);
    }
    emit_object_end(out);
}

static void measure_cells(Table *table, const AccuracySums *sums, int first, int end) {
    const Measures measures = measure(sums);
    for (int i = first; i < end; i++) {
        table_number(table, MEASURES[i], measures.values[i]);
    }
}

void accuracy_cells(Table *table, const ForecastReport *report) {
    const AccuracySums sums = over_all_origins(report->forecast);
    measure_cells(table, &sums, 0, report->options->holdout > 0 ? INTERVAL_SCORE : 0);
}

void interval_score_cell(Table *table, const ForecastReport *report) {
    const AccuracySums sums = over_all_origins(report->forecast);
    if (report->options->settings.forecast.origins > 0) {
        measure_cells(table, &sums, INTERVAL_SCORE, MEASURE_COUNT);
    }
}

void accuracy_text(Buffer *out, const ForecastReport *report) {
    const ArfBacktest *backtest = &report->forecast->backtest;
    if (backtest->origin_count == 0) {
        return;
    }
    const bool several = report->options->settings.forecast.origins > 0;
    const size_t period = backtest->origins[backtest->origin_count - 1].period;
    Buffer words = {0};
    buffer_text(&words, "Accuracy on the held-out values. A `mase` below `naive_mase` beats a "
                        "forecast that repeats the last ");
    if (period > 1) {
        buffer_printf(&words, "%zu values:", period);
    } else {
        buffer_text(&words, "value:");
    }
    prose_break(out);
    prose_paragraph(out, &words);
    Table table = {0};
    for (size_t i = 0; several && i < backtest->origin_count; i++) {
        position_write(&words, &report->outlook->series, backtest->origins[i].first);
        table_take(&table, "origin", &words);
        measure_cells(&table, &backtest->origins[i].sums, 0, MEASURE_COUNT);
        table_end_row(&table);
    }
    if (several) {
        table_text(&table, "origin", "all");
    }
    accuracy_cells(&table, report);
    interval_score_cell(&table, report);
    table_end_row(&table);
    table_finish(&table, out);
}
