#include "api/sections.h"

#include "api/report/anomalies.h"
#include "api/report/cross_checks.h"
#include "api/report/diagnostics.h"
#include "api/report/differenced.h"
#include "api/report/fit_json.h"
#include "api/report/response.h"
#include "api/report/stability.h"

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
    {"differenced", differenced, .json = differenced_json, .text = differenced_text},
    {"diagnostics", NULL, diagnostics_json, diagnostics_text, acf_table},
    {"semiparametric", NULL, semiparametric_json, semiparametric_text, semiparametric_table},
    {"spectrum", NULL, spectrum_json, spectrum_text, spectrum_table},
    {"imputed", .json = imputed_json},
    {"volatility", .by_row = volatility},
    {"impulse_response", NULL, response_json, response_text, response_table},
    {"stability", NULL, stability_json, stability_text, stability_table},
    {"anomalies", NULL, anomalies_json, anomalies_text, anomalies_table},
    {.word = "history"}, /* This and the next are written with the forecast. */
    {.word = "total"},
};

unsigned sections_by_row(void) {
    unsigned flags = 0;
    for (unsigned i = 0; i < SECTION_COUNT; i++) {
        flags |= SECTIONS[i].by_row ? 1U << i : 0;
    }
    return flags;
}
