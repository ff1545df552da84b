/* A view of some of a frame's rows. */
#ifndef API_INPUT_RESHAPE_FILTER_H
#define API_INPUT_RESHAPE_FILTER_H

#include "api/input/frame/frame.h"

typedef struct {
    bool (*keeps)(const void *context, const Record *record);
    const void *context;
    size_t work;      /* Of one test, as reader_tick counts it. */
    const char *none; /* What to say if it keeps no row. */
} RowTest;

/* The view shares the frame's columns, and they are surveyed afresh. NULL on failure. */
Frame *filter_rows(const Frame *frame, RowTest test);

#endif
