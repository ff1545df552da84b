/* The approximate methods. docs/method.md defines each one.
 *
 * `base` is the design at k = m, or at no differences for CSS and GMD. `work` has room for the same
 * columns and the trend's. */
#ifndef CORE_LIKELIHOOD_APPROXIMATE_H
#define CORE_LIKELIHOOD_APPROXIMATE_H

#include "core/likelihood/filter_likelihood.h"
#include "core/likelihood/spectrum.h"

/* Replaces the spectrum by that of the base's series. False if memory is short. */
bool whittle_prepare(const Design *base, Spectrum *spectrum);
Likelihood whittle_likelihood(const Design *base, const Process *process, Spectrum *spectrum);

Likelihood scss_likelihood(const Design *base, const Process *process, const ArfControl *control,
                           Design *work, FilterWork *filter);
Likelihood css_likelihood(const Design *base, const Process *process, const ArfControl *control,
                          Design *work, FilterWork *filter);

/* The value is -n/2 times the sum of squared autocorrelations, which puts it on the scale of a
 * log-likelihood. */
Likelihood gmd_criterion(const Design *base, const Process *process, int lags,
                         const ArfControl *control, Design *work, Filter *filter);

#endif
