/* The impulse response and the life of a shock, in each format. */
#ifndef API_REPORT_RESPONSE_H
#define API_REPORT_RESPONSE_H

#include "api/report/report.h"

/* One sentence, in the series' own time. The lives must have been sought. */
void half_life_write(Buffer *out, const Report *report);

void response_json(Buffer *out, const Report *report);
void response_text(Buffer *out, const Report *report);
void response_table(Table *table, const Report *report);

/* For a row of a batch. `fit` may be NULL, and a life that is not reached is undefined. */
void half_life_cells(Table *table, const ArfFit *fit);

#endif
