#include "api/report/trend.h"

#include <math.h>

#include "api/output/json.h"
#include "api/report/duration.h"
#include "core/auto/features.h"

/* A forecast that loses less of its trend's rise has not damped it to speak of. Where the trend is
 * itself in doubt, it must lose more. */
static const double LEAST_DAMPING = 0.005;
static const double LEAST_UNTOLD_DAMPING = 0.1;

static ArfEstimate times(ArfEstimate slope, double steps) {
    return (ArfEstimate){steps * slope.estimate, NAN, steps * slope.lower, steps * slope.upper};
}

static void slope_json(Buffer *out, ArfEstimate slope) {
    emit_number(out, "estimate", slope.estimate);
    emit_interval(out, "interval", slope.lower, slope.upper);
}

void per_time_json(Buffer *out, const InputSeries *series, ArfEstimate slope) {
    const RateUnit unit = rate_unit(series);
    if (unit.name && !isnan(slope.estimate)) {
        emit_object(out, "per_time");
        emit_string(out, "unit", unit.name);
        slope_json(out, times(slope, unit.steps));
        emit_object_end(out);
    }
}

/* A curved trend may well have a mean slope of 0. */
bool trend_is_found(const ArfFit *fit) {
    const ArfAuto *automatic = fit->automatic;
    const bool either_way =
        automatic->has_trend && automatic->slope.lower < 0 && automatic->slope.upper > 0;
    return arf_is_found(fit, ARF_TREND) &&
           !(either_way && automatic->candidates[0].settings.trend == ARF_TREND_LINEAR);
}

/* Whether the request or the summary names the trend of an automatic fit. */
static bool trend_is_told(const ArfFit *fit) {
    return fit->automatic && fit->automatic->has_trend &&
           (fit->automatic->candidates[0].settings.held & ARF_HELD_TREND || trend_is_found(fit));
}

void trend_json(Buffer *out, const Report *report) {
    const ArfAuto *automatic = report->fit->automatic;
    if (!trend_is_told(report->fit)) {
        return;
    }
    emit_object(out, "trend");
    emit_object(out, "slope");
    slope_json(out, automatic->slope);
    per_time_json(out, report->series, automatic->slope);
    emit_object_end(out);
    emit_number(out, "probability_rising", automatic->probability_rising);
    emit_string(out, "scale", scale_word(ARF_NO_TRANSFORM));
    emit_object_end(out);
}

static void write_slope(Buffer *out, const char *noun, const InputSeries *series,
                        ArfEstimate slope) {
    const RateUnit unit = rate_unit(series);
    slope = times(slope, unit.name ? unit.steps : 1);
    buffer_printf(out, " The %s is %+.3g per %s (%.3g to %.3g).", noun, slope.estimate,
                  unit.name ? unit.name : "step", slope.lower, slope.upper);
}

void trend_write(Buffer *out, const Report *report) {
    if (trend_is_told(report->fit)) {
        write_slope(out, "trend", report->series, report->fit->automatic->slope);
    }
}

void named_slope_write(Buffer *out, const Report *report) {
    const ArfFit *fit = report->fit;
    if (report->series && !fit->automatic && report->options->settings.trend == ARF_TREND_LINEAR &&
        rate_unit(report->series).name && !isnan(fit->mean.coefficients[1].value.lower)) {
        write_slope(out, "slope", report->series, fit->mean.coefficients[1].value);
    }
}

void damping_write(Buffer *out, const ArfFit *fit) {
    const bool told = trend_is_told(fit);
    if (fit->trend_lost >= (told ? LEAST_DAMPING : LEAST_UNTOLD_DAMPING)) {
        buffer_printf(out,
                      " %s is damped, since it may end: the forecast keeps %.0f%% of it. With "
                      "damped=false it goes on.",
                      told ? "The trend" : "A possible trend", 100 * (1 - fit->trend_lost));
    }
}

void trend_cells(Table *table, const ArfSettings *request, const Report *report) {
    const ArfFit *fit = report->fit;
    if (!table->csv || !(request->automatic || request->trend > ARF_TREND_CONSTANT)) {
        return;
    }
    ArfEstimate slope = {NAN, NAN, NAN, NAN};
    if (fit && (!fit->automatic || trend_is_told(fit))) {
        slope = fit->automatic ? fit->automatic->slope : fit->mean.coefficients[1].value;
    }
    const bool known = !isnan(slope.estimate);
    const RateUnit unit = known ? rate_unit(report->series) : (RateUnit){NULL, NAN};
    const ArfEstimate per_time = times(slope, unit.steps);
    table_number(table, "slope", slope.estimate);
    table_number(table, "slope_lower", slope.lower);
    table_number(table, "slope_upper", slope.upper);
    table_number(table, "slope_per_time", per_time.estimate);
    table_text(table, "time_unit", unit.name);
    table_text(table, "slope_scale",
               known ? scale_word(request->automatic ? ARF_NO_TRANSFORM : request->transform.kind)
                     : NULL);
}
