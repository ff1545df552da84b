/* d over moving windows, all at one bound. */
#ifndef CORE_ANALYSES_ROLLING_H
#define CORE_ANALYSES_ROLLING_H

#include "core/results/fit.h"

typedef struct {
    size_t window;
    size_t step; /* 0 for the default: a tenth of the window, rounded up. */
} ArfWindowing;

size_t arf_window_step(ArfWindowing windowing); /* The one given, or the default. */

/* 0 if the window is longer than the series, or the windows are too many. */
size_t arf_window_count(size_t n, ArfWindowing windowing);

typedef struct {
    size_t start, end; /* From 0; `end` is the first index past the window. */
    ArfEstimate d;
    double log_likelihood;
    unsigned warnings, doubts; /* As in a fit. */
    ArfChecks *checks; /* Where one failed; otherwise NULL. Its indexes are the whole series'. */
    ArfError *error;   /* Not NULL where this window could not be fitted; its numbers are NaN. */
} ArfWindow;

typedef struct {
    double d_max;
    int differences;
    size_t step;
    size_t count;
    ArfWindow *windows;
    ArfChecks checks; /* Each as in the window where it is most telling, of those that failed. */
} ArfRolling;

/* Ignores the profile, the surface, the bootstrap and the includes. Fails if no window fits. */
ArfStatus arf_rolling(const ArfSeries *series, const ArfSettings *settings, ArfWindowing windowing,
                      const ArfControl *control, ArfRolling *rolling, ArfError *error);
void arf_rolling_free(ArfRolling *rolling);

#endif
