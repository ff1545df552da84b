#include "api/report/automatic.h"

#include <math.h>

#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/features.h"
#include "api/report/positions.h"
#include "api/report/remedies.h"
#include "api/report/trend.h"
#include "core/results/automatic.h"

enum { MOST_IN_TEXT = 5 };

/* A period that the request named is cancelled, in case the options are added to that request. */
static void season_options(Buffer *out, const Report *report, const ArfSettings *settings) {
    const Coefficients *named = &report->options->periods;
    ArfSeason season = settings->season;
    for (int i = 0; settings->season.count == 0 && i < named->count; i++) {
        if (2 * named->values[i] <= (double)report->fit->n) {
            season.harmonics[season.count] = 0;
            season.periods[season.count++] = named->values[i];
        }
    }
    if (season.count > 0) {
        buffer_char(out, '&');
        periods_write(out, &season, true);
    }
    buffer_text(out, season.weekdays ? "&weekdays=true" : "");
    if (season.weekend_harmonics > 0) {
        buffer_printf(out, "&weekend_harmonics=%d", season.weekend_harmonics);
    }
    if (arf_is_seasonal(&settings->model)) {
        buffer_printf(out, "&season.p=%d&season.d=%d&season.q=%d", settings->model.orders[ARF_SAR],
                      settings->model.seasonal_differences, settings->model.orders[ARF_SMA]);
    }
}

static void rows_option(Buffer *out, const Report *report, const char *name, const size_t *rows,
                        size_t count) {
    if (count > 0) {
        buffer_printf(out, "&%s=", name);
        positions_write(out, report->series, rows, count);
    }
}

static void number_option(Buffer *out, const char *prefix, const char *name, double value) {
    if (!isnan(value)) {
        buffer_printf(out, "&%s%s=", prefix, name);
        buffer_number(out, value);
    }
}

/* Those in which candidates differ. */
static void model_options(Buffer *out, const Report *report, size_t candidate) {
    const ArfWeightedModel *listed = &report->fit->automatic->candidates[candidate];
    const ArfSettings *settings = &listed->settings;
    const int *orders = settings->model.orders;
    buffer_printf(out, "p=%d&q=%d", orders[ARF_AR], orders[ARF_MA]);
    buffer_text(out, orders[ARF_NOISE] > 0 ? "&noise=true" : "");
    if (settings->trend != ARF_TREND_CONSTANT) {
        buffer_printf(out, "&trend=%s", TREND_WORDS[settings->trend]);
    }
    if (settings->transform.kind != ARF_NO_TRANSFORM) {
        buffer_printf(out, "&transform=%s", ARF_TRANSFORMS[settings->transform.kind].name);
    }
    number_option(out, "", "lambda",
                  settings->transform.kind == ARF_BOX_COX ? settings->transform.lambda : NAN);
    season_options(out, report, settings);
    rows_option(out, report, "shifts", listed->shifts.at, listed->shifts.count);
    number_option(out, "", "d_max", settings->d_max);
}

/* Those that all candidates share. Each starts with "&". */
static void common_options(Buffer *out, const Report *report) {
    const ArfAuto *automatic = report->fit->automatic;
    const ArfSettings *settings = &automatic->candidates[0].settings;
    const ArfSettings defaults = arf_default_settings();
    const ArfSeries *data = &report->series->data;
    buffer_printf(out, "&method=%s", ARF_METHODS[settings->method].name);
    buffer_text(out, settings->robust ? "&robust=true" : "");
    buffer_text(out, settings->errors.variance == ARF_GARCH ? "&variance=garch" : "");
    buffer_text(out, settings->errors.distribution == ARF_STUDENT ? "&distribution=t" : "");
    number_option(out, "", "floor", settings->limits.floor);
    number_option(out, "", "cap", settings->limits.cap);
    for (int i = 0; i < ARF_ERROR_PARAMETERS; i++) {
        number_option(out, "fixed.", ARF_ERROR_NAMES[i], settings->errors.values[i]);
    }
    rows_option(out, report, "shifts", data->shifts,
                automatic->candidates[0].shifts.count > 0 ? 0 : data->shift_count);
    rows_option(out, report, "outliers", data->outliers, data->outlier_count);
    for (int slot = 0; slot < ARF_MAX_PARAMETERS; slot++) {
        number_option(out, "fixed.", arf_slot_name(slot), settings->model.values[slot]);
    }
    number_option(out, "", "d_min", settings->d_min != defaults.d_min ? settings->d_min : NAN);
    number_option(out, "", "epsilon", settings->epsilon);
    number_option(out, "", "lags", settings->lags > 0 ? (double)settings->lags : NAN);
    buffer_text(out, settings->unit_root_check ? "" : "&unit_root_check=false");
}

void candidate_options(Buffer *out, const Report *report, size_t candidate) {
    model_options(out, report, candidate);
    common_options(out, report);
    const ArfStart *start = &report->fit->automatic->candidates[candidate].settings.start;
    for (int i = 0; i < start->count; i++) {
        buffer_text(out, i == 0 ? "&start_params=" : ",");
        buffer_number(out, start->values[i]);
    }
    buffer_text(out, start->alone ? "&search=local" : "");
    /* A named fit refuses a series with no random part, which only an automatic one takes. */
    const bool exact = report->fit->warnings & ARF_WARN_DETERMINISTIC && report->fit->sigma2 == 0;
    buffer_text(out, exact ? "&auto=true" : "");
}

static void explanations_json(Buffer *out, const Report *report) {
    const ArfAuto *automatic = report->fit->automatic;
    emit_array(out, "explanations");
    for (size_t i = 0; i < automatic->explanation_count; i++) {
        const ArfExplanation *explanation = &automatic->explanations[i];
        Buffer words = {0};
        emit_object(out, NULL);
        emit_number(out, "weight", explanation->weight);
        emit_object(out, "d");
        emit_number(out, "estimate", explanation->d.estimate);
        emit_interval(out, "interval", explanation->d.lower, explanation->d.upper);
        emit_object_end(out);
        buffer_printf(&words, "d = %.2f with ",
                      fabs(explanation->d.estimate) < 0.005 ? 0 : explanation->d.estimate);
        candidate_describe(&words, report, explanation->candidate);
        emit_take(out, "description", &words);
        candidate_options(&words, report, explanation->candidate);
        emit_take(out, "options", &words);
        emit_object_end(out);
    }
    emit_array_end(out);
}

void automatic_json(Buffer *out, const Report *report) {
    const ArfAuto *automatic = report->fit->automatic;
    emit_object(out, "auto");
    emit_object(out, "d");
    emit_number(out, "estimate", automatic->estimate);
    emit_interval(out, "interval", automatic->lower, automatic->upper);
    emit_number(out, "probability_of_zero", automatic->at_zero);
    emit_number(out, "probability_of_one", automatic->at_one);
    emit_object_end(out);
    emit_object(out, "grid");
    emit_numbers(out, "d", automatic->d, automatic->points);
    emit_numbers(out, "density", automatic->density, automatic->points);
    emit_object_end(out);
    emit_array(out, "candidates");
    for (size_t i = 0; i < automatic->candidate_count; i++) {
        Buffer options = {0};
        candidate_options(&options, report, i);
        emit_object(out, NULL);
        emit_take(out, "options", &options);
        emit_number(out, "weight", automatic->candidates[i].weight);
        emit_number(out, "d", automatic->candidates[i].d);
        emit_object_end(out);
    }
    emit_array_end(out);
    explanations_json(out, report);
    trend_json(out, report);
    if (!isnan(automatic->low_frequency.estimate)) {
        emit_object(out, "low_frequency_d");
        emit_number(out, "estimate", automatic->low_frequency.estimate);
        emit_interval(out, "interval", automatic->low_frequency.lower,
                      automatic->low_frequency.upper);
        emit_object_end(out);
    }
    emit_object_end(out);
}

void automatic_text(Buffer *out, const Report *report) {
    const ArfAuto *automatic = report->fit->automatic;
    Table table = {0};
    for (size_t i = 0; i < automatic->candidate_count && i < MOST_IN_TEXT; i++) {
        Buffer weight = {0};
        Buffer options = {0};
        buffer_printf(&weight, "%.0f%%", 100 * automatic->candidates[i].weight);
        table_take(&table, "weight", &weight);
        table_number(&table, "d", automatic->candidates[i].d);
        model_options(&options, report, i);
        table_take(&table, NULL, &options);
        table_end_row(&table);
    }
    table_finish(&table, out);
    if (automatic->candidate_count > MOST_IN_TEXT) {
        buffer_printf(out, "The other %zu weigh less. ", automatic->candidate_count - MOST_IN_TEXT);
    }
    buffer_text(out, "To fit one, add to its options: ");
    common_options(out, report);
    buffer_text(out, "\n\nThe weightiest candidate:\n");
}
