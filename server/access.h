/* Who may call: the bearer token, and the origins of browsers. */
#ifndef SERVER_ACCESS_H
#define SERVER_ACCESS_H

#include <stdbool.h>

/* `authorization` is the header, or NULL. The time taken tells nothing of the token's bytes. */
bool access_has_token(const char *token, const char *authorization);

/* The value for Access-Control-Allow-Origin, or NULL. `origin` is the header, or NULL. */
const char *access_allowed_origin(const char *allowed, const char *origin);

#endif
