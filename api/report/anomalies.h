/* The one-step bands and the anomalies, in each format. */
#ifndef API_REPORT_ANOMALIES_H
#define API_REPORT_ANOMALIES_H

#include "api/report/report.h"

/* The members `predicted` and `anomalies`. */
void anomalies_json(Buffer *out, const Report *report);
void anomalies_text(Buffer *out, const Report *report);
void anomalies_table(Table *table, const Report *report);

/* A row's tail probability and the kind of its anomaly. `predicted` may be NULL. */
void anomaly_cells(Table *table, const ArfPredicted *predicted, size_t index);

#endif
