#include "api/report/features.h"

#include <math.h>

#include "api/input/time/cycles.h"
#include "api/output/prose.h"
#include "api/report/positions.h"
#include "api/report/trend.h"
#include "core/auto/features.h"
#include "core/math/vector.h"

static void write_season(Buffer *out, const Report *report, const ArfSettings *settings) {
    ArfSeason with_week = settings->season;
    const ArfSeason *season = &with_week;
    const double week = DAYS_PER_WEEK * report->series->data.calendar.day;
    if (with_week.weekdays && with_week.count < ARF_MAX_PERIODS) {
        with_week.periods[with_week.count++] = week;
    }
    vector_sort(with_week.periods, with_week.count);
    size_t named = 0;
    for (size_t i = 0; i < season->count; i++) {
        named += cycle_adjective(report->series, season->periods[i]) != NULL;
    }
    const bool by_name = named == season->count;
    buffer_text(out, season->count > 1 ? ""
                     : by_name && *cycle_adjective(report->series, season->periods[0]) == 'h'
                         ? "an "
                         : "a ");
    buffer_text(out, by_name ? "" : season->count > 1 ? "cycles of " : "cycle of ");

    for (size_t i = 0; i < season->count; i++) {
        const double period = season->periods[i];
        buffer_text(out, prose_joint(i, season->count, " and "));
        if (by_name) {
            buffer_text(out, cycle_adjective(report->series, period));
        } else {
            buffer_printf(out, "%.6g", period);
        }
    }
    buffer_text(out, !by_name ? " steps" : season->count > 1 ? " cycles" : " cycle");
}

static void write_shifts(Buffer *out, const Report *report, const ArfShiftFault *shifts) {
    if (shifts->count > 1) {
        buffer_printf(out, "%zu shifts in level", shifts->count);
        return;
    }
    buffer_text(out,
                report->series->times ? "a shift in level at " : "a shift in level at position ");
    position_write(out, report->series, shifts->at[0]);
}

static void write_feature(Buffer *out, const Report *report, const ArfWeightedModel *candidate,
                          ArfFeature feature) {
    static const char *const WORDS[ARF_FEATURE_COUNT] = {[ARF_SEASONAL_DIFFERENCE] =
                                                             "a seasonal difference",
                                                         [ARF_SHORT_RUN] = "short-run correlation",
                                                         [ARF_ADDED_NOISE] = "added noise"};
    if (feature == ARF_SEASON) {
        write_season(out, report, &candidate->settings);
        buffer_text(out, candidate->settings.model.seasonal_differences > 0 ? " that drifts" : "");
    } else if (feature == ARF_TREND) {
        buffer_text(out,
                    candidate->settings.trend == ARF_TREND_LINEAR ? "a trend" : "a curved trend");
    } else if (feature == ARF_SHIFTS) {
        write_shifts(out, report, &candidate->shifts);
    } else if (feature == ARF_SHORT_RUN && !isnan(candidate->cycle)) {
        buffer_printf(out, "an irregular cycle of about %.2g steps", candidate->cycle);
    } else if (feature == ARF_SHORT_RUN && candidate->persistent) {
        buffer_text(out, "an AR root near 1");
    } else {
        buffer_text(out, WORDS[feature]);
    }
}

/* The summary tells of a seasonal difference where it explains d. */
static bool is_listed(const ArfFit *fit, ArfFeature feature) {
    if (feature == ARF_TREND) {
        return trend_is_found(fit);
    }
    return feature != ARF_SEASONAL_DIFFERENCE && arf_is_found(fit, feature);
}

void features_write(Buffer *out, const Report *report) {
    const ArfAuto *automatic = report->fit->automatic;
    const ArfWeightedModel *best = automatic->candidates;
    const ArfSettings *settings = &best->settings;
    const bool changing =
        (settings->errors.variance == ARF_GARCH && !(settings->held & ARF_HELD_VARIANCE)) ||
        (settings->robust && !(settings->held & ARF_HELD_ROBUST));
    const bool heavy =
        settings->errors.distribution == ARF_STUDENT && !(settings->held & ARF_HELD_DISTRIBUTION);
    size_t count = (size_t)(automatic->outlier_count > 0) + changing + heavy;
    for (ArfFeature feature = 0; feature < ARF_FEATURE_COUNT; feature++) {
        count += is_listed(report->fit, feature);
    }
    buffer_text(out, count > 0 ? "Found " : "");
    size_t index = 0;
    for (ArfFeature feature = 0; feature < ARF_FEATURE_COUNT; feature++) {
        if (is_listed(report->fit, feature)) {
            buffer_text(out, prose_joint(index++, count, " and "));
            write_feature(out, report, best, feature);
        }
    }
    if (automatic->outlier_count > 0) {
        buffer_text(out, prose_joint(index++, count, " and "));
        prose_count(out, automatic->outlier_count, "outlier");
    }
    if (changing) {
        buffer_printf(out, "%sa changing variance", prose_joint(index++, count, " and "));
    }
    if (heavy) {
        buffer_printf(out, "%sheavy tails", prose_joint(index, count, " and "));
    }
    const ArfTransformKind kind = best->settings.transform.kind;
    if (kind != ARF_NO_TRANSFORM && !(best->settings.held & ARF_HELD_TRANSFORM)) {
        buffer_printf(out, count > 0 ? ", in the %ss. " : "The %ss fit best. ",
                      ARF_TRANSFORMS[kind].noun);
    } else if (count > 0) {
        buffer_text(out, ". ");
    }
}

void candidate_describe(Buffer *out, const Report *report, size_t index) {
    const ArfWeightedModel *candidate = &report->fit->automatic->candidates[index];
    size_t count = 0;
    for (ArfFeature feature = 0; feature < ARF_FEATURE_COUNT; feature++) {
        count += feature != ARF_SEASONAL_DIFFERENCE && arf_has_feature(candidate, feature);
    }
    buffer_text(out, count == 0 ? "no other terms" : "");
    for (size_t feature = 0, place = 0; feature < ARF_FEATURE_COUNT; feature++) {
        if (feature != ARF_SEASONAL_DIFFERENCE && arf_has_feature(candidate, (ArfFeature)feature)) {
            buffer_text(out, prose_joint(place++, count, " and "));
            write_feature(out, report, candidate, (ArfFeature)feature);
        }
    }
}
