#include "api/report/fit_tables.h"

#include "api/report/source.h"
#include "api/report/warnings.h"
#include "core/inference/finding.h"
#include "core/results/automatic.h"

#include <math.h>

static const ArfParameter UNDEFINED = {{NAN, NAN, NAN, NAN}, false, NAN, NAN};

void estimate_cells(Table *table, const char *column, const ArfEstimate *value) {
    table_number(table, column, value->estimate);
    table_number(table, "std_error", value->std_error);
    table_number(table, "lower", value->lower);
    table_number(table, "upper", value->upper);
}

static void parameter_cells(Table *table, const char *column, const ArfParameter *parameter,
                            bool bootstrap) {
    estimate_cells(table, column, &parameter->value);
    if (bootstrap) {
        table_number(table, "bootstrap_lower", parameter->bootstrap_lower);
        table_number(table, "bootstrap_upper", parameter->bootstrap_upper);
    }
}

/* d over all the candidates. */
static ArfParameter mixture_d(const ArfAuto *automatic) {
    return (ArfParameter){
        {automatic->estimate, NAN, automatic->lower, automatic->upper}, false, NAN, NAN};
}

/* CSV has no other place for the fit's warnings than the row of d. */
static void estimate_row(Table *table, const Report *report, const char *name,
                         const ArfParameter *parameter) {
    const ArfFit *fit = report->fit;
    const bool is_d = parameter == &fit->parameters[0];
    table_text(table, "parameter", name);
    parameter_cells(table, "estimate", parameter, fit->bootstrap_replicates > 0);
    if (table->csv) {
        warning_codes_cell(table, is_d ? fit->warnings : 0, is_d ? fit->doubts : 0,
                           is_d ? report->data : NULL);
    } else if (parameter->fixed) {
        table_text(table, NULL, "fixed");
    } else if (isnan(parameter->value.estimate)) {
        table_text(table, NULL, "wiped out by differencing");
    }
    table_end_row(table);
}

/* As in "season.cos1". A failure to build it is the table's. */
static Buffer term_path(Table *table, const Report *report, ArfTerm term) {
    Buffer path = {0};
    if (term_part(term)) {
        buffer_printf(&path, "%s.", term_part(term));
    }
    term_name(&path, report, term);
    buffer_string(&path);
    table->cells.failed |= path.failed;
    return path;
}

static void mean_rows(Table *table, const Report *report) {
    const ArfMean *mean = &report->fit->mean;
    ArfParameter row = UNDEFINED;
    for (size_t i = 0; i < mean->count; i++) {
        Buffer path = term_path(table, report, mean->coefficients[i].term);
        row.value = mean->coefficients[i].value;
        estimate_row(table, report, buffer_string(&path), &row);
        buffer_free(&path);
    }
    row.value = (ArfEstimate){arf_error_variance(report->fit), NAN, NAN, NAN};
    estimate_row(table, report, "sigma2", &row);
}

static void estimates_table(Table *table, const Report *report) {
    const ArfFit *fit = report->fit;
    if (fit->automatic && table->csv) {
        const ArfParameter d = mixture_d(fit->automatic);
        estimate_row(table, report, "auto.d", &d);
    }
    for (int i = 0; i < arf_parameter_count(&fit->model); i++) {
        estimate_row(table, report, arf_parameter_name(&fit->model, i), &fit->parameters[i]);
    }
    for (int i = 0; report->series && i < ARF_ERROR_PARAMETERS; i++) {
        if (arf_has_error_parameter(&fit->errors, i)) {
            estimate_row(table, report, ARF_ERROR_NAMES[i], &fit->error_parameters[i]);
        }
    }
    if (report->series) {
        mean_rows(table, report);
    }
}

static void row_cells(Table *table, const Report *report, size_t row, const ArfImputed *gap) {
    RowValues columns[SECTION_COUNT];
    const size_t count = row_values(report, columns);
    table_count(table, "index", row + 1);
    time_cell(table, "time", report->series, row);
    for (size_t i = 0; i < count; i++) {
        table_number(table, columns[i].name, columns[i].values[row]);
    }
    if (report->options->include & ARF_INCLUDE_IMPUTED) {
        table_number(table, "imputed", gap ? gap->value : NAN);
        table_number(table, "imputed_std_error", gap ? gap->std_error : NAN);
    }
}

/* With imputed values alone, only the gaps have rows. */
static void rows_table(Table *table, const Report *report) {
    const ArfFit *fit = report->fit;
    row_cells(table, report, 0, NULL);
    table_end_header(table);
    for (size_t row = 0, gap = 0; row < fit->n; row++) {
        bool is_gap = report->options->include & ARF_INCLUDE_IMPUTED && gap < fit->n_missing &&
                      fit->imputed[gap].index == row;
        if (is_gap || report->options->include & sections_by_row()) {
            row_cells(table, report, row, is_gap ? &fit->imputed[gap++] : NULL);
            table_end_row(table);
        }
    }
}

static void profile_table(Table *table, const Report *report) {
    const ArfProfile *profile = &report->fit->profile;
    for (size_t i = 0; i < profile->points; i++) {
        table_number(table, "d", profile->d[i]);
        table_number(table, "log_likelihood", profile->log_likelihood[i]);
        table_end_row(table);
    }
}

static void surface_table(Table *table, const Report *report) {
    const ArfSettings *settings = &report->options->settings;
    const ArfSurface *surface = &report->fit->surface;
    const char *x = arf_parameter_name(&report->fit->model, settings->surface_x.parameter);
    const char *y = arf_parameter_name(&report->fit->model, settings->surface_y.parameter);
    for (size_t i = 0; i < surface->x_points * surface->y_points; i++) {
        table_number(table, x, surface->x[i % surface->x_points]);
        table_number(table, y, surface->y[i / surface->x_points]);
        table_number(table, "log_likelihood", surface->log_likelihood[i]);
        table_end_row(table);
    }
}

/* CSV holds one table, so only one section was asked for. */
static void section_table(Table *table, const Report *report) {
    SECTIONS[__builtin_ctz(report->options->include)].table(table, report);
}

void fit_table(Buffer *out, const Report *report, Showing showing, bool csv) {
    static void (*const WRITERS[])(Table *, const Report *) = {[SHOW_MAIN] = estimates_table,
                                                               [SHOW_ROWS] = rows_table,
                                                               [SHOW_SECTION] = section_table,
                                                               [SHOW_PROFILE] = profile_table,
                                                               [SHOW_SURFACE] = surface_table};
    Table table = {.csv = csv};
    WRITERS[showing](&table, report);
    table_finish(&table, out);
}

static void error_cells(Table *table, const ArfErrorModel *errors, const ArfFit *fit) {
    for (int i = 0; i < ARF_ERROR_PARAMETERS; i++) {
        if (arf_has_error_parameter(errors, i)) {
            table_number(table, ARF_ERROR_NAMES[i], fit ? fit->errors.values[i] : NAN);
        }
    }
}

void member_row(Table *table, const Report *report) {
    const ArfMean *mean = &report->fit->mean;
    table_text(table, "series", report->series->name);
    table_count(table, "n", report->fit->n);
    table_number(table, "sigma2", arf_error_variance(report->fit));
    error_cells(table, &report->fit->errors, report->fit);
    for (size_t i = 0; i < mean->count; i++) {
        Buffer path = term_path(table, report, mean->coefficients[i].term);
        table_number(table, buffer_string(&path), mean->coefficients[i].value.estimate);
        buffer_free(&path);
    }
    table_end_row(table);
}

static void verdict_cells(Table *table, const ArfFit *fit) {
    static const char *const VERDICTS[] = {
        [ARF_UNDECIDED] = NULL, [ARF_NOT_REJECTED] = "false", [ARF_REJECTED] = "true"};
    for (int i = 0; i < ARF_TEST_COUNT; i++) {
        table_text(table, TEST_WORDS[i].name, fit ? VERDICTS[fit->tests[i].verdict] : NULL);
    }
}

/* Stationarity implies mean reversion, which then goes without saying. */
static void claims_cell(Table *table, const ArfFit *fit, double alpha) {
    if (fit && fit->doubts != 0) {
        table_text(table, "established", "model in doubt");
        return;
    }
    Buffer claims = {0};
    for (int i = 0; fit && i < ARF_TEST_COUNT; i++) {
        if (!arf_is_established(fit, i, alpha)) {
            continue;
        }
        buffer_printf(&claims, "%s%s", claims.size > 0 ? ", " : "", TEST_WORDS[i].claim);
        if (i == ARF_TEST_STATIONARY) {
            break;
        }
    }
    table_take(table, "established", &claims);
}

void doubt_cell(Table *table, const ArfSettings *settings, const unsigned *doubts) {
    if (!table->csv) {
        return;
    }
    const char *word = doubts && *doubts ? "true" : "false";
    table_text(table, "model_in_doubt", settings->checks && doubts ? word : NULL);
}

/* A terminal's rows keep to d and the other estimates, so as to fit a screen. */
void fit_row(Table *table, const ArfSettings *settings, const ArfFit *fit, const Dataset *data) {
    table_exact(table, "n", fit ? (double)fit->n : NAN);
    table_exact(table, "d_max", fit ? fit->d_max : NAN);
    const ArfParameter d = !fit             ? UNDEFINED
                           : fit->automatic ? mixture_d(fit->automatic)
                                            : fit->parameters[0];
    parameter_cells(table, "d", &d, settings->bootstrap_replicates > 0);
    for (int i = 1; i < arf_parameter_count(&settings->model); i++) {
        const int slot = arf_parameter_slot(&settings->model, i);
        table_number(table, arf_slot_name(slot), fit ? fit->model.values[slot] : NAN);
    }
    if (table->csv) {
        error_cells(table, &settings->errors, fit);
        table_number(table, "sigma2", fit ? arf_error_variance(fit) : NAN);
        table_number(table, "log_likelihood", fit ? fit->log_likelihood : NAN);
        table_number(table, "aic", fit ? fit->aic : NAN);
        table_number(table, "bic", fit ? fit->bic : NAN);
        verdict_cells(table, fit);
    } else {
        claims_cell(table, fit, settings->alpha);
    }
    warning_codes_cell(table, fit ? fit->warnings : 0, fit ? fit->doubts : 0,
                       table->csv && fit ? data : NULL);
}
