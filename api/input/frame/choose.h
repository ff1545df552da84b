/* Giving each column its use, from the options or else from what it holds. */
#ifndef API_INPUT_FRAME_CHOOSE_H
#define API_INPUT_FRAME_CHOOSE_H

#include "api/input/frame/frame.h"

/* The column options that apply to one frame. */
typedef struct {
    bool many;
    InputList series, regressors;
    const char *time;
} Wishes;

typedef struct {
    Column **series, **regressors;
    size_t series_count, regressor_count;
    Column *time; /* NULL for none. */
} Choice;

/* The column options of a request, for a frame that is all of its data. */
Wishes wishes_of(const InputOptions *options, bool many);

bool choose_columns(Frame *frame, const Wishes *wishes, Choice *choice);

#endif
