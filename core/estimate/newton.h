/* Making sure that a point where a local search stopped is a maximum, and measuring its curvature.
 */
#ifndef CORE_ESTIMATE_NEWTON_H
#define CORE_ESTIMATE_NEWTON_H

#include "core/estimate/bfgs.h"

/* The likelihood is symmetric about an MA root on the unit circle, so it is always level there.
 * Moves a mode that is next to the circle onto it if that is a maximum. Returns true if instead it
 * has moved the mode uphill, away from the circle, so that the local search should go on. */
bool newton_try_circle(const Maximand *maximand, Mode *mode);

/* Measures the Hessian and takes Newton's last step. It goes on from a saddle or a ridge. */
void newton_polish(const Maximand *maximand, Mode *mode);

/* Measures the curvature likewise, but leaves the mode where it is. */
void newton_measure(const Maximand *maximand, Mode *mode);

#endif
