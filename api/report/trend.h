/* The slope of a trend, by step and by unit of time, in each format. */
#ifndef API_REPORT_TREND_H
#define API_REPORT_TREND_H

#include "api/report/report.h"

/* The member `per_time` of a slope, if the rows' times have a unit. */
void per_time_json(Buffer *out, const InputSeries *series, ArfEstimate slope);

/* Whether an automatic fit has found a trend, and over all its candidates knows which way it goes.
 */
bool trend_is_found(const ArfFit *fit);

/* The member `trend` of `auto`, if it has found one or the request names one. */
void trend_json(Buffer *out, const Report *report);

/* Sentences for a summary, each after a space: the slope, and how a forecast damps it. */
void trend_write(Buffer *out, const Report *report);
void damping_write(Buffer *out, const ArfFit *fit);

/* Likewise, a named model's slope per unit of time. */
void named_slope_write(Buffer *out, const Report *report);

/* For a batch's CSV, if the request allows a trend. The report may lack a fit. */
void trend_cells(Table *table, const ArfSettings *request, const Report *report);

#endif
