#include "api/report/features.h"

#include <math.h>

#include "api/output/prose.h"
#include "api/report/periods.h"
#include "api/report/positions.h"
#include "core/auto/rival.h"

static void write_season(Buffer *out, const Report *report, const ArfSettings *settings) {
    const ArfSeason *season = &settings->season;
    size_t named = 0;
    for (size_t i = 0; i < season->count; i++) {
        named += period_adjective(report->series, season->periods[i]) != NULL;
    }
    const bool by_name = named == season->count;
    buffer_text(out, season->count > 1 ? ""
                     : by_name && *period_adjective(report->series, season->periods[0]) == 'h'
                         ? "an "
                         : "a ");
    buffer_text(out, by_name ? "" : season->count > 1 ? "cycles of " : "cycle of ");
    const bool reversed = season->periods[0] > season->periods[season->count - 1];
    for (size_t i = 0; i < season->count; i++) {
        const double period = season->periods[reversed ? season->count - 1 - i : i];
        buffer_text(out, prose_joint(i, season->count, " and "));
        if (by_name) {
            buffer_text(out, period_adjective(report->series, period));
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
    } else if (feature == ARF_TREND) {
        buffer_text(out,
                    candidate->settings.trend == ARF_TREND_LINEAR ? "a trend" : "a curved trend");
    } else if (feature == ARF_SHIFTS) {
        write_shifts(out, report, &candidate->shifts);
    } else if (feature == ARF_SHORT_RUN && !isnan(candidate->cycle)) {
        buffer_printf(out, "an irregular cycle of about %.2g steps", candidate->cycle);
    } else {
        buffer_text(out, WORDS[feature]);
    }
}

/* The summary tells of a seasonal difference where it explains d. */
static bool is_listed(const ArfFit *fit, ArfFeature feature) {
    return feature != ARF_SEASONAL_DIFFERENCE && arf_is_found(fit, feature);
}

void features_write(Buffer *out, const Report *report) {
    const ArfAuto *automatic = report->fit->automatic;
    const ArfWeightedModel *best = automatic->candidates;
    size_t count = (automatic->outlier_count > 0) +
                   (best->settings.robust && !(best->settings.held & ARF_HELD_ROBUST));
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
    if (index < count) {
        buffer_printf(out, "%sa changing variance", prose_joint(index, count, " and "));
    }
    const ArfTransformKind kind = best->settings.transform.kind;
    if (kind != ARF_NO_TRANSFORM && !(best->settings.held & ARF_HELD_TRANSFORM)) {
        buffer_printf(out, count > 0 ? ", in the %ss. " : "The %ss fit best. ",
                      ARF_TRANSFORMS[kind].noun);
    } else if (count > 0) {
        buffer_text(out, ". ");
    }
}

void rival_write(Buffer *out, const Report *report) {
    const ArfAuto *automatic = report->fit->automatic;
    const ArfRival rival = arf_rival(automatic);
    if (!rival.weightiest) {
        return;
    }
    const bool has = arf_has_feature(rival.weightiest, rival.feature);
    buffer_printf(out, " A rival explanation, %s ", has ? "with" : "without");
    write_feature(out, report, has ? rival.weightiest : automatic->candidates, rival.feature);
    buffer_printf(out, ", has %.0f%% of the weight and gives d = %.2f.", 100 * rival.weight,
                  fabs(rival.d) < 0.005 ? 0 : rival.d);
}
