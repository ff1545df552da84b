#include "api/report/report.h"

#include "api/report/positions.h"
#include "core/results/automatic.h"

const TestWords TEST_WORDS[ARF_TEST_COUNT] = {
    [ARF_TEST_LONG_MEMORY] = {"long_memory", "d <= 0", "long memory"},
    [ARF_TEST_STATIONARY] = {"stationary", "d >= 0.5", "stationary"},
    [ARF_TEST_MEAN_REVERTING] = {"mean_reverting", "d >= 1", "mean-reverting"}};

const char *const OUTCOME_WORDS[] = {[ARF_ACCEPTED] = "accepted",
                                     [ARF_RISING] = "rising",
                                     [ARF_TOO_CLOSE] = "too_close",
                                     [ARF_UNIT_ROOT] = "unit_root"};

Report report_chosen(Report report, ChosenModel *storage) {
    const ArfAuto *automatic = report.fit ? report.fit->automatic : NULL;
    if (automatic) {
        *storage = (ChosenModel){*report.options, *report.series};
        storage->options.settings = automatic->candidates[0].settings;
        /* A series with no random part lacks some sections. These say so themselves. */
        const unsigned always = ARF_INCLUDE_OBSERVED | ARF_INCLUDE_IMPULSE_RESPONSE |
                                ARF_INCLUDE_STABILITY | ARF_INCLUDE_ANOMALIES;
        storage->options.include &= storage->options.settings.include | always;
        storage->series.data = arf_candidate_series(&report.series->data, automatic, 0);
        report.options = &storage->options;
        report.series = &storage->series;
    }
    return report;
}

const char *term_part(ArfTerm term) {
    static const char SEASON[] = "season";
    static const char WEEKEND[] = "weekend";
    static const char *const PARTS[] = {[ARF_POWER] = NULL,
                                        [ARF_COSINE] = SEASON,
                                        [ARF_SINE] = SEASON,
                                        [ARF_WEEKDAY] = "weekdays",
                                        [ARF_WEEKEND_COSINE] = WEEKEND,
                                        [ARF_WEEKEND_SINE] = WEEKEND,
                                        [ARF_REGRESSOR] = "regressors",
                                        [ARF_SHIFT] = "shifts"};
    return PARTS[term.kind];
}

void term_name(Buffer *out, const Report *report, ArfTerm term) {
    static const char *const POWERS[] = {"intercept", "slope", "curvature"};
    static const char *const DAYS[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday"};
    if (term.kind == ARF_POWER) {
        buffer_text(out, POWERS[term.index]);
    } else if (term.kind == ARF_REGRESSOR) {
        buffer_text(out, report->series->data.regressor_names[term.index]);
    } else if (term.kind == ARF_WEEKDAY) {
        buffer_text(out, DAYS[term.index]);
    } else if (term.kind == ARF_WEEKEND_COSINE || term.kind == ARF_WEEKEND_SINE) {
        buffer_printf(out, "%s%zu", term.kind == ARF_WEEKEND_SINE ? "sin" : "cos", term.index);
    } else if (term.kind == ARF_SHIFT) {
        position_write(out, report->series, term.index);
    } else {
        buffer_printf(out, "%s%zu", term.kind == ARF_SINE ? "sin" : "cos", term.index);
        if (report->options->settings.season.count > 1) {
            buffer_char(out, '_');
            buffer_number(out, term.period);
        }
    }
}

bool report_includes(const Report *report, unsigned section) {
    return report->series && report->options->include & 1U << section;
}

size_t row_values(const Report *report, RowValues columns[SECTION_COUNT]) {
    size_t count = 0;
    for (unsigned i = 0; i < SECTION_COUNT; i++) {
        if (report_includes(report, i) && SECTIONS[i].by_row) {
            columns[count++] = (RowValues){SECTIONS[i].word, SECTIONS[i].by_row(report)};
        }
    }
    return count;
}

const char *scale_word(ArfTransformKind kind) {
    return kind == ARF_NO_TRANSFORM ? "original" : ARF_TRANSFORMS[kind].name;
}
