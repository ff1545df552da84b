/* Checks of the settings that need no data. arf_check_settings makes them all. */
#ifndef CORE_ESTIMATE_SETTINGS_H
#define CORE_ESTIMATE_SETTINGS_H

#include "core/fit.h"

/* That the AR values can be stationary and the MA values invertible. NaN is a free value. `fields`
 * names the AR and the MA input. */
ArfStatus settings_check_polynomials(const ArfModel *model, const char *const fields[2],
                                     ArfError *error);

#endif
