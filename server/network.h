/* The listening socket, and the client side of the health check. */
#ifndef SERVER_NETWORK_H
#define SERVER_NETWORK_H

#include <netdb.h>
#include <stdbool.h>

#include "server/config.h"

typedef struct {
    int socket; /* -1 when closed. */
    unsigned port;
    char url[128];
} Listener;

/* False, after printing why, if it cannot listen. */
bool listener_open(Listener *listener, const Config *config);

/* Lets no new connection start. Closing the socket resets those that wait to be accepted; after
 * this, and a moment to accept them, there are none. */
void listener_bar(const Listener *listener);

void listener_close(Listener *listener);

/* Whether /healthz answers 200 at the configured address. If not, it prints why. */
bool network_check_health(const Config *config);

#endif
