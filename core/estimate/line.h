/* The quick way to the top when only d is free. */
#ifndef CORE_ESTIMATE_LINE_H
#define CORE_ESTIMATE_LINE_H

#include "core/estimate/climb.h"

/* Starts from peak->x[0] and leaves a settled peak, usually in five evaluations. If a bound is in
 * the way it returns false, and leaves the best point so far, with its value, for a climb. */
bool line_climb(const Terrain *terrain, Peak *peak);

#endif
