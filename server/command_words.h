/* Reads the words of a command as a request: a route, a file and options. */
#ifndef SERVER_COMMAND_WORDS_H
#define SERVER_COMMAND_WORDS_H

#include "api/api.h"

typedef struct {
    const char *path; /* Of the route. */
    const char *file; /* "-" for standard input; NULL for a route that needs none. */
    ApiArgument *options;
    size_t option_count;
} CommandWords;

/* The name of a route on the command line: "fit" for /v1/fit. */
const char *command_route_name(const char *path);

/* Returns an exit status, after printing the cause of a failure. The options point into the words,
 * which it overwrites. Free `options` afterwards, whatever the status. */
int command_words_read(char **words, size_t count, CommandWords *command);

#endif
