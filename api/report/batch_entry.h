/* One series' part of a batch's reply. */
#ifndef API_REPORT_BATCH_ENTRY_H
#define API_REPORT_BATCH_ENTRY_H

#include "api/report/forecast.h"

/* A series has a fit or a problem. An entry with neither, and no series, only names the columns. */
typedef struct {
    Report report;
    ForecastReport ahead;    /* Its forecast is NULL without a horizon. */
    const InputSeries *read; /* With the values that are held out. */
    const Problem *problem;
} BatchEntry;

void entry_header(Table *table, const Options *options, const Dataset *data);

/* An item of `results`, a line of NDJSON, or rows of the table. For a terminal, `notes` gets what
 * follows the table. */
void entry_write(Buffer *out, Buffer *notes, const BatchEntry *entry);

#endif
