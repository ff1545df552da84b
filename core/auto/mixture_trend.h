/* The slope of the trend over the posterior. */
#ifndef CORE_AUTO_MIXTURE_TREND_H
#define CORE_AUTO_MIXTURE_TREND_H

#include "core/auto/mixture.h"

/* Sets the result's slope, if the request names a trend or the candidates with one have most
 * weight. The others count with a slope of 0. */
ArfStatus mixture_trend(Space *space, const Mixture *mixture, ArfAuto *result);

#endif
