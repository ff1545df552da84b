/* The files embedded in the binary. The Makefile generates the table from its list ASSETS. */
#ifndef SERVER_ASSETS_H
#define SERVER_ASSETS_H

#include <stddef.h>

typedef struct {
    const char *path, *content_type, *etag;
    size_t size;
    const char *bytes;
} Asset;

/* Ends with a NULL path. */
extern const Asset assets[];

#endif
