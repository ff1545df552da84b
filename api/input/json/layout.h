/* The layouts in which JSON holds rows and columns, each read as a frame. */
#ifndef API_INPUT_JSON_LAYOUT_H
#define API_INPUT_JSON_LAYOUT_H

#include "api/input/frame/frame.h"
#include "api/input/json/walk.h"

typedef enum {
    LAYOUT_NONE,
    LAYOUT_ARRAY,    /* [1, 2] */
    LAYOUT_ROWS,     /* [[time, 1], [time, 2]], or wider */
    LAYOUT_RECORDS,  /* [{"t": time, "y": 1}, ...] */
    LAYOUT_COLUMNS,  /* {"t": [...], "y": [...]}, all of one length */
    LAYOUT_LABELLED, /* {"time": 1, ...}, a Series of pandas */
    LAYOUT_PANDAS,   /* {"y": {"time": 1, ...}}, its DataFrame */
    LAYOUT_SPLIT     /* {"columns": [...], "index": [...], "data": [[...]]} */
} Layout;

/* A value in the body. */
typedef struct {
    const char *value;
    const char *pointer;
    const char *text_end;
} JsonPlace;

Layout json_layout(const char *value);

/* Whether an object without a member `series` is data, rather than options. */
bool json_is_data(const char *object);

bool json_is_prometheus(const char *value);

/* Refuses LAYOUT_NONE. */
bool json_frame(Reader *reader, JsonPlace place, Layout layout, Frame *frame);

/* Adds the step to an item to the problem's pointer, or sets the pointer. Both return false. */
bool json_point_at(Problem *problem, JsonItem item);
bool json_point_to(Problem *problem, const char *pointer);

/* The pointer to an item of the container at `pointer`; NULL if memory fails. */
const char *json_pointer_to(Reader *reader, const char *pointer, JsonItem item);

#endif
