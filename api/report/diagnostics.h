/* The residuals' autocorrelations and tests, in each format. */
#ifndef API_REPORT_DIAGNOSTICS_H
#define API_REPORT_DIAGNOSTICS_H

#include "api/report/report.h"

void diagnostics_json(Buffer *out, const Report *report);
void diagnostics_text(Buffer *out, const Report *report);
void acf_table(Table *table, const Report *report);

#endif
