/* Giving each column its use, from the options or else from what it holds. */
#ifndef API_INPUT_CHOOSE_CHOOSE_H
#define API_INPUT_CHOOSE_CHOOSE_H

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
    Column *time;      /* NULL for none. */
    bool ignores_time; /* The request takes the rows as they stand. */
    bool counts;       /* Its series are counts of the cells that are not missing. */
} Choice;

/* The column options of a request, for a frame that is all of its data. */
Wishes wishes_of(const InputOptions *options, bool many);

/* First the columns that the options name, and the time. */
bool choose_named(Frame *frame, const Wishes *wishes, Choice *choice);

/* Then, once it is known which columns are labels, the series if none was named. `split` says that
 * each column holds several. */
bool choose_series(Frame *frame, const Wishes *wishes, bool split, Choice *choice);

#endif
