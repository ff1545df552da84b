/* Upper estimates of the bytes that the fit of one named model holds at its peak. */
#ifndef CORE_FIT_MEMORY_H
#define CORE_FIT_MEMORY_H

#include "core/model/settings.h"

/* Without its bootstrap. */
size_t single_memory(const ArfSeries *series, const ArfSettings *settings);

/* For no more than its search. */
size_t single_solve_memory(const ArfSeries *series, const ArfSettings *settings);

#endif
