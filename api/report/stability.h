/* The test that d is constant, in each format. */
#ifndef API_REPORT_STABILITY_H
#define API_REPORT_STABILITY_H

#include "api/report/report.h"

void stability_json(Buffer *out, const Report *report);
void stability_text(Buffer *out, const Report *report);
void stability_table(Table *table, const Report *report);

/* The same cells for a row that has others too. The report may lack a fit. */
void stability_cells(Table *table, const Report *report);

#endif
