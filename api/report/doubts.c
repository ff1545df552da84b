#include "api/report/doubts.h"

#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/positions.h"
#include "api/report/remedies.h"

#include <math.h>

enum { MOST_ROWS_IN_WORDS = 5 };

const CheckWords CHECK_WORDS[ARF_CHECK_COUNT] = {
    [ARF_CHECK_SEASON] = {"season", "omitted_season",
                          "the series has a cycle that the model lacks"},
    [ARF_CHECK_OUTLIERS] = {"outliers", "outliers", "outliers distort the fit"},
    [ARF_CHECK_TREND] = {"trend", "omitted_trend", "the series has a trend that the model lacks"},
    [ARF_CHECK_SHIFT] = {"shift", "level_shift", "the level of the series shifts"},
    [ARF_CHECK_SHORT_MEMORY] = {"short_memory", "short_memory_fits", "short memory fits better"},
    [ARF_CHECK_LOW_FREQUENCIES] = {"low_frequencies", "low_frequencies",
                                   "the slow swings of the series point to another d"},
    [ARF_CHECK_AUTOCORRELATION] = {"autocorrelation", "autocorrelation",
                                   "the residuals are still correlated"},
    [ARF_CHECK_VARIANCE] = {"variance", "changing_variance",
                            "the variance changes, so the interval for d is too short"}};

static void write_rows(Buffer *out, const InputSeries *series, const size_t *rows, size_t count) {
    const size_t listed = count > MOST_ROWS_IN_WORDS ? MOST_ROWS_IN_WORDS - 1 : count;
    buffer_text(out, series->times ? "at " : count > 1 ? "at positions " : "at position ");
    for (size_t i = 0; i < listed; i++) {
        buffer_text(out, prose_joint(i, listed + (listed < count), " and "));
        position_write(out, series, rows[i]);
    }
    if (listed < count) {
        buffer_printf(out, " and %zu more", count - listed);
    }
}

static void write_season(Buffer *out, const ArfSeasonFault *fault) {
    if (fault->cycle.harmonics > 0) {
        buffer_printf(out, "A cycle of %.6g steps is left in the residuals.", fault->cycle.period);
    } else {
        buffer_printf(out,
                      "Residuals %g steps apart have a correlation of %.2f, as a season that "
                      "changes would give.",
                      fault->cycle.period, fault->correlation);
    }
}

static void write_outliers(Buffer *out, const InputSeries *series, const ArfChecks *checks) {
    const ArfOutlierFault *fault = &checks->outliers;
    prose_count(out, fault->total, "value");
    buffer_printf(out, " lie%s far from %s neighbours, by %s%.1f standard deviations",
                  fault->total > 1 ? "" : "s", fault->total > 1 ? "their" : "its",
                  fault->total > 1 ? "up to " : "", checks->at[ARF_CHECK_OUTLIERS].statistic);
    if (fault->count > 0) {
        buffer_text(out, fault->count < fault->total ? ". The largest are " : ", ");
        write_rows(out, series, fault->at, fault->count);
    }
    buffer_char(out, '.');
}

static void write_seen(Buffer *out, const Report *report, ArfCheckId id) {
    static const char *const TRENDS[] = {
        [ARF_TREND_NONE] = "The series does not centre on zero, as the model assumes.",
        [ARF_TREND_CONSTANT] = ("The series rises or falls steadily. The model takes that for "
                                "memory, and its forecasts drop the trend."),
        [ARF_TREND_LINEAR] = "The trend bends, and the model's is straight."};
    const ArfChecks *checks = &report->fit->checks;
    switch (id) {
    case ARF_CHECK_SEASON:
        write_season(out, &checks->season);
        break;
    case ARF_CHECK_OUTLIERS:
        write_outliers(out, series_at_fault(report, id), checks);
        break;
    case ARF_CHECK_TREND:
        buffer_text(out, TRENDS[report->options->settings.trend]);
        break;
    case ARF_CHECK_SHIFT:
        buffer_text(out, "The level steps ");
        write_rows(out, series_at_fault(report, id), checks->shifts.at, checks->shifts.count);
        buffer_text(out, ", which the model takes for memory.");
        break;
    case ARF_CHECK_SHORT_MEMORY:
        buffer_text(out, "One AR term with d = 0 fits better than this model, so the series may "
                         "have only short memory.");
        break;
    case ARF_CHECK_LOW_FREQUENCIES:
        buffer_text(out, checks->noise
                             ? "The slow swings show more memory than the quick ones, as they do "
                               "when noise is added to a series."
                             : "The slow swings of the series do not have the memory that the "
                               "model gives them.");
        break;
    case ARF_CHECK_AUTOCORRELATION:
        buffer_text(out, "Residuals a few steps apart are still correlated, and d absorbs part of "
                         "that.");
        break;
    default:
        buffer_printf(out,
                      "The size of the errors changes over time, so the standard error of d should "
                      "be about %.2f times as large.",
                      checks->at[id].statistic);
    }
}

void doubt_write(Buffer *out, const Report *report, ArfCheckId id) {
    const ArfCheck *check = &report->fit->checks.at[id];
    if (!check->failed) {
        buffer_printf(out,
                      "In some series, %s. Fit one alone, or ask for JSON, to see what deals with "
                      "it.",
                      CHECK_WORDS[id].cause);
        return;
    }
    if (check->member > 0) {
        buffer_printf(out, "Series \"%.80s\": ", series_at_fault(report, id)->name);
    }
    write_seen(out, report, id);
    if (report->options->route == ROUTE_ROLLING) {
        buffer_text(out, " That is in the window where this is plainest.");
    }
    if (id != ARF_CHECK_SHORT_MEMORY && fabs(check->d - report->fit->model.d) >= 0.01) {
        buffer_printf(out, " Allowing for that, d is roughly %.2f.",
                      fabs(check->d) < 0.005 ? 0 : check->d);
    }
}

static void rows_json(Buffer *out, const InputSeries *series, const size_t *rows, size_t count) {
    emit_array(out, "rows");
    for (size_t i = 0; i < count; i++) {
        emit_object(out, NULL);
        position_json(out, series, rows[i]);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static void findings_json(Buffer *out, const Report *report, ArfCheckId id) {
    const ArfChecks *checks = &report->fit->checks;
    const InputSeries *series = series_at_fault(report, id);
    if (checks->at[id].member > 0) {
        emit_string(out, "series", series->name);
    }
    if (id == ARF_CHECK_SEASON) {
        emit_number(out, "period", checks->season.cycle.period);
    } else if (id == ARF_CHECK_OUTLIERS) {
        rows_json(out, series, checks->outliers.at, checks->outliers.count);
    } else if (id == ARF_CHECK_SHIFT) {
        rows_json(out, series, checks->shifts.at, checks->shifts.count);
    }
}

void checks_json(Buffer *out, const Report *report) {
    const ArfChecks *checks = &report->fit->checks;
    if (!checks->made) {
        return;
    }
    emit_bool(out, "model_in_doubt", report->fit->doubts != 0);
    emit_object(out, "checks");
    for (ArfCheckId id = 0; id < ARF_CHECK_COUNT; id++) {
        const ArfCheck *check = &checks->at[id];
        if (!check->made) {
            continue;
        }
        emit_object(out, CHECK_WORDS[id].name);
        emit_bool(out, "passed", !check->failed);
        emit_number(out, "statistic", check->statistic);
        emit_number(out, "critical_value", check->critical_value);
        if (check->statistic > check->critical_value && !isnan(check->d)) {
            emit_number(out, "d", check->d);
        }
        if (check->failed) {
            findings_json(out, report, id);
        }
        emit_object_end(out);
    }
    emit_object_end(out);
}
