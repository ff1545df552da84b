/* The code and the advice for each warning: the failed checks, the core's others, and the input's.
 */
#ifndef API_REPORT_WARNINGS_H
#define API_REPORT_WARNINGS_H

#include "api/output/table.h"
#include "api/report/report.h"

/* Of report->fit they read only the warnings, the checks, the model and n. */
void warnings_json(Buffer *out, const Report *report);
void warnings_text(Buffer *out, const Report *report);

/* Only the codes, as an array or as one cell. The two sets are a fit's, and `data` may be NULL.
 */
void warning_codes_json(Buffer *out, unsigned flags, unsigned doubts);
void warning_codes_cell(Table *table, unsigned flags, unsigned doubts, const Dataset *data);

#endif
