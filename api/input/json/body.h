/* A JSON body, parted into its options and its data. */
#ifndef API_INPUT_JSON_BODY_H
#define API_INPUT_JSON_BODY_H

#include "api/input/reader.h"

/* The data are values in the text (see walk.h), and NULL where absent. */
typedef struct {
    cJSON *options; /* The caller deletes it. */
    const char *series, *regressors, *future_regressors;
    const char *series_pointer; /* "/series", or "" where the whole body is the data. */
    const char *end;
} JsonBody;

bool json_body_open(Reader *reader, Span text, bool takes_data, JsonBody *body);

#endif
