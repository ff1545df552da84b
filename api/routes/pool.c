/* POST /v1/pool */
#include "core/analyses/pool.h"
#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/fit_json.h"
#include "api/report/fit_tables.h"
#include "api/report/fit_text.h"
#include "api/report/source.h"
#include "api/routes/budget.h"
#include "api/routes/groups.h"

#include <math.h>

static void equal_d_json(Buffer *out, const ArfPool *pool) {
    if (isnan(pool->equal_d.statistic)) {
        emit_null(out, "equal_d");
        return;
    }
    emit_object(out, "equal_d");
    emit_number(out, "statistic", pool->equal_d.statistic);
    emit_number(out, "df", pool->equal_d_df);
    emit_number(out, "p_value", pool->equal_d.p_value);
    verdict_json(out, pool->equal_d_verdict);
    emit_number(out, "common_d", pool->common_d);
    emit_object_end(out);
}

static void write_json(Operation *operation, const Groups *groups, const ArfPool *pool) {
    Buffer *out = &operation->out;
    emit_object(out, NULL);
    emit_number(out, "d_max", pool->groups[0].d_max);
    double largest = 1;
    for (size_t group = 0; group < groups->count; group++) {
        largest = fmax(largest, pool->groups[group].design_effect);
    }
    emit_number(out, "design_effect", largest);
    equal_d_json(out, pool);
    emit_object(out, "groups");
    for (size_t group = 0; group < groups->count; group++) {
        Report shared = operation_report(operation, NULL, &pool->groups[group]);
        emit_object(out, groups->names[group]);
        fit_json(out, &shared);
        emit_object(out, "series");
        for (size_t i = groups->first[group]; i != NO_SERIES; i = groups->next[i]) {
            Report own =
                operation_report(operation, &operation->data->series[i], &pool->members[i]);
            emit_object(out, own.series->name);
            member_json(out, &own);
            source_json(out, NULL, own.series);
            emit_object_end(out);
        }
        emit_object_end(out);
        emit_object_end(out);
    }
    emit_object_end(out);
}

static void write_csv(Operation *operation, const Groups *groups, const ArfPool *pool) {
    const ArfSettings *settings = &operation->options.settings;
    Table table = {.csv = true};
    for (size_t group = 0; group < groups->count; group++) {
        table_text(&table, "group", groups->names[group]);
        fit_row(&table, settings, &pool->groups[group], operation->data);
        table_number(&table, "equal_d_p_value", pool->equal_d.p_value);
        doubt_cell(&table, settings, &pool->groups[group].doubts);
        table_number(&table, "design_effect", pool->groups[group].design_effect);
        table_end_row(&table);
    }
    table_finish(&table, &operation->out);
}

static void equal_d_text(Buffer *out, const ArfPool *pool) {
    Buffer words = {0};
    buffer_printf(&words, "%s: likelihood ratio %.2f on %d df, p-value ",
                  pool->equal_d_verdict == ARF_REJECTED ? "The groups differ in d"
                                                        : "No difference in d is established",
                  pool->equal_d.statistic, pool->equal_d_df);
    prose_p_value(&words, pool->equal_d.p_value);
    buffer_printf(&words, ". One d for all would be %.4f.", pool->common_d);
    for (size_t group = 0; group < pool->group_count; group++) {
        if (pool->groups[group].doubts != 0) {
            buffer_text(&words, " This test rests on a model that is in doubt.");
            break;
        }
    }
    prose_paragraph(out, &words);
}

static void members_text(Operation *operation, const Groups *groups, const ArfPool *pool,
                         size_t group) {
    Table table = {0};
    Buffer details = {0};
    for (size_t i = groups->first[group]; i != NO_SERIES; i = groups->next[i]) {
        Report own = operation_report(operation, &operation->data->series[i], &pool->members[i]);
        member_row(&table, &own);
        if (operation->options.include) {
            heading_text(&details, "Series", own.series->name);
            details_text(&details, &own);
        }
    }
    table_finish(&table, &operation->out);
    prose_section(&operation->out, &details);
}

static void write_text(Operation *operation, const Groups *groups, const ArfPool *pool) {
    Buffer *out = &operation->out;
    if (!isnan(pool->equal_d.statistic)) {
        equal_d_text(out, pool);
    }
    for (size_t group = 0; group < groups->count; group++) {
        Report shared = operation_report(operation, NULL, &pool->groups[group]);
        heading_text(out, "Group", groups->names[group]);
        fit_text(out, &shared);
        if (pool->groups[group].warnings & ARF_WARN_CORRELATED_SERIES) {
            buffer_printf(out, "The design effect is %.2f.\n", pool->groups[group].design_effect);
        }
        members_text(operation, groups, pool, group);
    }
}

static void write_reply(Operation *operation, const Groups *groups, const ArfPool *pool) {
    if (operation->options.format == FORMAT_JSON) {
        write_json(operation, groups, pool);
    } else if (operation->options.format == FORMAT_TEXT) {
        write_text(operation, groups, pool);
    } else {
        write_csv(operation, groups, pool);
    }
    ArfFit all = {.model = operation->options.settings.model, .n = pool->groups[0].n};
    for (size_t group = 0; group < groups->count; group++) {
        all.warnings |= pool->groups[group].warnings;
        all.doubts |= pool->groups[group].doubts;
        arf_checks_merge(&all.checks, &pool->groups[group].checks);
    }
    operation_finish(operation, &all);
}

static bool reserve(Operation *operation, const ArfPoolInput *input) {
    Budget budget = {.work_bytes = arf_pool_memory(input, &operation->options.settings,
                                                   operation->host->workers)};
    for (size_t group = 0; group < input->group_count; group++) {
        budget_add_fit(&budget, operation, NULL);
    }
    for (size_t i = 0; i < input->series_count; i++) {
        budget_add_fit(&budget, operation, &operation->data->series[i]);
    }
    return budget_reserve(operation, &budget);
}

/* One bad series fails the pool, since its group's d would otherwise be of other data. */
static const ArfSeries *gather_series(Operation *operation) {
    const Dataset *data = operation->data;
    ArfSeries *all =
        arena_take(&operation->options.arena, data->series_count, sizeof *all, &operation->problem);
    for (size_t i = 0; all && i < data->series_count; i++) {
        if (data->series[i].problem) {
            operation->problem = *data->series[i].problem;
            return NULL;
        }
        all[i] = data->series[i].data;
    }
    return all;
}

bool run_pool(Operation *operation) {
    Groups groups = {0};
    const ArfSeries *series = gather_series(operation);
    if (!series || !groups_assign(operation, &groups)) {
        return false;
    }
    ArfPoolInput input = {operation->data->series_count, series, groups.count, groups.group_of,
                          align_series(operation)};
    if (!input.starts || !reserve(operation, &input)) {
        return false;
    }
    ArfPool pool = {0};
    ArfError error = {0};
    ArfStatus status =
        arf_pool(&input, &operation->options.settings, &operation->control, &pool, &error);
    if (status == ARF_OK) {
        write_reply(operation, &groups, &pool);
    }
    arf_pool_free(&pool);
    return operation_check(operation, status, &error, NULL);
}
