/* The ordinary fits of the listed candidates, side by side. */
#ifndef CORE_AUTO_LISTED_FITS_H
#define CORE_AUTO_LISTED_FITS_H

#include "core/auto/space.h"

/* Gives each its d. `fit` becomes the whole fit of the weightiest, with the mixture's verdicts. */
ArfStatus listed_fits(const Space *space, ArfAuto *result, ArfFit *fit, ArfError *error);

#endif
