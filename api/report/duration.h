/* A number of steps, in the series' own time. */
#ifndef API_REPORT_DURATION_H
#define API_REPORT_DURATION_H

#include "api/input/input.h"
#include "api/output/buffer.h"

/* As in "7 months", or "7 steps" for a series without times. */
void duration_write(Buffer *out, const InputSeries *series, double steps);

#endif
