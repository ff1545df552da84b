/* `arfimad ROUTE FILE NAME=VALUE...`: one request, answered on standard output. */
#ifndef SERVER_COMMAND_H
#define SERVER_COMMAND_H

#include "server/config.h"

/* Runs the request in config->words, and returns the exit status. */
int command_run(const Config *config);

#endif
