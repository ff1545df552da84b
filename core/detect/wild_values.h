/* Values so far from all others that no model could be fitted before they are taken out. */
#ifndef CORE_DETECT_WILD_VALUES_H
#define CORE_DETECT_WILD_VALUES_H

#include "core/model/settings.h"

enum { MAX_WILD_VALUES = 3 };

/* Lists their indexes, in no order, and returns their number. `values` may have gaps. */
size_t wild_values_find(const double *values, size_t n, size_t indexes[MAX_WILD_VALUES]);

/* Whether all but a few scattered values are one and the same. */
bool is_nearly_constant(const ArfSeries *series);

#endif
