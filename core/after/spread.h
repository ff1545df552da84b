#ifndef CORE_AFTER_SPREAD_H
#define CORE_AFTER_SPREAD_H

#include "core/after/innovations.h"

/* Adds, for each future step, the variance of innovations_colour_noise applied to white noise. The
 * cost is linear in the steps. False if memory is short. */
bool spread_of_future(const Innovations *innovations, double *variance);

#endif
