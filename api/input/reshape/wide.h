/* Recognising a table whose columns are periods. */
#ifndef API_INPUT_RESHAPE_WIDE_H
#define API_INPUT_RESHAPE_WIDE_H

#include "api/input/choose/choose.h"

typedef struct {
    size_t column;
    Span text; /* What its cells get as their time, or as their part of the year. */
} Period;

typedef struct {
    const char *shape; /* As in InputFacts; NULL if the table is not wide. */
    const char *unit;  /* The name for a column of the periods. */
    Period *periods;   /* From left to right. */
    size_t count;
    const Column *year; /* Where the periods are parts of a year. */
    bool numbered;      /* The periods only count the steps. */
} Wide;

/* A request that names a column takes the table as it stands. */
bool wide_find(Frame *frame, const Wishes *wishes, Wide *wide);

#endif
