/* Checking a fitted model against its residuals. docs/checks.md gives the rules. */
#ifndef CORE_CHECKS_CHECKS_H
#define CORE_CHECKS_CHECKS_H

#include "core/likelihood/data.h"
#include "core/results/fit.h"

/* Fills in fit->checks, and sets the warning of each that fails. The fit needs its estimates, tests
 * and mean. Its residuals are used if it has them, and are computed otherwise. `tries` is the
 * number of independent fits that share the allowance of false alarms: 1 for a fit on its own. A
 * check that cannot be made is left out, so the status is never ARF_INVALID. */
ArfStatus checks_run(const Data *data, const ArfSettings *settings, double tries,
                     const ArfControl *control, ArfFit *fit);

/* One series of a pool's group. */
typedef struct {
    const Data *data;
    const ArfFit *fit; /* Its own: the mean, and the residuals if any. */
    size_t number;     /* From 1, for ArfCheck.member. */
} CheckedMember;

/* The same for a group. The mean, the season and outliers are checked in each series, and the rest
 * in all of them together. */
ArfStatus checks_run_group(const CheckedMember *members, size_t count, const ArfSettings *settings,
                           const ArfControl *control, ArfFit *group);

#endif
