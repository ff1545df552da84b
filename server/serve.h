/* The I/O thread: start-up, the event loop and shutdown. */
#ifndef SERVER_SERVE_H
#define SERVER_SERVE_H

#include <stdbool.h>

#include "server/config.h"

/* Serves until SIGTERM or SIGINT, and drains. False, after printing why, if it cannot start. */
bool serve(const Config *config);

#endif
