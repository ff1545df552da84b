/* A reply of Prometheus's HTTP API. */
#ifndef API_INPUT_PARSE_JSON_PROMETHEUS_H
#define API_INPUT_PARSE_JSON_PROMETHEUS_H

#include "api/input/parse/json/collection.h"

bool json_is_prometheus(JsonItem item);

/* The results of a Prometheus range query, each named as Prometheus shows it: up{job="web"}. */
bool collection_of_prometheus(Reader *reader, JsonPlace place, Collection *collection);

#endif
