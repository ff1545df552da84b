/* The semiparametric estimates and the spectrum, in each format. */
#ifndef API_REPORT_CROSS_CHECKS_H
#define API_REPORT_CROSS_CHECKS_H

#include "api/output/table.h"
#include "api/report/report.h"

void semiparametric_json(Buffer *out, const Report *report);
void spectrum_json(Buffer *out, const Report *report);

void semiparametric_text(Buffer *out, const Report *report);
void spectrum_text(Buffer *out, const Report *report);

void semiparametric_table(Table *table, const Report *report);
void spectrum_table(Table *table, const Report *report);

#endif
