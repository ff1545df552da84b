/* POST /v1/rolling */
#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/failure.h"
#include "api/report/fit_json.h"
#include "api/report/fit_tables.h"
#include "api/report/fit_text.h"
#include "api/report/source.h"
#include "api/report/warnings.h"
#include "api/routes/budget.h"

#include <math.h>

enum { WINDOW_BYTES = 640 }; /* In the reply, with an error. */

static void write_summary(Buffer *words, const Operation *operation, const ArfRolling *rolling) {
    double lowest = INFINITY;
    double highest = -INFINITY;
    size_t failed = 0;
    size_t doubted = 0;
    for (size_t i = 0; i < rolling->count; i++) {
        lowest = fmin(lowest, rolling->windows[i].d.estimate);
        highest = fmax(highest, rolling->windows[i].d.estimate);
        failed += rolling->windows[i].error != NULL;
        doubted += rolling->windows[i].doubts != 0;
    }
    if (doubted > 0) {
        buffer_text(words, "The model is in doubt in ");
        prose_count(words, doubted, "window");
        buffer_text(words, ", whose d cannot be relied on. ");
    }
    buffer_text(words, "Over ");
    prose_count(words, rolling->count, "window");
    buffer_printf(words, " of %zu values, d ranges from %.2f to %.2f.",
                  operation->options.windowing.window, lowest, highest);
    if (failed > 0) {
        buffer_printf(words, " %zu of them could not be fitted.", failed);
    }
}

static void window_json(Operation *operation, const ArfWindow *window) {
    Buffer *out = &operation->out;
    const InputSeries *series = operation->data->series;
    emit_object(out, NULL);
    emit_count(out, "start", window->start + 1);
    emit_count(out, "end", window->end);
    time_json(out, "start_time", series, window->start);
    time_json(out, "end_time", series, window->end - 1);
    emit_object(out, "d");
    estimate_json(out, &window->d);
    emit_object_end(out);
    emit_number(out, "log_likelihood", window->log_likelihood);
    if (operation->options.settings.checks && !window->error) {
        emit_bool(out, "model_in_doubt", window->doubts != 0);
    }
    warning_codes_json(out, window->warnings, window->doubts);
    if (window->error) {
        Problem problem;
        operation_explain(operation, window->error, series, &problem);
        failure_json(out, "error", &problem);
    }
    emit_object_end(out);
}

static void write_json(Operation *operation, const ArfRolling *rolling, const ArfFit *all) {
    Buffer *out = &operation->out;
    const ArfSettings *settings = &operation->options.settings;
    Buffer summary = {0};
    write_summary(&summary, operation, rolling);
    emit_object(out, NULL);
    emit_take(out, "summary", &summary);
    if (settings->automatic) {
        emit_bool(out, "auto", true);
    }
    model_json(out, settings, &settings->model, settings->lags);
    emit_count(out, "n", operation->data->series->data.n);
    emit_count(out, "n_missing", operation->data->series->missing);
    emit_number(out, "d_max", rolling->d_max);
    emit_number(out, "differences", rolling->differences);
    emit_number(out, "level", settings->level);
    emit_count(out, "window", operation->options.windowing.window);
    emit_count(out, "step", rolling->step);
    emit_array(out, "windows");
    for (size_t i = 0; i < rolling->count; i++) {
        window_json(operation, &rolling->windows[i]);
    }
    emit_array_end(out);
    if (settings->checks) {
        emit_bool(out, "model_in_doubt", all->doubts != 0);
    }
    const Report report = operation_report(operation, operation->data->series, all);
    warnings_json(out, &report);
}

static void write_heading(Operation *operation, const ArfRolling *rolling) {
    const ArfSettings *settings = &operation->options.settings;
    Buffer words = {0};
    write_summary(&words, operation, rolling);
    prose_paragraph(&operation->out, &words);
    if (settings->automatic) {
        buffer_text(&words, "d over all the candidates of each window");
    } else {
        model_words(&words, settings, &settings->model);
        buffer_printf(&words, ", d_max %g", rolling->d_max);
    }
    buffer_printf(&words, ", %.10g%% intervals", 100 * settings->level);
    prose_break(&operation->out);
    prose_paragraph(&operation->out, &words);
}

static void write_table(Operation *operation, const ArfRolling *rolling) {
    const InputSeries *series = operation->data->series;
    Table table = {.csv = operation->options.format == FORMAT_CSV};
    for (size_t i = 0; i < rolling->count; i++) {
        const ArfWindow *window = &rolling->windows[i];
        table_count(&table, "start", window->start + 1);
        table_count(&table, "end", window->end);
        time_cell(&table, "start_time", series, window->start);
        time_cell(&table, "end_time", series, window->end - 1);
        estimate_cells(&table, "d", &window->d);
        warning_codes_cell(&table, window->warnings, window->doubts,
                           table.csv ? operation->data : NULL);
        table_text(&table, table.csv ? "error" : NULL,
                   window->error ? window->error->message : NULL);
        doubt_cell(&table, &operation->options.settings, window->error ? NULL : &window->doubts);
        table_end_row(&table);
    }
    table_finish(&table, &operation->out);
}

static void write_reply(Operation *operation, const ArfRolling *rolling) {
    ArfFit all = {.model = operation->options.settings.model,
                  .n = operation->options.windowing.window,
                  .checks = rolling->checks};
    for (size_t i = 0; i < rolling->count; i++) {
        all.warnings |= rolling->windows[i].warnings;
        all.doubts |= rolling->windows[i].doubts;
    }
    if (operation->options.format == FORMAT_TEXT) {
        write_heading(operation, rolling);
    }
    if (operation->options.format == FORMAT_JSON) {
        write_json(operation, rolling, &all);
    } else {
        write_table(operation, rolling);
    }
    operation_finish(operation, &all);
}

static bool reserve(Operation *operation) {
    const Options *options = &operation->options;
    const ArfSeries *series = &operation->data->series->data;
    const Budget budget = {
        .reply_bytes = arf_window_count(series->n, options->windowing) * WINDOW_BYTES,
        .work_bytes = arf_rolling_memory(series, &options->settings, options->windowing,
                                         operation->host->workers)};
    return budget_reserve_fit(operation, budget);
}

bool run_rolling(Operation *operation) {
    const InputSeries *series = operation->data->series;
    if (!reserve(operation)) {
        return false;
    }
    ArfRolling rolling = {0};
    ArfError error = {0};
    ArfStatus status =
        arf_rolling(&series->data, &operation->options.settings, operation->options.windowing,
                    &operation->control, &rolling, &error);
    if (status == ARF_OK) {
        write_reply(operation, &rolling);
    }
    arf_rolling_free(&rolling);
    return operation_check(operation, status, &error, series);
}
