/* A series with no random part: a constant, a line, or a season that repeats exactly about a line.
 */
#ifndef CORE_DETECT_EXACT_PATTERN_H
#define CORE_DETECT_EXACT_PATTERN_H

#include "core/model/settings.h"

typedef struct {
    size_t period; /* 1 for a constant or a line, and 0 if there is no such pattern. */
    double slope;
    size_t anchors[ARF_MAX_WHOLE_PERIOD]; /* The last observed index at each phase. */
} ExactPattern;

void exact_pattern_find(const ArfSeries *series, ExactPattern *pattern);

/* At any index, past the end too. */
double exact_pattern_value(const ExactPattern *pattern, const ArfSeries *series, size_t t);

#endif
