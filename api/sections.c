#include "api/sections.h"

#include "api/report/cross_checks.h"
#include "api/report/diagnostics.h"
#include "api/report/fit_json.h"

static const double *observed(const Report *report) {
    return report->series->data.values;
}

static const double *fitted(const Report *report) {
    return report->fit->fitted;
}

static const double *residuals(const Report *report) {
    return report->fit->residuals;
}

static const double *differenced(const Report *report) {
    return report->fit->differenced;
}

static const double *volatility(const Report *report) {
    return report->fit->volatility;
}

/* In text and CSV, the imputed values are columns of the table of rows. */
const Section SECTIONS[SECTION_COUNT] = {
    {"observed", .by_row = observed},
    {"fitted", .by_row = fitted},
    {"residuals", .by_row = residuals},
    {"differenced", .by_row = differenced},
    {"diagnostics", NULL, diagnostics_json, diagnostics_text, acf_table},
    {"semiparametric", NULL, semiparametric_json, semiparametric_text, semiparametric_table},
    {"spectrum", NULL, spectrum_json, spectrum_text, spectrum_table},
    {"imputed", .json = imputed_json},
    {"volatility", .by_row = volatility},
};

unsigned sections_by_row(void) {
    unsigned flags = 0;
    for (unsigned i = 0; i < SECTION_COUNT; i++) {
        flags |= SECTIONS[i].by_row ? 1U << i : 0;
    }
    return flags;
}
