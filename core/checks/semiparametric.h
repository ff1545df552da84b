/* Estimates of d from the low frequencies alone, and Qu's test of spurious long memory. */
#ifndef CORE_CHECKS_SEMIPARAMETRIC_H
#define CORE_CHECKS_SEMIPARAMETRIC_H

#include "core/model/process.h"
#include "core/results/fit.h"

/* floor(n^0.65), and at most (n - 1) / 2. */
size_t default_bandwidth(size_t n);

/* For a series without gaps, and a bandwidth from ARF_MIN_BANDWIDTH to n / 2. */

/* Shimotsu's (2010), for any d. Its standard error is 1 / (2 sqrt(bandwidth)). */
ArfStatus exact_local_whittle(const double *x, size_t n, size_t bandwidth,
                              const ArfControl *control, double *d);

/* Qu's test has the process's short-run terms filtered out. */
ArfStatus semiparametric_report(const double *x, size_t n, const Process *process,
                                const ArfSettings *settings, const ArfControl *control,
                                ArfSemiparametric *result);

#endif
