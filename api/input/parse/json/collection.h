/* Series in a JSON body that each stand alone, with their names. */
#ifndef API_INPUT_PARSE_JSON_COLLECTION_H
#define API_INPUT_PARSE_JSON_COLLECTION_H

#include "api/input/parse/json/document.h"

typedef struct {
    const char **names;
    JsonPlace *places;
    size_t count;
    InputLabels *labels; /* Of each, or NULL. */
} Collection;

/* Makes room for the names and the places. */
bool collection_allocate(Reader *reader, Collection *collection, size_t count);

/* The members of an object by name, or the elements of an array by number from 1. */
bool collection_of_items(Reader *reader, JsonPlace place, Collection *collection);

/* Each is named by a string beside it that tells it from the others, or else by its place. */
bool collection_of_candidates(Reader *reader, const JsonCandidates *found, Collection *collection);

#endif
