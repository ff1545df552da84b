#include "api/report/fit_json.h"

#include "api/output/json.h"
#include "api/report/automatic.h"
#include "api/report/doubts.h"
#include "api/report/positions.h"
#include "api/report/source.h"
#include "api/report/summary.h"
#include "api/report/trend.h"
#include "api/report/warnings.h"
#include "core/results/automatic.h"

#include <math.h>
#include <string.h>

void estimate_json(Buffer *out, const ArfEstimate *value) {
    emit_number(out, "estimate", value->estimate);
    emit_number(out, "std_error", value->std_error);
    emit_interval(out, "interval", value->lower, value->upper);
}

/* Those of the seasonal blocks, or of the others. */
static void orders_json(Buffer *out, const ArfModel *model, bool seasonal) {
    for (ArfBlockId id = ARF_D; id < ARF_BLOCK_COUNT; id++) {
        const ArfBlock *block = &ARF_BLOCKS[id];
        if (!block->order_name || block->seasonal != seasonal) {
            continue;
        }
        const char *key = seasonal ? strchr(block->order_name, '.') + 1 : block->order_name;
        if (block->capacity > 1) {
            emit_number(out, key, model->orders[id]);
        } else if (model->orders[id] > 0) {
            emit_bool(out, key, true);
        }
    }
}

static void season_json(Buffer *out, const ArfSettings *settings, const ArfModel *model) {
    const ArfSeason *season = &settings->season;
    emit_object(out, "season");
    emit_number(out, "period", season->periods[0]);
    if (season->count > 1) {
        emit_numbers(out, "periods", season->periods, season->count);
    }
    if (arf_is_seasonal(model)) {
        orders_json(out, model, true);
        emit_number(out, "d", model->seasonal_differences);
    }
    emit_object_end(out);
}

void model_json(Buffer *out, const ArfSettings *settings, const ArfModel *model, int lags) {
    emit_object(out, "model");
    orders_json(out, model, false);
    emit_string(out, "trend", TREND_WORDS[settings->trend]);
    emit_string(out, "method", ARF_METHODS[settings->method].name);
    if (ARF_METHODS[settings->method].takes_lags && lags > 0) {
        emit_number(out, "lags", lags);
    }
    if (settings->robust) {
        emit_bool(out, "robust", true);
    }
    if (settings->transform.kind != ARF_NO_TRANSFORM) {
        emit_string(out, "transform", ARF_TRANSFORMS[settings->transform.kind].name);
    }
    if (settings->transform.kind == ARF_BOX_COX) {
        emit_number(out, "lambda", settings->transform.lambda);
    }
    if (settings->errors.variance != ARF_CONSTANT_VARIANCE) {
        emit_string(out, "variance", ARF_VARIANCE_WORDS[settings->errors.variance]);
    }
    if (settings->errors.distribution != ARF_NORMAL) {
        emit_string(out, "distribution", ARF_DISTRIBUTION_WORDS[settings->errors.distribution]);
    }
    if (settings->season.weekdays) {
        emit_bool(out, "weekdays", true);
    }
    if (settings->season.weekend_harmonics > 0) {
        emit_number(out, "weekend_harmonics", settings->season.weekend_harmonics);
    }
    if (settings->season.count > 0) {
        season_json(out, settings, model);
    }
    emit_object_end(out);
}

void verdict_json(Buffer *out, ArfVerdict verdict) {
    if (verdict == ARF_UNDECIDED) {
        emit_null(out, "reject");
    } else {
        emit_bool(out, "reject", verdict == ARF_REJECTED);
    }
}

static void parameter_json(Buffer *out, const ArfFit *fit, const char *name,
                           const ArfParameter *parameter) {
    emit_object(out, name);
    estimate_json(out, &parameter->value);
    if (parameter->fixed) {
        emit_bool(out, "fixed", true);
    }
    if (fit->bootstrap_replicates > 0) {
        emit_interval(out, "bootstrap_interval", parameter->bootstrap_lower,
                      parameter->bootstrap_upper);
    }
    emit_object_end(out);
}

static void error_parameters_json(Buffer *out, const ArfFit *fit) {
    for (int i = 0; i < ARF_ERROR_PARAMETERS; i++) {
        if (arf_has_error_parameter(&fit->errors, i)) {
            parameter_json(out, fit, ARF_ERROR_NAMES[i], &fit->error_parameters[i]);
        }
    }
}

/* In a pool, each series has its own error model. */
static void parameters_json(Buffer *out, const Report *report) {
    const ArfFit *fit = report->fit;
    emit_object(out, "parameters");
    for (int i = 0; i < arf_parameter_count(&fit->model); i++) {
        parameter_json(out, fit, arf_parameter_name(&fit->model, i), &fit->parameters[i]);
    }
    if (report->series) {
        error_parameters_json(out, fit);
    }
    emit_object_end(out);
}

static void coefficient_json(Buffer *out, const Report *report, const ArfCoefficient *coefficient) {
    if (coefficient->term.kind == ARF_SHIFT) {
        emit_object(out, NULL);
        position_json(out, report->series, coefficient->term.index);
    } else {
        Buffer name = {0};
        term_name(&name, report, coefficient->term);
        emit_object(out, buffer_string(&name));
        out->failed |= name.failed;
        buffer_free(&name);
    }
    estimate_json(out, &coefficient->value);
    if (coefficient->term.kind == ARF_POWER && coefficient->term.index == 1) {
        per_time_json(out, report->series, coefficient->value);
    }
    if (coefficient->responds) {
        emit_object(out, "long_run");
        estimate_json(out, &coefficient->long_run);
        emit_object_end(out);
    }
    if (report->options->settings.transform.kind != ARF_NO_TRANSFORM) {
        emit_string(out, "scale", scale_word(report->options->settings.transform.kind));
    }
    if (isnan(coefficient->value.estimate)) {
        Buffer reason = {0};
        buffer_printf(&reason,
                      "At this d the mean is estimated from differences of order %d, which wipe "
                      "this term out.",
                      report->fit->mean.differences);
        emit_take(out, "reason", &reason);
    }
    emit_object_end(out);
}

static void shifts_json(Buffer *out, const Report *report) {
    const ArfMean *mean = &report->fit->mean;
    emit_array(out, "shifts");
    for (size_t i = mean->count - report->series->data.shift_count; i < mean->count; i++) {
        coefficient_json(out, report, &mean->coefficients[i]);
    }
    emit_array_end(out);
}

/* Shifts come last among the terms, and are a list. */
static void mean_json(Buffer *out, const Report *report) {
    const size_t shift_count = report->series->data.shift_count;
    const char *open_part = NULL;
    emit_object(out, "mean");
    for (size_t i = 0; i + shift_count < report->fit->mean.count; i++) {
        const ArfCoefficient *coefficient = &report->fit->mean.coefficients[i];
        const char *part = term_part(coefficient->term);
        if (part != open_part) {
            if (open_part) {
                emit_object_end(out);
            }
            open_part = part;
            emit_object(out, open_part);
        }
        coefficient_json(out, report, coefficient);
    }
    if (open_part) {
        emit_object_end(out);
    }
    if (shift_count > 0) {
        shifts_json(out, report);
    }
    emit_object_end(out);
}

static void tests_json(Buffer *out, const ArfFit *fit) {
    emit_object(out, "tests");
    for (int i = 0; i < ARF_TEST_COUNT; i++) {
        emit_object(out, TEST_WORDS[i].name);
        emit_string(out, "null", TEST_WORDS[i].null);
        emit_number(out, "wald_p", fit->tests[i].wald_p);
        emit_number(out, "lr_p", fit->tests[i].lr_p);
        if (fit->automatic) {
            emit_number(out, "probability", fit->automatic->probabilities[i]);
        }
        verdict_json(out, fit->tests[i].verdict);
        emit_object_end(out);
    }
    emit_object_end(out);
}

static void modes_json(Buffer *out, const ArfFit *fit) {
    emit_array(out, "modes");
    for (const ArfMode *mode = fit->modes; mode < fit->modes + fit->mode_count; mode++) {
        emit_object(out, NULL);
        emit_object(out, "parameters");
        for (int i = 0; i < arf_parameter_count(&mode->model); i++) {
            emit_number(out, arf_parameter_name(&mode->model, i), arf_parameter(&mode->model, i));
        }
        emit_object_end(out);
        emit_number(out, "log_likelihood", mode->log_likelihood);
        emit_bool(out, "on_bound", mode->on_bound);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static void search_json(Buffer *out, const ArfFit *fit) {
    emit_array(out, "search");
    for (size_t i = 0; i < fit->search_count; i++) {
        emit_object(out, NULL);
        emit_number(out, "d_max", fit->search[i].d_max);
        emit_string(out, "outcome", OUTCOME_WORDS[fit->search[i].outcome]);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static void profile_json(Buffer *out, const ArfProfile *profile) {
    emit_object(out, "profile");
    emit_numbers(out, "d", profile->d, profile->points);
    emit_numbers(out, "log_likelihood", profile->log_likelihood, profile->points);
    emit_array(out, "intervals");
    for (size_t i = 0; i < profile->piece_count; i++) {
        emit_numbers(out, NULL, profile->pieces[i], 2);
    }
    emit_array_end(out);
    emit_number(out, "cutoff", profile->cutoff);
    emit_object_end(out);
}

static void surface_json(Buffer *out, const ArfFit *fit, const ArfSettings *settings) {
    const ArfSurface *surface = &fit->surface;
    emit_object(out, "surface");
    emit_string(out, "x_parameter", arf_parameter_name(&fit->model, settings->surface_x.parameter));
    emit_string(out, "y_parameter", arf_parameter_name(&fit->model, settings->surface_y.parameter));
    emit_numbers(out, "x", surface->x, surface->x_points);
    emit_numbers(out, "y", surface->y, surface->y_points);
    emit_array(out, "log_likelihood");
    for (size_t row = 0; row < surface->y_points; row++) {
        emit_numbers(out, NULL, surface->log_likelihood + row * surface->x_points,
                     surface->x_points);
    }
    emit_array_end(out);
    emit_object_end(out);
}

static void bootstrap_json(Buffer *out, const ArfFit *fit, const ArfSettings *settings) {
    emit_object(out, "bootstrap");
    emit_number(out, "replicates", fit->bootstrap_replicates);
    emit_number(out, "failed", fit->bootstrap_failed);
    emit_count(out, "seed", settings->bootstrap_seed);
    emit_object_end(out);
}

void imputed_json(Buffer *out, const Report *report) {
    const ArfFit *fit = report->fit;
    emit_array(out, "imputed");
    for (size_t i = 0; fit->imputed && i < fit->n_missing; i++) {
        emit_object(out, NULL);
        emit_count(out, "index", fit->imputed[i].index + 1);
        time_json(out, "time", report->series, fit->imputed[i].index);
        emit_number(out, "value", fit->imputed[i].value);
        emit_number(out, "std_error", fit->imputed[i].std_error);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static void outliers_json(Buffer *out, const Report *report) {
    const ArfSeries *data = &report->series->data;
    const ArfImputed *gap = report->fit->imputed;
    emit_array(out, "outliers");
    for (size_t i = 0; i < data->outlier_count; i++) {
        while (gap->index < data->outliers[i]) {
            gap++;
        }
        emit_object(out, NULL);
        position_json(out, report->series, gap->index);
        emit_number(out, "observed", data->values[gap->index]);
        emit_number(out, "value", gap->value);
        emit_number(out, "std_error", gap->std_error);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static void includes_json(Buffer *out, const Report *report) {
    RowValues columns[SECTION_COUNT];
    size_t count = row_values(report, columns);
    if (count > 0) {
        times_json(out, report->series, 0, report->fit->n);
    }
    for (size_t i = 0; i < count; i++) {
        emit_numbers(out, columns[i].name, columns[i].values, report->fit->n);
    }
    for (unsigned i = 0; i < SECTION_COUNT; i++) {
        if (report_includes(report, i) && SECTIONS[i].json) {
            SECTIONS[i].json(out, report);
        }
    }
    if (report->series->data.outlier_count > 0) {
        outliers_json(out, report);
    }
}

static void sizes_json(Buffer *out, const ArfFit *fit) {
    emit_count(out, "n", fit->n);
    emit_count(out, "n_missing", fit->n_missing);
}

static void level_json(Buffer *out, const Report *report) {
    if (report->series) {
        mean_json(out, report);
        emit_number(out, "sigma2", arf_error_variance(report->fit));
    }
    emit_number(out, "log_likelihood", report->fit->log_likelihood);
}

void member_json(Buffer *out, const Report *report) {
    sizes_json(out, report->fit);
    if (!arf_errors_are_plain(&report->fit->errors)) {
        emit_object(out, "parameters");
        error_parameters_json(out, report->fit);
        emit_object_end(out);
    }
    level_json(out, report);
    includes_json(out, report);
}

void fit_json(Buffer *out, const Report *report) {
    const ArfFit *fit = report->fit;
    const ArfSettings *settings = &report->options->settings;
    Buffer summary = {0};
    summary_write(&summary, report);
    emit_take(out, "summary", &summary);
    if (fit->automatic) {
        automatic_json(out, report);
    }
    model_json(out, settings, &fit->model, fit->lags);
    sizes_json(out, fit);
    emit_number(out, "d_max", fit->d_max);
    emit_number(out, "differences", fit->differences);
    emit_number(out, "level", settings->level);
    parameters_json(out, report);
    level_json(out, report);
    emit_number(out, "aic", fit->aic);
    emit_number(out, "bic", fit->bic);
    if (settings->transform.kind != ARF_NO_TRANSFORM) {
        emit_number(out, "log_jacobian", fit->log_jacobian);
    }
    if (!report->series) {
        emit_number(out, "design_effect", fit->design_effect);
    }
    emit_bool(out, "converged", fit->converged);
    tests_json(out, fit);
    checks_json(out, report);
    modes_json(out, fit);
    search_json(out, fit);
    if (fit->profile.points > 0) {
        profile_json(out, &fit->profile);
    }
    if (fit->surface.x_points > 0) {
        surface_json(out, fit, settings);
    }
    if (fit->bootstrap_replicates > 0) {
        bootstrap_json(out, fit, settings);
    }
    if (report->series) {
        includes_json(out, report);
    }
    warnings_json(out, report);
}
