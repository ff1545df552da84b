/* Reading the numbers of the chosen columns. */
#ifndef API_INPUT_FRAME_VALUES_H
#define API_INPUT_FRAME_VALUES_H

#include "api/input/frame/choose.h"
#include "api/input/frame/order.h"

enum { MAX_MISSING_MARKS = 32 };

/* Sets `values` on each chosen column, in order of time. With `isolate`, a series that has a bad
 * cell gets a problem of its own, and the others are still read. */
bool values_read(const Frame *frame, const Choice *choice, const Order *order, bool isolate);

/* Warns if a value such as -999 stands far from all the others. */
void values_check_for_sentinel(Reader *reader, const double *values, size_t count);

#endif
