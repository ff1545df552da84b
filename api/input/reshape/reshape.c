#include "api/input/reshape/reshape.h"

#include "api/input/reshape/melt.h"
#include "api/input/reshape/stacked.h"
#include "api/input/reshape/where.h"

Frame *reshape(Frame *frame, const Wishes *wishes) {
    Reader *reader = frame->reader;
    Wide wide;
    if (!frame_name_columns(frame) || !wide_find(frame, wishes, &wide)) {
        return NULL;
    }
    if (wide.shape) {
        reader->facts.shape = wide.shape;
        frame = melt(frame, &wide);
    }
    if (frame && reader->options->where.count) {
        frame = where_filter(frame);
    }
    return frame ? stacked_filter(frame, wishes) : NULL;
}
