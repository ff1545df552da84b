/* A problem as a document (RFC 9457). */
#ifndef API_REPORT_FAILURE_H
#define API_REPORT_FAILURE_H

#include "api/problem.h"

void failure_json(Buffer *out, const char *key, const Problem *problem);

#endif
