/* A fit in a few plain sentences. */
#ifndef API_REPORT_SUMMARY_H
#define API_REPORT_SUMMARY_H

#include "api/output/buffer.h"
#include "core/fit.h"

/* Unescaped text. */
void summary_write(Buffer *out, const ArfFit *fit, const ArfSettings *settings);

#endif
