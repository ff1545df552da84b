/* One table of a forecast's steps. The history, or a backtest's earlier origins, come before them.
 */
#ifndef API_REPORT_FORECAST_TABLE_H
#define API_REPORT_FORECAST_TABLE_H

#include "api/report/forecast.h"

size_t forecast_rows(const ForecastReport *report);

/* The cells of one row, from 0. A batch has columns of its own between the two parts. */
void forecast_cells(Table *table, const ForecastReport *report, size_t number);
void forecast_further_cells(Table *table, const ForecastReport *report, size_t number);

/* CSV ends with the labels of `data`. A terminal gets NULL, and no labels. */
void forecast_table(Buffer *out, const ForecastReport *report, const Dataset *data);

#endif
