/* A text table, read as a frame. */
#ifndef API_INPUT_TABLE_TABLE_H
#define API_INPUT_TABLE_TABLE_H

#include "api/input/frame/frame.h"

/* The text must be valid UTF-8. */
bool table_frame(Reader *reader, Span text, Frame *frame);

#endif
