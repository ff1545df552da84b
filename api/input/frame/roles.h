/* Telling the columns that order the rows from those that were measured. */
#ifndef API_INPUT_FRAME_ROLES_H
#define API_INPUT_FRAME_ROLES_H

#include "api/input/frame/frame.h"

/* Sets `candidate` on each column that could be a series. */
void roles_mark_candidates(Frame *frame);

/* The column, other than a series, that best gives the rows' times, or NULL. */
Column *roles_find_time(const Frame *frame);

/* Marks the column as the time, with the columns that complete it: the month after a year,
 * or the time of day after a date. */
void roles_use_as_time(Frame *frame, Column *anchor);

bool roles_is_part(const Frame *frame, const Column *column, TimePart part);

/* Whether a column holds whole years, whatever it is called. */
bool roles_holds_years(const Column *column);

/* Whether a name has one of the words, which are set off by '|'. A word ends at anything but a
 * letter, and before a capital that follows a small letter. */
bool name_has_word(Span name, const char *words);

/* Whether a name is one that the series of a long table often go by, as "station" is. */
bool name_suggests_series(Span name);

/* Whether a name speaks of time, or of a date or a week in particular. */
bool name_suggests_time(Span name);
bool name_suggests_date(Span name);
bool name_suggests_week(Span name);

#endif
