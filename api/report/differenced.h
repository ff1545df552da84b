/* What stands beside the differenced series. */
#ifndef API_REPORT_DIFFERENCED_H
#define API_REPORT_DIFFERENCED_H

#include "api/report/report.h"

void differenced_json(Buffer *out, const Report *report);
void differenced_text(Buffer *out, const Report *report);

#endif
