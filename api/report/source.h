/* What was read: the reply's `input`, and the times of rows. */
#ifndef API_REPORT_SOURCE_H
#define API_REPORT_SOURCE_H

#include "api/input/input.h"
#include "api/output/table.h"

/* The facts of the body, of one series, or of both: either may be NULL. */
void source_json(Buffer *out, const Dataset *data, const InputSeries *series);

/* The member `labels`, if the series has any. */
void labels_json(Buffer *out, const InputSeries *series);

/* In CSV, a cell for each label that any series has. `series` is NULL for a row that only names
 * the columns. A label that is named like an earlier column gets "label_" in front. */
void label_cells(Table *table, const Dataset *data, const InputSeries *series);

/* A paragraph. `series` is NULL where there are many. */
void source_text(Buffer *out, const Dataset *data, const InputSeries *series);

/* Each writes nothing if the rows have no times. Indexes are as for input_time. */
void time_json(Buffer *out, const char *key, const InputSeries *series, size_t index);
void times_json(Buffer *out, const InputSeries *series, size_t first, size_t count);
void time_cell(Table *table, const char *column, const InputSeries *series, size_t index);

#endif
