/* The labels of a collection's series, as Prometheus gives them. */
#ifndef API_INPUT_PARSE_JSON_LABELS_H
#define API_INPUT_PARSE_JSON_LABELS_H

#include "api/input/parse/json/collection.h"

/* The members of an object that are strings. Any other item has no labels. */
bool labels_read(Reader *reader, JsonItem object, InputLabels *labels);

/* Each name once, in the order in which they come. */
bool labels_list_names(Reader *reader, const Collection *collection, InputList *names);

/* Keeps the series that meet the option `where`. A label that a series lacks is empty there. */
bool labels_filter(Reader *reader, Collection *collection);

#endif
