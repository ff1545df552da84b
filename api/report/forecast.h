/* A forecast and its accuracy, in each format. */
#ifndef API_REPORT_FORECAST_H
#define API_REPORT_FORECAST_H

#include "api/output/table.h"
#include "api/report/report.h"
#include "core/analyses/forecast.h"

typedef struct {
    InputSeries series; /* Without the values that are held out. */
    ArfFuture future;
    const double *held; /* They stand at the first steps of the forecast. */
    size_t held_count;
} Outlook;

/* With a NULL forecast, only the cells may be written, and they are undefined. */
typedef struct {
    const Options *options; /* As the request gave them. */
    const Outlook *outlook;
    const ArfForecast *forecast;
} ForecastReport;

/* The members `forecast` and, with a holdout, `accuracy`. */
void forecast_json(Buffer *out, const ForecastReport *report);

/* The cells of one step, from 0. */
void forecast_cells(Table *table, const ForecastReport *report, size_t step);

/* None without a holdout. */
void accuracy_cells(Table *table, const ForecastReport *report);

void forecast_table(Buffer *out, const ForecastReport *report, bool csv);

/* A heading, that table, and the accuracy. */
void forecast_text(Buffer *out, const ForecastReport *report);

#endif
