/* The accuracy of a holdout, or of a backtest over its origins, in each format. */
#ifndef API_REPORT_ACCURACY_H
#define API_REPORT_ACCURACY_H

#include "api/report/forecast.h"

/* Each writes nothing without a holdout. */
void accuracy_json(Buffer *out, const ForecastReport *report);
void accuracy_text(Buffer *out, const ForecastReport *report);
void accuracy_cells(Table *table, const ForecastReport *report);

/* A backtest's further cell, which a batch has after its older columns. */
void interval_score_cell(Table *table, const ForecastReport *report);

#endif
