/* Years, quarters and months in one column: one series, given at several frequencies. */
#ifndef API_INPUT_RESHAPE_STACKED_H
#define API_INPUT_RESHAPE_STACKED_H

#include "api/input/choose/choose.h"

/* Keeps the rows of one frequency: that of the option resample, or else the finest in which the
 * series has values. Any other frame comes back as it is, but surveyed. NULL on failure. */
Frame *stacked_filter(Frame *frame, const Wishes *wishes);

#endif
