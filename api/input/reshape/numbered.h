/* A table with a series in each row and no times: a name, and then values under V2, V3 and so on,
 * or under no header. */
#ifndef API_INPUT_RESHAPE_NUMBERED_H
#define API_INPUT_RESHAPE_NUMBERED_H

#include "api/input/reshape/wide.h"

/* A quick test of the names alone. Lists those columns as the periods 1, 2, 3 and so on, but
 * without their texts. */
bool numbered_list(const Frame *frame, Wide *wide);

/* Given those, and the frame's survey. Sets `found`, and if it is true the periods' texts. */
bool numbered_find(const Frame *frame, Wide *wide, bool *found);

#endif
