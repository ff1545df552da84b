/* POST /v1/batch
 *
 * Each task fits one series and renders its part of the reply. Parts are released in the order of
 * the series, each as soon as those before it are done, by whichever task fills the gap. So the
 * reply does not depend on the number of workers, and a stream holds back little. */
#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/batch_entry.h"
#include "api/report/fit_text.h"
#include "api/routes/budget.h"
#include "api/routes/outlook.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
    Outlook outlook;
    Buffer entry, notes; /* As entry_write has them. */
    unsigned warnings, doubts;
    bool done;
} Part;

typedef struct {
    Operation *operation;
    Part *parts;
    atomic_bool abandoned; /* Out of time, out of memory, or without a client. */
    pthread_mutex_t lock;  /* Guards `done`, the operation's output, and all below. */
    size_t released;
    Table table;
    Buffer notes;
    unsigned warnings, doubts;
} Batch;

/* False if the whole batch must stop. */
static bool fit_part(const Operation *operation, const InputSeries *read, Part *part) {
    const ArfSettings *settings = &operation->options.settings;
    const Outlook *outlook = &part->outlook;
    const InputSeries *series = &outlook->series;
    BatchEntry entry = {operation_report(operation, series, NULL),
                        {&operation->options, outlook, NULL},
                        read,
                        series->problem};
    ArfForecast result = {0};
    ArfError error = {0};
    ArfStatus status = ARF_INVALID;
    if (!series->problem) {
        status = outlook->future.horizon > 0
                     ? arf_forecast(&series->data, settings, &outlook->future, &operation->control,
                                    &result, &error)
                     : arf_fit(&series->data, settings, &operation->control, &result.fit, &error);
    }
    Dataset own = *operation->data; /* Without the warnings of the other series. */
    own.warnings = read->warnings;
    own.warning_count = read->warning_count;
    entry.report.data = &own;
    ChosenModel chosen;
    Problem problem;
    if (status == ARF_OK) {
        entry.report.fit = &result.fit;
        entry.report = report_chosen(entry.report, &chosen);
        entry.ahead.forecast = result.horizon > 0 ? &result : NULL;
        part->warnings = result.fit.warnings;
        part->doubts = result.fit.doubts;
    } else if (status == ARF_INVALID && !series->problem) {
        operation_explain(operation, &error, series, &problem);
        entry.problem = &problem;
    }
    if (status == ARF_OK || status == ARF_INVALID) {
        entry_write(&part->entry, &part->notes, &entry);
    }
    arf_forecast_free(&result);
    return status == ARF_OK || status == ARF_INVALID;
}

static bool release(Batch *batch, Part *part) {
    Operation *operation = batch->operation;
    Format format = operation->options.format;
    if (part->entry.failed) {
        return false;
    }
    if (format == FORMAT_NDJSON) {
        bool sent = operation->host->stream(operation->host->context, format_content_type(format),
                                            part->entry.bytes, part->entry.size);
        operation->streamed |= sent;
        buffer_free(&part->entry);
        return sent;
    }
    if (format == FORMAT_JSON) {
        emit_key(&operation->out, NULL);
    }
    buffer_move(format == FORMAT_JSON ? &operation->out : &batch->table.cells, &part->entry);
    prose_section(&batch->notes, &part->notes);
    batch->warnings |= part->warnings;
    batch->doubts |= part->doubts;
    return true;
}

static void run_part(void *argument, size_t index) {
    Batch *batch = argument;
    const Operation *operation = batch->operation;
    if (batch->abandoned || arf_should_stop(&operation->control) ||
        !fit_part(operation, &operation->data->series[index], &batch->parts[index])) {
        batch->abandoned = true;
        return;
    }
    pthread_mutex_lock(&batch->lock);
    batch->parts[index].done = true;
    while (!batch->abandoned && batch->released < operation->data->series_count &&
           batch->parts[batch->released].done) {
        if (!release(batch, &batch->parts[batch->released++])) {
            batch->abandoned = true;
        }
    }
    pthread_mutex_unlock(&batch->lock);
}

static bool prepare(Operation *operation, Part *parts) {
    const Dataset *data = operation->data;
    const ArfSettings *settings = &operation->options.settings;
    const size_t workers = operation->host->workers;
    Budget budget = {0};
    for (size_t i = 0; i < data->series_count; i++) {
        const Outlook *outlook = &parts[i].outlook;
        const ArfSeries *one = &outlook->series.data;
        if (!outlook_build(operation, &data->series[i], &parts[i].outlook)) {
            return false;
        }
        budget_add_fit(&budget, operation, &data->series[i]);
        const size_t work =
            outlook->series.problem ? 0
            : outlook->future.horizon > 0
                ? arf_forecast_memory(one, settings, &outlook->future, data->series_count, workers)
                : arf_fit_memory(one, settings, data->series_count, workers);
        budget.work_bytes = work > budget.work_bytes ? work : budget.work_bytes;
    }
    return budget_reserve(operation, &budget);
}

static void start_reply(Batch *batch) {
    Operation *operation = batch->operation;
    const ArfSettings *settings = &operation->options.settings;
    if (operation->options.format == FORMAT_JSON) {
        emit_object(&operation->out, NULL);
        emit_array(&operation->out, "results");
    } else if (operation->options.format != FORMAT_NDJSON) {
        entry_header(&batch->table, &operation->options, operation->data);
    }
    if (operation->options.format == FORMAT_TEXT) {
        Buffer words = {0};
        if (settings->automatic) {
            buffer_text(&words, "d over all the candidates, and the options of the weightiest");
        } else {
            model_words(&words, settings, &settings->model);
        }
        buffer_printf(&words, ", %.10g%% intervals", 100 * settings->level);
        prose_paragraph(&operation->out, &words);
    }
}

static void finish_reply(Batch *batch) {
    Operation *operation = batch->operation;
    if (operation->options.format == FORMAT_JSON) {
        emit_array_end(&operation->out);
    }
    table_finish(&batch->table, &operation->out);
    prose_section(&operation->out, &batch->notes);
    operation_finish(operation, &(ArfFit){.warnings = batch->warnings, .doubts = batch->doubts});
}

bool run_batch(Operation *operation) {
    size_t count = operation->data->series_count;

    Batch batch = {.operation = operation,
                   .parts = calloc(count, sizeof(Part)),
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .table.csv = operation->options.format == FORMAT_CSV};
    if (!batch.parts) {
        return problem_no_memory(&operation->problem);
    }
    if (!prepare(operation, batch.parts)) {
        free(batch.parts);
        return false;
    }
    start_reply(&batch);
    arf_for_each(&operation->control, count, run_part, &batch);
    if (!batch.abandoned) {
        finish_reply(&batch);
    }
    for (size_t i = 0; i < count; i++) {
        buffer_free(&batch.parts[i].entry);
        buffer_free(&batch.parts[i].notes);
    }
    free(batch.parts);
    buffer_free(&batch.table.cells);
    buffer_free(&batch.notes);
    pthread_mutex_destroy(&batch.lock);
    return operation_check(operation, batch.abandoned ? ARF_STOPPED : ARF_OK, NULL, NULL);
}
