/* The settings: a flag beats its ARFIMAD_ variable, which beats the default. */
#ifndef SERVER_CONFIG_H
#define SERVER_CONFIG_H

#include <stddef.h>

/* The exit status for a bad setting or a bad request. */
enum { EXIT_USAGE = 2 };

typedef struct {
    const char *host;
    size_t port;
    size_t workers, queue;
    size_t max_body, max_memory;                 /* In bytes. */
    double timeout, client_timeout, drain_delay; /* In seconds. */
    const char *cors_origins;                    /* Set off by commas; may be empty. */
    const char *token;                           /* NULL if none is needed. */
    char **words; /* The arguments that are not flags. If there are any, they are a command. */
    size_t word_count;
} Config;

typedef enum {
    CONFIG_SERVE,
    CONFIG_COMMAND,
    CONFIG_HEALTH_CHECK,
    CONFIG_ANSWERED, /* The help or the version has been printed. */
    CONFIG_INVALID   /* The cause has been printed. */
} ConfigAction;

/* Reorders `argv`. */
ConfigAction config_read(int argc, char **argv, Config *config);

#endif
