/* What an automatic fit found besides d, in words. Each function needs report->fit->automatic. */
#ifndef API_REPORT_FEATURES_H
#define API_REPORT_FEATURES_H

#include "api/report/report.h"

/* A sentence on the weightiest candidate, and a space. Nothing if it is the plain model. */
void features_write(Buffer *out, const Report *report);

/* One candidate's terms, as in "a trend and short-run correlation". */
void candidate_describe(Buffer *out, const Report *report, size_t index);

#endif
