#include "api/report/fit_text.h"

#include "api/output/escape.h"
#include "api/output/prose.h"
#include "api/report/automatic.h"
#include "api/report/fit_tables.h"
#include "api/report/summary.h"
#include "api/report/trend.h"
#include "core/inference/finding.h"
#include "core/results/automatic.h"

#include <math.h>

void extra_terms_words(Buffer *words, const ArfModel *model) {
    if (arf_is_seasonal(model)) {
        buffer_printf(words, "(%d,%d,%d)[%d]", model->orders[ARF_SAR], model->seasonal_differences,
                      model->orders[ARF_SMA], model->period);
    }
    buffer_text(words, model->orders[ARF_NOISE] > 0 ? " plus noise" : "");
}

void model_words(Buffer *words, const ArfSettings *settings, const ArfModel *model) {
    static const char *const TRENDS[] = {"zero mean", "constant mean", "linear trend",
                                         "quadratic trend"};
    buffer_printf(words, "ARFIMA(%d,d,%d)", model->orders[ARF_AR], model->orders[ARF_MA]);
    extra_terms_words(words, model);
    if (settings->transform.kind != ARF_NO_TRANSFORM) {
        buffer_printf(words, " of the %s", ARF_TRANSFORMS[settings->transform.kind].noun);
    }
    if (settings->transform.kind == ARF_BOX_COX) {
        buffer_printf(words, " at lambda %g", settings->transform.lambda);
    }
    buffer_printf(words, ", %s, ", TRENDS[settings->trend]);
    for (size_t i = 0; i < settings->season.count; i++) {
        if (arf_harmonics(settings, i) > 0) {
            buffer_printf(words, "season of %g, ", settings->season.periods[i]);
        }
    }
    buffer_text(words, settings->season.weekdays ? "days of the week, " : "");
    buffer_text(words, settings->season.weekend_harmonics > 0 ? "weekend shape, " : "");
    buffer_text(words, settings->errors.variance == ARF_GARCH ? "GARCH(1,1), " : "");
    buffer_text(words, settings->errors.distribution == ARF_STUDENT ? "Student's t errors, " : "");
    buffer_text(words, ARF_METHODS[settings->method].title);
    buffer_text(words, settings->robust ? ", robust errors" : "");
}

void heading_text(Buffer *out, const char *kind, const char *name) {
    prose_break(out);
    buffer_printf(out, "== %s ", kind);
    escape_terminal(out, name);
    buffer_text(out, " ==\n");
}

static void write_figure(Buffer *words, const char *label, double value) {
    if (isfinite(value)) {
        buffer_text(words, label);
        prose_number(words, value);
    }
}

static void model_text(Buffer *out, const Report *report) {
    const ArfFit *fit = report->fit;
    const ArfSettings *settings = &report->options->settings;
    Buffer words = {0};
    model_words(&words, settings, &fit->model);
    buffer_printf(&words, ", n = %zu", fit->n);
    const size_t outliers = report->series ? report->series->data.outlier_count : 0;
    if (outliers > 0) {
        buffer_printf(&words, " (%zu missing, with ", fit->n_missing);
        prose_count(&words, outliers, "outlier");
        buffer_char(&words, ')');
    } else if (fit->n_missing > 0) {
        buffer_printf(&words, " (%zu missing)", fit->n_missing);
    }
    prose_break(out);
    prose_paragraph(out, &words);
    buffer_printf(&words, "d_max %g", fit->d_max);
    write_figure(&words, ", log-likelihood ", fit->log_likelihood);
    write_figure(&words, ", AIC ", fit->aic);
    write_figure(&words, ", BIC ", fit->bic);
    prose_paragraph(out, &words);
}

static void inference_text(Buffer *out, const Report *report) {
    const ArfFit *fit = report->fit;
    const ArfProfile *profile = &fit->profile;
    Buffer words = {0};
    buffer_printf(&words, "Intervals are at %.10g%%.", 100 * report->options->settings.level);
    if (report->series && report->options->settings.transform.kind != ARF_NO_TRANSFORM) {
        buffer_printf(&words, " The terms of the mean and sigma2 are on the scale of the %s.",
                      ARF_TRANSFORMS[report->options->settings.transform.kind].noun);
    }
    named_slope_write(&words, report);
    for (size_t i = 0; i < profile->piece_count; i++) {
        write_figure(&words, i == 0 ? " The profile likelihood puts d in " : " or ",
                     profile->pieces[i][0]);
        write_figure(&words, " to ", profile->pieces[i][1]);
    }
    buffer_text(&words, profile->piece_count > 0 ? "." : "");
    if (fit->bootstrap_replicates > 0) {
        buffer_printf(&words, " Of %d bootstrap replicates, %d failed.", fit->bootstrap_replicates,
                      fit->bootstrap_failed);
    }
    prose_break(out);
    prose_paragraph(out, &words);
    for (size_t i = 0; i < fit->search_count; i++) {
        buffer_printf(&words, "%s %g %s%s", i == 0 ? "Bounds tried:" : ",", fit->search[i].d_max,
                      OUTCOME_WORDS[fit->search[i].outcome], i + 1 == fit->search_count ? "." : "");
    }
    if (fit->search_count > 0) {
        prose_paragraph(out, &words);
    }
}

static const char *verdict_words(const ArfFit *fit, int test, double alpha) {
    if (fit->tests[test].verdict == ARF_UNDECIDED) {
        return "not tested";
    }
    if (!arf_is_established(fit, test, alpha)) {
        return "not established";
    }
    return fit->doubts != 0 ? "model in doubt" : "established";
}

static void tests_text(Buffer *out, const ArfFit *fit, double alpha) {
    if (fit->parameters[0].fixed) {
        return;
    }
    Table table = {0};
    for (int i = 0; i < ARF_TEST_COUNT; i++) {
        table_text(&table, "test", TEST_WORDS[i].claim);
        table_text(&table, "null", TEST_WORDS[i].null);
        if (fit->automatic) {
            table_p_value(&table, "probability", fit->automatic->probabilities[i]);
        } else {
            table_p_value(&table, "wald_p", fit->tests[i].wald_p);
            table_p_value(&table, "lr_p", fit->tests[i].lr_p);
        }
        table_text(&table, "verdict", verdict_words(fit, i, alpha));
        table_end_row(&table);
    }
    table_finish(&table, out);
}

static void modes_text(Buffer *out, const ArfFit *fit) {
    int count = arf_parameter_count(&fit->model);
    Table table = {0};
    for (size_t rank = 0; rank < fit->mode_count; rank++) {
        const ArfMode *mode = &fit->modes[rank];
        table_count(&table, "mode", rank + 1);
        for (int i = 0; i < count; i++) {
            table_number(&table, arf_parameter_name(&fit->model, i),
                         arf_parameter(&mode->model, i));
        }
        table_number(&table, "log_likelihood", mode->log_likelihood);
        if (mode->on_bound) {
            table_text(&table, NULL, "on a bound");
        }
        table_end_row(&table);
    }
    table_finish(&table, out);
}

bool has_details(const Options *options) {
    return options->include & ~(unsigned)(ARF_INCLUDE_HISTORY | ARF_INCLUDE_TOTAL) ||
           options->profile_grid || options->settings.surface;
}

void details_text(Buffer *out, const Report *report) {
    const Options *options = report->options;
    if (options->profile_grid && report->fit->profile.points > 0) {
        fit_table(out, report, SHOW_PROFILE, false);
    }
    if (report->fit->surface.x_points > 0) {
        fit_table(out, report, SHOW_SURFACE, false);
    }
    for (unsigned i = 0; i < SECTION_COUNT; i++) {
        if (report_includes(report, i) && SECTIONS[i].text) {
            SECTIONS[i].text(out, report);
        }
    }
    if (report->series && options->include & (sections_by_row() | ARF_INCLUDE_IMPUTED)) {
        fit_table(out, report, SHOW_ROWS, false);
    }
}

void fit_text(Buffer *out, const Report *report) {
    const ArfFit *fit = report->fit;
    Buffer summary = {0};
    summary_write(&summary, report);
    prose_break(out);
    prose_paragraph(out, &summary);
    if (fit->automatic) {
        tests_text(out, fit, report->options->settings.alpha);
        automatic_text(out, report);
    }
    model_text(out, report);
    fit_table(out, report, SHOW_MAIN, false);
    if (!fit->automatic) {
        tests_text(out, fit, report->options->settings.alpha);
    }
    if (fit->mode_count > 1) {
        modes_text(out, fit);
    }
    inference_text(out, report);
    details_text(out, report);
}
