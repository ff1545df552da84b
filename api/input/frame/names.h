/* Finding the column or series that an option names, and listing the choices when that fails. */
#ifndef API_INPUT_FRAME_NAMES_H
#define API_INPUT_FRAME_NAMES_H

#include "api/input/reader.h"

typedef struct {
    InputList names;
    const char *const *aliases; /* NULL, or for each name another or NULL. */
} Names;

/* By exact name, then by name in any case and spacing, then by alias, then by number from 1. */
bool names_find(Reader *reader, const Names *names, const char *option, const char *wanted,
                size_t *index);

/* Ends the problem's detail with the numeric columns, and attaches them. Returns false. */
bool names_offer(Reader *reader);

/* Says that the data could be any of the numeric columns. Returns false. */
bool names_ask(Reader *reader);

/* Says that the options name one column twice. Returns false. */
bool names_refuse_repeat(Reader *reader, const char *name);

#endif
