/* Draws of the whole future from a predictive distribution that is joint. */
#ifndef CORE_FORECAST_PATHS_H
#define CORE_FORECAST_PATHS_H

#include "core/forecast/predictive.h"

/* Writes `count` paths, one after another, each of the steps from `first` on. A path depends on its
 * number and the seed, but not on the count. */
ArfStatus paths_draw(const Predictive *predictive, size_t first, uint64_t seed, size_t count,
                     const ArfControl *control, double *paths);

/* Whether sums of steps have a closed form: every component is normal or Student's t, on the
 * series' own scale and without limits. */
bool paths_have_closed_sums(const Predictive *predictive);

/* The distribution of the sum up to each step, in that case. Free it whatever this returns. */
ArfStatus paths_closed_sums(const Predictive *predictive, Predictive *sums);

#endif
