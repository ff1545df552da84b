/* Residuals as the checks work on them. */
#ifndef CORE_DETECT_RESIDUAL_SERIES_H
#define CORE_DETECT_RESIDUAL_SERIES_H

#include "core/likelihood/data.h"
#include "core/model/process.h"

typedef struct {
    size_t n;
    size_t count;    /* Of the rows that have a residual. */
    double *values;  /* 0 in the other rows. */
    double *present; /* 1 or 0. */
    double scale;    /* What the residuals were divided by, to start with a mean square of 1. */
} ResidualSeries;

/* Copies n residuals, of which any may be NaN. False if memory is short. Free it in either case.
 * If all are zero, the count is 0. */
bool residual_series_init(ResidualSeries *series, const double *residuals, size_t n);
void residual_series_free(ResidualSeries *series);

double residual_squares(const ResidualSeries *series);

/* What a fault of the mean looks like in the residuals: the whitening filter, from
 * a zero start, applied to an impulse that has been summed `sums` times. So 0 gives the trace of an
 * outlier, 1 that of a step, and 2 that of a line. */
void whitened_impulse(const Process *process, int sums, size_t n, double *x);

/* Applies that filter to x in place. False if memory is short. */
bool whiten_truncated(const Process *process, size_t n, double *x);

#endif
