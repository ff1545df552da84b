/* Holds a request's head to RFC 9112 and to our limits, where libmicrohttpd does not. */
#ifndef SERVER_HEAD_H
#define SERVER_HEAD_H

#include <microhttpd.h>
#include <stdbool.h>

/* In bytes. libmicrohttpd refuses a head that does not fit a connection's memory, with a page of
 * HTML. It reads into half of that memory, and the other half holds any head within our limits. */
enum { MAX_QUERY = 32 << 10, MAX_HEAD = 44 << 10, CONNECTION_MEMORY = 2 * (MAX_HEAD + (4 << 10)) };

/* After any of these the start of the next request is in doubt, so the connection must close. */
typedef enum {
    HEAD_SOUND,
    HEAD_BAD_TARGET,
    HEAD_BAD_FIELD,
    HEAD_BAD_HOST,
    HEAD_TWO_LENGTHS,
    HEAD_NOT_CHUNKED,
    HEAD_UNKNOWN_CODING,
    HEAD_LONG_QUERY,
    HEAD_TOO_LARGE
} HeadFault;

/* The size of a target's query string, as it was sent. */
size_t head_query_size(const char *target);

/* Refuses a target that leaves libmicrohttpd too little room to be sure of reading the headers. The
 * rest wait for head_check, whose refusal can heed the headers. */
HeadFault head_check_target(const char *target);

HeadFault head_check(struct MHD_Connection *connection, const char *target, const char *version,
                     size_t query_size);

/* The path of a target, which may be absolute. */
const char *head_path(const char *target);

/* The size that the body is said to have; 0 if it comes in chunks. */
size_t head_body_size(struct MHD_Connection *connection);

/* Whether a proxy on the way may have seen the body end elsewhere. Such a request is answered, but
 * is the last on its connection. */
bool head_is_ambiguous(struct MHD_Connection *connection, const char *version);

#endif
