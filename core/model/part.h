/* A run of rows as a series of its own. */
#ifndef CORE_MODEL_PART_H
#define CORE_MODEL_PART_H

#include "core/model/settings.h"

/* It holds pointers into itself, and into the whole series. */
typedef struct {
    ArfSeries series;
    const double *regressors[ARF_MAX_REGRESSORS];
    const char *regressor_names[ARF_MAX_REGRESSORS];
    size_t shifts[ARF_MAX_SHIFTS];
    size_t outliers[ARF_MAX_OUTLIERS];
} SeriesPart;

/* The rows from `start` to before `end`. A part keeps the shifts that it has seen both sides of. */
void series_cut(const ArfSeries *whole, size_t start, size_t end, SeriesPart *part);

/* Leaves out the regressors that are constant in the part, such as an event that lies outside it.
 * Without a trend, a constant other than 0 is the intercept, and stays. */
void part_drop_constant_regressors(SeriesPart *part, ArfTrend trend);

#endif
