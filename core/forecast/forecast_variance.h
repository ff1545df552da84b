#ifndef CORE_FORECAST_FORECAST_VARIANCE_H
#define CORE_FORECAST_FORECAST_VARIANCE_H

#include "core/likelihood/one_step/innovations.h"

/* Adds, for each future step, the variance of innovations_colour_noise applied to white noise. The
 * cost is linear in the steps. False if memory is short. */
bool forecast_variance_add(const Innovations *innovations, double *variance);

#endif
