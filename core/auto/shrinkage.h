/* What the prior of a season's harmonics does to a forecast: it draws those that the data barely
 * show towards 0. */
#ifndef CORE_AUTO_SHRINKAGE_H
#define CORE_AUTO_SHRINKAGE_H

#include "core/likelihood/one_step/regression.h"

/* Writes a penalty for each of the data's columns, as Ahead takes them. */
ArfStatus shrinkage_find(const Data *data, const ArfModel *model, const ArfControl *control,
                         double *penalties, ArfError *error);

#endif
