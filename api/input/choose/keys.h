/* Finding the columns that tell the series of a long table apart. */
#ifndef API_INPUT_CHOOSE_KEYS_H
#define API_INPUT_CHOOSE_KEYS_H

#include "api/input/choose/groups.h"
#include "api/input/time/timeline.h"

/* From the option `by`, or else from the times of the rows, if there are any. Marks the columns as
 * labels. A table that is not long is one group. */
bool keys_split(Frame *frame, const Timeline *timeline, Groups *groups);

#endif
