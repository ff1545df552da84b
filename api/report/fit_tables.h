/* The tables of a fit, which serve CSV and the terminal alike. */
#ifndef API_REPORT_FIT_TABLES_H
#define API_REPORT_FIT_TABLES_H

#include "api/output/table.h"
#include "api/report/report.h"

void fit_table(Buffer *out, const Report *report, Showing showing, bool csv);

/* For a table with a row for each of many fits. The caller starts and ends each row. With a NULL
 * fit the cells are undefined, and `data` may be NULL. */

void fit_row(Table *table, const ArfSettings *settings, const ArfFit *fit, const Dataset *data);

/* The column `model_in_doubt` of such a table, in CSV. `doubts` is NULL where there is no fit. */
void doubt_cell(Table *table, const ArfSettings *settings, const unsigned *doubts);

/* A row for one series of a pool. */
void member_row(Table *table, const Report *report);

/* Four cells: the estimate under the name `column`, its standard error, and the ends of its
 * interval. */
void estimate_cells(Table *table, const char *column, const ArfEstimate *value);

#endif
