/* The periods of a series, and the forms that its season may take. */
#ifndef CORE_AUTO_SEASONS_H
#define CORE_AUTO_SEASONS_H

#include "core/auto/space.h"
#include "core/detect/residual_series.h"

/* Makes the space's one form the least season that the request holds. */
ArfStatus seasons_start(Space *space);

/* Adds forms, from the residuals of a candidate with that first one. It spoils them. */
ArfStatus seasons_propose(Space *space, ResidualSeries *residuals);

#endif
