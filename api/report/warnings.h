/* The code and the advice for each of the core's warnings, followed by the input's own. */
#ifndef API_REPORT_WARNINGS_H
#define API_REPORT_WARNINGS_H

#include "api/input/input.h"
#include "api/output/table.h"

/* `flags` are ARF_WARN_ flags. */
void warnings_json(Buffer *out, unsigned flags, const Dataset *data);
void warnings_text(Buffer *out, unsigned flags, const Dataset *data);

/* Only the codes, as an array or as one cell. `data` may be NULL. */
void warning_codes_json(Buffer *out, unsigned flags);
void warning_codes_cell(Table *table, unsigned flags, const Dataset *data);

#endif
