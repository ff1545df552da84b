/* Reading the time of each row from the columns marked as the time. */
#ifndef API_INPUT_FRAME_TIMES_H
#define API_INPUT_FRAME_TIMES_H

#include "api/input/frame/frame.h"
#include "api/input/time/timeline.h"

/* Fills the timeline in the body's own order, and leaves its spacing unset. */
bool times_read(const Frame *frame, const Column *anchor, Timeline *timeline);

/* The first row that does not go on in the direction of most rows, or 0. */
size_t times_first_disorder(const Timeline *timeline, bool *falling);

void times_reverse(Timeline *timeline);

#endif
