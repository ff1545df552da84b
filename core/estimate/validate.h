/* Checks of the settings that need no data.  */
#ifndef CORE_ESTIMATE_VALIDATE_H
#define CORE_ESTIMATE_VALIDATE_H

#include "core/results/fit.h"

/* That the AR values can be stationary, the MA values invertible and the noise not negative. NaN is
 * a free value. `fields` names the input of each block. */
ArfStatus settings_check_values(const ArfModel *model, const char *const fields[ARF_BLOCK_COUNT],
                                ArfError *error);

/* That a seasonal model has this period, which is whole and within the limit. */
ArfStatus settings_check_period(const ArfModel *model, double period, ArfError *error);

/* All the checks that need no data, so that a batch can fail once for a bad setting. */
ArfStatus arf_check_settings(const ArfSettings *settings, ArfError *error);

#endif
