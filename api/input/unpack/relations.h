/* The relationships by which the parts of an Office file name each other (ECMA-376, part 2). */
#ifndef API_INPUT_UNPACK_RELATIONS_H
#define API_INPUT_UNPACK_RELATIONS_H

#include "api/input/unpack/zip.h"

typedef struct {
    const char *id;
    const char *type; /* The last word of its address, as "styles". */
    const char *path; /* Of its target in the archive. The reader owns it. */
} Relation;

/* Returns false, with the problem set, to stop. */
typedef bool (*RelationVisitor)(void *context, const Relation *relation);

/* Visits those of a part, or of the whole package for "". There may be none. */
bool relations_read(Archive *archive, const char *part, RelationVisitor visit, void *context);

#endif
