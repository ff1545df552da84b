#ifndef CORE_CHECKS_SEASON_REMEDY_H
#define CORE_CHECKS_SEASON_REMEDY_H

#include "core/results/checks.h"

/* The settings' season with a fault mended, and every period's harmonics spelled out. `model` comes
 * with its seasonal orders, and may get higher ones. False if the season has no room for more. */
bool season_mend(const ArfSettings *settings, const ArfSeasonFault *fault, ArfSeason *season,
                 ArfModel *model);

#endif
