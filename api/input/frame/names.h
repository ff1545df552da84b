/* Finding the column or series that an option names, and listing the choices when that fails. */
#ifndef API_INPUT_FRAME_NAMES_H
#define API_INPUT_FRAME_NAMES_H

#include "api/input/frame/frame.h"

typedef struct {
    InputList names;
    const Column *columns; /* With their aliases; NULL if the names are not those of columns. */
    InputList numeric;     /* Those that could be a series, in order. If none, all are shown. */
} Names;

bool names_of_frame(const Frame *frame, Names *names);

/* How many match by exact name, or else by name in any case and spacing, or else by alias, or
 * by a name and an alias together. Sets `index` to the first. */
size_t names_match(const Names *names, const char *wanted, size_t *index);

/* By the one name that matches, or else by number from 1: bare, or after the name as "level (3)".
 */
bool names_lookup(const Names *names, const char *wanted, size_t *index);

/* The same, with a problem if it fails. */
bool names_find(Reader *reader, const Names *names, const char *option, const char *wanted,
                size_t *index);

/* For each name, what picks it in an option: itself, or its number if others share it. NULL if
 * memory fails. */
const char **names_selectors(Reader *reader, InputList names);

/* Says that the data could be any of the numeric columns. Returns false. */
bool names_ask(Reader *reader, const Names *names);

/* Says that the options name one column twice. Returns false. */
bool names_refuse_repeat(Reader *reader, const char *name);

#endif
