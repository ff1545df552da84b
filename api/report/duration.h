/* A number of steps, in the series' own time. */
#ifndef API_REPORT_DURATION_H
#define API_REPORT_DURATION_H

#include "api/input/input.h"
#include "api/output/buffer.h"

/* As in "7 months", or "7 steps" for a series without times. */
void duration_write(Buffer *out, const InputSeries *series, double steps);

/* As in "3 to 7 months", or "9 days to 3 weeks". */
void duration_range_write(Buffer *out, const InputSeries *series, double from, double to);

/* What a slope is told per: a year for daily and longer steps, a day from steps of a minute up, and
 * otherwise an hour. The name is NULL where the times have no known unit. */
typedef struct {
    const char *name;
    double steps;
} RateUnit;

RateUnit rate_unit(const InputSeries *series);

#endif
