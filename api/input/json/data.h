/* The series and regressors of a JSON body. */
#ifndef API_INPUT_JSON_DATA_H
#define API_INPUT_JSON_DATA_H

#include "api/input/frame/gather.h"
#include "api/input/json/body.h"

bool json_read_series(Reader *reader, const JsonBody *body, bool many, Gathering *gathering);

/* Reads future_regressors from the body, or else from the options, if either has them. */
bool json_read_future(Reader *reader, const JsonBody *body, Dataset *dataset);

#endif
