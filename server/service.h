/* The state that all requests share. The I/O thread owns it, and the workers see only the budget,
 * the scheduler and the mailbox. */
#ifndef SERVER_SERVICE_H
#define SERVER_SERVICE_H

#include "server/clients.h"
#include "server/config.h"
#include "server/metrics.h"

typedef enum {
    STAGE_SERVING,
    STAGE_LEAVING,  /* Not ready, but still takes jobs while gateways catch up. */
    STAGE_DRAINING, /* Refuses new jobs, and finishes what it has accepted. */
    STAGE_BARRING,  /* Lets no new connection start, and takes those that have. */
    STAGE_CLOSING,  /* No longer listens, and answers on the connections still open. */
    STAGE_STOPPED
} Stage;

typedef struct {
    const Config *config;
    Stage stage;
    size_t jobs;     /* Started and not finished. */
    size_t requests; /* Begun and not ended. */
    size_t accepted; /* Those of them that began before draining did. */
    Budget budget;
    Scheduler *scheduler;
    Mailbox mailbox;
    Clients clients;
    Metrics metrics;
    ApiReply *compressed_assets; /* In the order of `assets`. With no body where there is none. */
    struct MHD_Response *no_memory; /* Made at start-up, for when no other reply can be. */
} Service;

#endif
