#include "api/report/warnings.h"

#include "api/output/json.h"
#include "api/output/prose.h"
#include "api/report/doubts.h"
#include "api/report/remedies.h"

static const struct {
    unsigned flag;
    InputWarning warning;
} WARNINGS[] = {
    {ARF_WARN_MULTIPLE_MODES,
     {"multiple_modes",
      "The likelihood has more than one peak that fits the data, and Wald's interval describes "
      "only the highest. Read `modes` and `profile.intervals`, and try a lower order."}},
    {ARF_WARN_D_AT_MIN,
     {"d_at_min", "The estimate of d is at d_min, so the true value may be lower. If the series "
                  "was differenced, send it undifferenced; otherwise lower d_min."}},
    {ARF_WARN_D_AT_MAX,
     {"d_at_max", "The likelihood still rises at d_max, so the true d may be higher. Raise d_max "
                  "or leave it at auto; if it is already 5.5, difference the series first."}},
    {ARF_WARN_NEAR_BOUND,
     {"near_bound", "d is close to d_max, which can bias it down and make its interval too short. "
                    "Raise d_max by 1, or leave it at auto."}},
    {ARF_WARN_AR_BOUNDARY,
     {"ar_boundary", "An AR root is on the unit circle, where it stands in for a difference or a "
                     "fixed cycle. Raise d_max, add a season, or lower p."}},
    {ARF_WARN_MA_BOUNDARY,
     {"ma_boundary", "An MA root is on the unit circle, where it may cancel a difference and leave "
                     "d too high by 1. Compare the other modes, or lower q."}},
    {ARF_WARN_FLAT,
     {"flat_likelihood", "The likelihood is flat in some direction at the estimate, or jumps there "
                         "as SCSS does, so there are no standard errors. Use `profile.intervals`, "
                         "or lower p or q if their terms cancel."}},
    {ARF_WARN_NOT_CONVERGED,
     {"not_converged", "The search stopped before it reached a maximum, so the estimates may be "
                       "off. Lower p or q, or fix a parameter."}},
    {ARF_WARN_NO_BOUND_PASSED,
     {"no_bound_passed",
      "No bound up to 5.5 left enough room above d, which usually means that d is poorly "
      "determined. Read `search`, and try a lower order, a longer series or a larger epsilon."}},
    {ARF_WARN_MEAN_WIPED_OUT,
     {"mean_not_identified",
      "At this d, differencing wipes out some terms of the mean, so they cannot be estimated and "
      "are null. Read the terms that remain, or take the others out of the model."}},
    {ARF_WARN_OVERDIFFERENCED,
     {"overdifferenced", "The bound is about 1.5 or more above d, which biases Whittle and SCSS "
                         "estimates. Lower d_max, or use method=exact."}},
    {ARF_WARN_SHORT_SERIES,
     {"short_series", "With fewer than 50 values, intervals and tests are rough. Use more data if "
                      "you can, or compare with a bootstrap."}},
    {ARF_WARN_BOOTSTRAP_FAILURES,
     {"bootstrap_failures",
      "Some bootstrap replicates could not be fitted, and the intervals rest on the others. See "
      "`bootstrap.failed`, and lower p or q if they are many."}},
    {ARF_WARN_SET_AT_BOUND,
     {"interval_at_bound", "The confidence set for d is cut off by d_min or d_max, so it is truly "
                           "wider than shown. Move that bound outward."}},
    {ARF_WARN_RIVAL_ORDER,
     {"rival_order",
      "An order that is no larger, and within 6 of the winner's criterion, has quite another d. "
      "The data do not settle d: read `candidates`, and fit both orders."}},
    {ARF_WARN_NOISE_AT_ZERO,
     {"noise_at_zero",
      "The added noise is estimated as 0, so it has no standard error. The intervals for d still "
      "allow for some noise; leave out noise=true for those that do not."}},
    {ARF_WARN_SEASONAL_MA_ROOT,
     {"seasonal_ma_root",
      "A seasonal MA root is on or near the unit circle. After a seasonal difference that means a "
      "season that hardly changes, and d + 1 then overstates the memory. Compare with the season "
      "in the mean: leave out season.d and season.q."}},
    {ARF_WARN_DETERMINISTIC,
     {"deterministic_series",
      "A trend, a season or shifts give the series exactly. It has no random part, so d and the "
      "bands mean nothing. Check that this is the series you meant."}},
    {ARF_WARN_HEAVY_TAILS,
     {"heavy_tails",
      "The errors have heavier tails than the normal law. The interval for d still holds, but "
      "Student's t would make it shorter, and would give forecast bands their right shape."}},
    {ARF_WARN_GARCH_NEEDLESS,
     {"garch_not_needed", "garch_alpha is estimated as 0: the variance does not follow the errors, "
                          "and garch_beta has no meaning. Leave out variance=garch."}},
    {ARF_WARN_INTEGRATED_VARIANCE,
     {"integrated_variance", "garch_alpha + garch_beta is at its bound of 1: the variance has no "
                             "level to return to, so bands far ahead keep widening. The standard "
                             "errors of the two are rough. A transform may steady the variance."}},
    {ARF_WARN_DF_AT_MAX,
     {"df_at_max", "df is at its upper bound of 500: the errors' tails are no heavier than the "
                   "normal law's. Leave out distribution=t."}},
    {ARF_WARN_DF_AT_MIN,
     {"df_at_min", "df is at its lower bound of 2.05: the errors may have no finite variance, so "
                   "sigma2, the volatility and std_error mean little. Read the bands. Try a "
                   "transform, or name the wildest values as outliers."}},
    {ARF_WARN_VARIANCE_AT_FLOOR,
     {"variance_at_floor", "The series often repeats a value, and only its rounding keeps the "
                           "fitted variance from 0 there. d and its interval may reflect those "
                           "runs. Aggregate to a coarser step, or compare with a plain fit."}},
    {ARF_WARN_UNBOUNDED_BAND,
     {"unbounded_band",
      "Carried back through the transform, the band has no upper end at some steps, and 1e300 "
      "stands for it. Shorten the horizon, set a cap, or use a milder transform."}},
    {ARF_WARN_NEARLY_CONSTANT,
     {"nearly_constant", "Nearly all values are equal, so the series shows nothing of its memory, "
                         "season or trend. The forecast is its mean, and the band is rough. "
                         "Aggregate to a coarser step, or send a longer series."}},
    {ARF_WARN_LAST_VALUE,
     {"last_value_outlier", "The last value is far from those before it, and was left out as an "
                            "outlier. If it starts a real change, the forecast misses that. Fit "
                            "again when more values have come, or set outliers=none."}},
    {ARF_WARN_FAR_FORECAST,
     {"far_forecast",
      "The forecast goes far beyond anything that the series has done. Look for a wild value near "
      "its end, or try transform=none, a lower d_max or a shorter horizon."}},
    {ARF_WARN_CORRELATED_SERIES,
     {"correlated_series",
      "The series of a group are correlated, and so tell less than independent ones would. The "
      "variances are multiplied by `design_effect`, and the intervals and tests allow for that."}},
    {ARF_WARN_REGRESSOR_FEEDBACK,
     {"regressor_feedback", "A regressor seems to respond to the series, or to act on it with a "
                            "delay. Its coefficient is "
                            "then only the short-run one."}},
};

enum { FLAG_COUNT = sizeof WARNINGS / sizeof WARNINGS[0] };

typedef struct {
    unsigned flags, doubts;
    const Dataset *data; /* May be NULL. */
    size_t next;
    /* The present warning. That of a check has no fixed message. */
    InputWarning warning;
    ArfCheckId check;
    unsigned flag;
} Cursor;

static bool advance(Cursor *cursor) {
    while (cursor->next < ARF_CHECK_COUNT) {
        cursor->check = (ArfCheckId)cursor->next++;
        if (cursor->doubts & arf_check_bit(cursor->check)) {
            cursor->warning = (InputWarning){CHECK_WORDS[cursor->check].code, NULL};
            return true;
        }
    }
    while (cursor->next < ARF_CHECK_COUNT + FLAG_COUNT) {
        const size_t row = cursor->next++ - ARF_CHECK_COUNT;
        if (cursor->flags & WARNINGS[row].flag) {
            cursor->warning = WARNINGS[row].warning;
            cursor->flag = WARNINGS[row].flag;
            return true;
        }
    }
    const size_t index = cursor->next++ - ARF_CHECK_COUNT - FLAG_COUNT;
    if (!cursor->data || index >= cursor->data->warning_count) {
        return false;
    }
    cursor->warning = cursor->data->warnings[index];
    cursor->flag = 0;
    return true;
}

static void write_long_runs(Buffer *words, const Report *report) {
    const ArfMean *mean = &report->fit->mean;
    for (size_t i = 0; report->series && i < mean->count; i++) {
        const ArfCoefficient *coefficient = &mean->coefficients[i];
        if (coefficient->responds) {
            buffer_text(words, " The long-run coefficient of \"");
            term_name(words, report, coefficient->term);
            buffer_printf(words, "\" is %.3g (%.3g to %.3g), against %.3g.",
                          coefficient->long_run.estimate, coefficient->long_run.lower,
                          coefficient->long_run.upper, coefficient->value.estimate);
        }
    }
}

/* Returns whether the warning has a remedy. */
static bool write_message(Buffer *words, const Report *report, const Cursor *cursor) {
    if (cursor->warning.message) {
        buffer_text(words, cursor->warning.message);
        if (cursor->flag == ARF_WARN_REGRESSOR_FEEDBACK) {
            write_long_runs(words, report);
        }
        return cursor->flag == ARF_WARN_HEAVY_TAILS && report->options;
    }
    doubt_write(words, report, cursor->check);
    return report->fit->checks.at[cursor->check].failed;
}

static void write_remedy(Buffer *out, const Report *report, const Cursor *cursor) {
    if (cursor->flag == ARF_WARN_HEAVY_TAILS) {
        tails_remedy_write(out, report);
    } else {
        remedy_write(out, report, cursor->check);
    }
}

void warnings_json(Buffer *out, const Report *report) {
    emit_array(out, "warnings");
    for (Cursor cursor = {.flags = report->fit->warnings,
                         .doubts = report->fit->doubts,
                         .data = report->data};
         advance(&cursor);) {
        Buffer words = {0};
        const bool has_remedy = write_message(&words, report, &cursor);
        emit_object(out, NULL);
        emit_string(out, "code", cursor.warning.code);
        emit_take(out, "message", &words);
        if (has_remedy) {
            write_remedy(&words, report, &cursor);
            emit_take(out, "options", &words);
        }
        emit_object_end(out);
    }
    emit_array_end(out);
}

/* A remedy has a line of its own, unwrapped, so that it can be copied. */
void warnings_text(Buffer *out, const Report *report) {
    for (Cursor cursor = {.flags = report->fit->warnings,
                         .doubts = report->fit->doubts,
                         .data = report->data};
         advance(&cursor);) {
        Buffer words = {0};
        buffer_printf(&words, "Warning (%s): ", cursor.warning.code);
        const bool has_remedy = write_message(&words, report, &cursor);
        prose_break(out);
        prose_paragraph(out, &words);
        if (has_remedy) {
            buffer_text(out, "Try: ");
            write_remedy(out, report, &cursor);
            buffer_char(out, '\n');
        }
    }
}

void warning_codes_json(Buffer *out, unsigned flags, unsigned doubts) {
    emit_array(out, "warning_codes");
    for (Cursor cursor = {.flags = flags, .doubts = doubts}; advance(&cursor);) {
        emit_string(out, NULL, cursor.warning.code);
    }
    emit_array_end(out);
}

void warning_codes_cell(Table *table, unsigned flags, unsigned doubts, const Dataset *data) {
    Buffer codes = {0};
    for (Cursor cursor = {.flags = flags, .doubts = doubts, .data = data}; advance(&cursor);) {
        buffer_printf(&codes, "%s%s", codes.size > 0 ? " " : "", cursor.warning.code);
    }
    table_take(table, "warnings", &codes);
}
