/* Moving a model through the space of its parameters. */
#ifndef CORE_MODEL_MOVE_H
#define CORE_MODEL_MOVE_H

#include "core/model/parameters.h"

/* Adds `share` times `step`, which is by the parameters' numbers. It goes only so far as the AR
 * terms stay stationary and the MA terms invertible. Added noise stops at 0. */
ArfModel model_moved(const ArfModel *from, const double *step, double share);

#endif
