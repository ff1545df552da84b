#ifndef CORE_LIKELIHOOD_RANK_H
#define CORE_LIKELIHOOD_RANK_H

#include "core/likelihood/data.h"

/* Fills in data->fates. Refuses collinear columns, and a series that polynomials and the columns
 * fit to the last digit. */
ArfStatus rank_check(Data *data, const ArfSeries *series, const ArfControl *control,
                     ArfError *error);

#endif
