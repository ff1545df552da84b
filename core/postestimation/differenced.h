/* The fractionally differenced series, on the transform's scale. */
#ifndef CORE_POSTESTIMATION_DIFFERENCED_H
#define CORE_POSTESTIMATION_DIFFERENCED_H

#include "core/likelihood/data.h"

/* (1 - B)^d of the series, which is NaN at its gaps. With a window of 0, the filter reaches back to
 * the first row, and gaps enter at their `imputed` values. Otherwise it has that many weights, and
 * the rows without a whole window are NaN. A gap then enters at the value before it, so that no row
 * uses a later one. NULL if memory is short. Release with free(). */
double *differenced_new(const Data *data, double d, size_t window, const double *imputed);

#endif
