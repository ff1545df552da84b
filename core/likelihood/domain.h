/* Where a series' values may lie, and how finely they are given. */
#ifndef CORE_LIKELIHOOD_DOMAIN_H
#define CORE_LIKELIHOOD_DOMAIN_H

#include "core/call/call.h"
#include "core/model/settings.h"

/* Refuses the first value that the transform cannot take, or that lies beyond a limit. */
ArfStatus domain_check(const ArfSeries *series, const ArfSettings *settings, ArfError *error);

typedef struct {
    double resolution; /* The step to which the values seem to be rounded. */
    double variance;   /* That rounding adds on the transform's scale, where it matters most. */
    double tied_share; /* Of the values that equal the one before. */
} Rounding;

/* Of n values, which may be missing. False if memory is short. */
bool rounding_of(const double *values, size_t n, ArfTransform transform, Rounding *rounding);

/* Of the values that are neither missing nor named as outliers. */
double series_lowest(const ArfSeries *series);

#endif
