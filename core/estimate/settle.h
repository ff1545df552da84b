/* Making sure that a point where a climb stopped is a maximum, and measuring its curvature. */
#ifndef CORE_ESTIMATE_SETTLE_H
#define CORE_ESTIMATE_SETTLE_H

#include "core/estimate/climb.h"

/* The likelihood is symmetric about an MA root on the unit circle, so it is always level there.
 * Moves a peak that is next to the circle onto it if that is a maximum. Returns true if instead it
 * has moved the peak uphill, away from the circle, so that the climb should go on. */
bool settle_circle(const Terrain *terrain, Peak *peak);

/* Measures the Hessian and takes Newton's last step. It climbs on from a saddle or a ridge. */
void settle(const Terrain *terrain, Peak *peak);

/* Of a settled peak's parameters, by number, with those at a wall held there. False if the Hessian
 * is not negative definite. */
bool peak_covariance(const Space *space, const Peak *peak, Matrix *covariance);

#endif
