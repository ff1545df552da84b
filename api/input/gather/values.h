/* Reading the numbers of the chosen columns. */
#ifndef API_INPUT_GATHER_VALUES_H
#define API_INPUT_GATHER_VALUES_H

#include "api/input/choose/choose.h"
#include "api/input/choose/groups.h"
#include "api/input/order/range.h"

enum { MAX_MISSING_MARKS = 32 };

/* Sets `values` on each chosen column, in the rows of the range. With `isolate`, a series that has
 * a bad cell gets a problem of its own, and the others are still read. */
bool values_read(const Frame *frame, const Choice *choice, const Groups *groups, const Range *range,
                 bool isolate);

/* Warns of what was guessed in reading one of a column's series. */
void values_warn(Reader *reader, const Column *column, size_t group);

/* Warns of a value such as -999 that may stand for a missing one. */
void values_check_for_sentinel(Reader *reader, const double *values, size_t count);

#endif
