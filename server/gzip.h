/* Compresses replies with gzip, whole or piece by piece. */
#ifndef SERVER_GZIP_H
#define SERVER_GZIP_H

#define ZLIB_CONST
#include <zlib.h>

#include "api/api.h"

typedef z_stream Gzip;

/* Bytes that a reader skips between two pieces: an empty stored block (RFC 1951, 3.2.4). */
#define GZIP_EMPTY_BLOCK "\0\0\0\xff\xff"

/* False if memory is lacking. Otherwise the stream must stay in its place until gzip_close. */
bool gzip_open(Gzip *gzip);
void gzip_close(Gzip *gzip);

/* The most bytes that this many can become, in one piece or as a whole. */
size_t gzip_bound(size_t size);

/* Writes a piece that the reader can unpack at once, and returns its size. `out` has room for
 * gzip_bound(size). */
size_t gzip_write(Gzip *gzip, const char *bytes, size_t size, bool last, char *out);

/* Replaces the reply's body, and returns true. A short body is left as it is; so is any, if memory
 * is lacking or `host` says to stop. `host` may be NULL. */
bool gzip_reply(ApiReply *reply, const ApiHost *host);

#endif
