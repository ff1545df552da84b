#ifndef CORE_DETECT_DEVIATIONS_H
#define CORE_DETECT_DEVIATIONS_H

#include "core/likelihood/data.h"
#include "core/results/fit.h"

/* The series about its mean, in its own units or their logarithms, and with straight lines across
 * its gaps. The trend is fitted again by least squares, since differences may have wiped it out.
 * NULL if memory is short. Release with free(). */
double *deviations_new(const Data *data, const ArfMean *mean);

#endif
