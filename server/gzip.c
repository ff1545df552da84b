#include "server/gzip.h"

#include <stdlib.h>
#include <sys/param.h>

enum {
    LEAST_SIZE = 1024, /* A shorter body fits one packet as it is. */
    SLICE = 128 << 10, /* Between two polls of the host: a few milliseconds. */
    GZIP_WINDOW = 16 + MAX_WBITS,
    MEMORY_LEVEL = 8, /* zlib's default. */
    FRAMING = 64      /* More than gzip's header and trailer, and the mark that ends a piece. */
};

/* Replies are mostly digits, on which the slower levels gain little. */
bool gzip_open(Gzip *gzip) {
    *gzip = (Gzip){0};
    return deflateInit2(gzip, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL,
                        Z_DEFAULT_STRATEGY) == Z_OK;
}

void gzip_close(Gzip *gzip) {
    deflateEnd(gzip);
}

size_t gzip_bound(size_t size) {
    return compressBound(size) + (size / SLICE + 1) * FRAMING;
}

size_t gzip_write(Gzip *gzip, const char *bytes, size_t size, bool last, char *out) {
    gzip->next_in = (const Bytef *)bytes;
    gzip->avail_in = (uInt)size;
    gzip->next_out = (Bytef *)out;
    gzip->avail_out = (uInt)gzip_bound(size);
    deflate(gzip, last ? Z_FINISH : Z_SYNC_FLUSH);
    return (size_t)((char *)gzip->next_out - out);
}

/* Returns the compressed size, or 0 after giving up. */
static size_t compress_body(const ApiReply *reply, const ApiHost *host, char *out) {
    Gzip gzip;
    if (!gzip_open(&gzip)) {
        return 0;
    }
    size_t size = 0;
    for (size_t done = 0; done < reply->body_size; done += SLICE) {
        if (host && host->poll(host->context) != API_GO_ON) {
            size = 0;
            break;
        }
        size_t left = reply->body_size - done;
        size += gzip_write(&gzip, reply->body + done, MIN(left, SLICE), left <= SLICE, out + size);
    }
    gzip_close(&gzip);
    return size;
}

bool gzip_reply(ApiReply *reply, const ApiHost *host) {
    size_t capacity = gzip_bound(reply->body_size);
    if (reply->body_size < LEAST_SIZE ||
        (host && host->reserve(host->context, capacity) != API_RESERVED)) {
        return false;
    }
    char *out = malloc(capacity);
    size_t size = out ? compress_body(reply, host, out) : 0;
    if (size == 0) {
        free(out);
        return false;
    }
    char *fitted = realloc(out, size);
    free(reply->allocation);
    reply->body = reply->allocation = fitted ? fitted : out;
    reply->body_size = size;
    return true;
}
