#include "api/report/forecast.h"

#include <math.h>

#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/accuracy.h"
#include "api/report/forecast_table.h"
#include "api/report/positions.h"
#include "api/report/source.h"
#include "core/math/vector.h"
#include "core/results/automatic.h"

/* The first step, from 0, by which the threshold has more likely been crossed than not. It is the
 * horizon if there is none. */
static size_t median_crossing(const ArfForecast *forecast) {
    size_t h = 0;
    while (h < forecast->horizon && forecast->joint.crossing[h] < 0.5) {
        h++;
    }
    return h;
}

static void crossing_json(Buffer *out, const ForecastReport *report) {
    const ArfForecast *forecast = report->forecast;
    const size_t h = median_crossing(forecast);
    emit_object(out, "crossing");
    emit_number(out, "threshold", report->options->settings.forecast.threshold);
    emit_string(out, "direction", forecast->joint.rising ? "up" : "down");
    emit_numbers(out, "probability", forecast->joint.crossing, forecast->horizon);
    emit_number(out, "median_step", h < forecast->horizon ? (double)h + 1 : NAN);
    if (h < forecast->horizon) {
        time_json(out, "median_time", &report->outlook->series,
                  outlook_first_step(report->outlook) + h);
    }
    emit_object_end(out);
}

static void distribution_json(Buffer *out, const ForecastReport *report) {
    const ArfForecastSettings *wanted = &report->options->settings.forecast;
    const ArfForecast *forecast = report->forecast;
    const ArfJoint *joint = &forecast->joint;
    const size_t horizon = forecast->horizon;
    emit_numbers(out, "median", forecast->median, horizon);
    emit_numbers(out, "expected", forecast->expected, horizon);
    if (wanted->quantile_count > 0) {
        emit_array(out, "quantiles");
        for (size_t k = 0; k < wanted->quantile_count; k++) {
            emit_object(out, NULL);
            emit_number(out, "probability", wanted->quantiles[k]);
            emit_numbers(out, "values", forecast->quantiles + k * horizon, horizon);
            emit_object_end(out);
        }
        emit_array_end(out);
    }
    if (joint->total.estimate) {
        emit_object(out, "total");
        emit_numbers(out, "median", joint->total.estimate, horizon);
        emit_numbers(out, "expected", joint->total_expected, horizon);
        emit_numbers(out, "lower", joint->total.lower, horizon);
        emit_numbers(out, "upper", joint->total.upper, horizon);
        emit_object_end(out);
    }
    if (joint->crossing) {
        crossing_json(out, report);
    }
    if (wanted->paths > 0) {
        emit_array(out, "paths");
        for (size_t i = 0; i < wanted->paths; i++) {
            emit_numbers(out, NULL, joint->paths + i * horizon, horizon);
        }
        emit_array_end(out);
    }
}

static void history_json(Buffer *out, const ForecastReport *report) {
    const ArfPredicted *predicted = &report->forecast->fit.predicted;
    const InputSeries *series = &report->outlook->series;
    emit_object(out, "history");
    times_json(out, series, 0, series->data.n);
    emit_numbers(out, "observed", predicted->observed, series->data.n);
    emit_numbers(out, "mean", predicted->band.estimate, series->data.n);
    emit_numbers(out, "lower", predicted->band.lower, series->data.n);
    emit_numbers(out, "upper", predicted->band.upper, series->data.n);
    emit_object_end(out);
}

void forecast_json(Buffer *out, const ForecastReport *report) {
    const ArfSettings *settings = &report->options->settings;
    const ArfForecast *forecast = report->forecast;
    const Outlook *outlook = report->outlook;
    if (report->options->include & ARF_INCLUDE_HISTORY) {
        history_json(out, report);
    }
    emit_object(out, "forecast");
    times_json(out, &outlook->series, outlook_first_step(outlook), forecast->horizon);
    emit_numbers(out, "mean", forecast->mean, forecast->horizon);
    emit_numbers(out, "std_error", forecast->std_error, forecast->horizon);
    const ArfAuto *automatic = forecast->fit.automatic;
    const ArfTransformKind kind =
        (automatic ? &automatic->candidates[0].settings : settings)->transform.kind;
    if (kind != ARF_NO_TRANSFORM) {
        emit_string(out, "std_error_scale", scale_word(automatic ? ARF_NO_TRANSFORM : kind));
    }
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
    distribution_json(out, report);
    emit_object_end(out);
    accuracy_json(out, report);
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

static void crossing_text(Buffer *out, const ForecastReport *report) {
    const ArfForecast *forecast = report->forecast;
    const InputSeries *series = &report->outlook->series;
    const size_t h = median_crossing(forecast);
    Buffer words = {0};
    buffer_printf(&words, "The chance that the series has %s to %.10g by the last step is %.1f%%.",
                  forecast->joint.rising ? "risen" : "fallen",
                  report->options->settings.forecast.threshold,
                  100 * forecast->joint.crossing[forecast->horizon - 1]);
    if (h < forecast->horizon) {
        buffer_printf(&words, " It reaches 50%% at step %zu", h + 1);
        if (series->times) {
            buffer_text(&words, ", which is ");
            position_write(&words, series, outlook_first_step(report->outlook) + h);
        }
        buffer_char(&words, '.');
    }
    prose_break(out);
    prose_paragraph(out, &words);
}

void forecast_text(Buffer *out, const ForecastReport *report) {
    heading(out, &report->options->settings, report->forecast->limits);
    forecast_table(out, report, NULL);
    if (report->forecast->joint.crossing) {
        crossing_text(out, report);
    }
    accuracy_text(out, report);
}
