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

/* The member `forecast`, with `history` and `accuracy` if they were asked for. */
void forecast_json(Buffer *out, const ForecastReport *report);

/* Forecasts start after the last row that is not held out, even if gaps were trimmed before it. */
static inline size_t outlook_first_step(const Outlook *outlook) {
    return outlook->series.data.n + outlook->future.skip;
}

/* A heading, the table, and the accuracy. */
void forecast_text(Buffer *out, const ForecastReport *report);

#endif
