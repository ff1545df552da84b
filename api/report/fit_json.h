/* A fit as JSON. The first three write members into an object that the caller has opened. */
#ifndef API_REPORT_FIT_JSON_H
#define API_REPORT_FIT_JSON_H

#include "api/report/report.h"

void fit_json(Buffer *out, const Report *report);

/* What is one series' own in a pool. */
void member_json(Buffer *out, const Report *report);

void estimate_json(Buffer *out, const ArfEstimate *value);

/* `lags` is 0 where it is not known. */
void model_json(Buffer *out, const ArfSettings *settings, const ArfModel *model, int lags);

void verdict_json(Buffer *out, ArfVerdict verdict);

void imputed_json(Buffer *out, const Report *report);

#endif
