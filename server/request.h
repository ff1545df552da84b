/* Reads a request's head from libmicrohttpd. */
#ifndef SERVER_REQUEST_H
#define SERVER_REQUEST_H

#include <microhttpd.h>

#include "api/api.h"
#include "server/clients.h"

/* A copy of what the server reads in a head, since a job that streams may outlive its connection.
 * An absent header is NULL. As in RFC 9110, section 5, a value has no space around it, and the
 * lines of a header that is a list are joined with commas. */
typedef struct {
    const char *accept, *accept_encoding, *content_encoding, *expect, *if_none_match; /* Lists. */
    const char *authorization, *content_type, *origin, *request_id;
    size_t query_count;
    ApiArgument query[];
} RequestHead;

/* One block to free(), or NULL if memory is lacking. */
RequestHead *request_copy_head(struct MHD_Connection *connection);

/* NULL if memory was lacking when the connection opened. */
Client *request_client(struct MHD_Connection *connection);

/* A header's first line, as it was sent. NULL if it is absent. */
const char *request_header(struct MHD_Connection *connection, const char *name);

#endif
