/* The priors of d, of the candidates and of their means. docs/averaging.md states them all. */
#ifndef CORE_AUTO_PRIORS_H
#define CORE_AUTO_PRIORS_H

#include "core/auto/space.h"

/* d is exactly 0 or 1 with these masses, on the scale of the density. It is the model's own d,
 * without any seasonal difference. */
enum { POINT_MASS_COUNT = 2 };
double priors_mass(const ArfModel *model, bool shifted, int d); /* `model` is the best at that d. */
double priors_density(double d);

/* The log of a factor that is near 1, unless the model is a simpler one by another name and with
 * another d. Noise that hides the process is white noise, an AR root next to 1 is a difference, an
 * MA root there is one less, and a seasonal MA term that undoes the seasonal difference is a fixed
 * season. */
double priors_of_distinctness(const ArfModel *model, size_t n);

/* The log of a candidate's prior odds, times the prior density of its mean's coefficients, times
 * the Jacobian of its transform. With a restricted likelihood, that makes a marginal one. */
double priors_of_candidate(const Space *space, Choices choices);

/* The log density of a season's coefficients, given the sum of their squares at each harmonic.
 * That is NaN for one that is left out. */
double priors_of_harmonics(const double *squares, int harmonics, double period);

#endif
