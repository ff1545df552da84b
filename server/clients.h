/* Watches the open connections, for what libmicrohttpd does not notice. For the I/O thread only. */
#ifndef SERVER_CLIENTS_H
#define SERVER_CLIENTS_H

#include "server/job.h"

typedef enum {
    CLIENT_IDLE,
    CLIENT_UPLOADING,
    CLIENT_WAITING,
    CLIENT_DOWNLOADING,
    CLIENT_LINGERING /* libmicrohttpd has let go of it, but it may still be sending. */
} ClientPhase;

/* Each holds a file beyond the limit on connections. */
enum { MAX_LINGERING = 8 };

/* Bytes that a client would skip. */
typedef struct {
    const char *bytes;
    size_t size;
} Probe;

typedef struct Client {
    LIST_ENTRY(Client) link;
    struct Clients *all;
    int socket;
    ClientPhase phase;
    double deadline;    /* Of this phase. */
    Job *job;           /* While waiting. */
    bool may_probe;     /* It speaks HTTP/1.1, and has not been probed during this job. */
    const Probe *probe; /* One that could be written now, or NULL. */
    bool cut_off;       /* It was too slow. */
    bool unread;        /* It was answered before all of its request had been read. */
    size_t query_size;  /* Of its current request, as it was sent. */
} Client;

typedef struct Clients {
    LIST_HEAD(, Client) list;
    size_t count, limit, lingering;
    double patience; /* In seconds. */
    double next_patrol;
    bool draining; /* Uploads earn no more time, and no client has any past `drain_deadline`. */
    double drain_deadline;
} Clients;

/* NULL if memory is lacking. */
Client *client_open(Clients *clients, int socket);

/* Call while its socket is still open. */
void client_close(Client *client);

/* Writes what the socket takes at once, and shuts its sending side. */
void client_send_last(Client *client, const char *text);

void client_expect_request(Client *client);
void client_expect_body(Client *client);
void client_uploaded(Client *client, size_t bytes);
void client_await_job(Client *client, Job *job, bool may_probe);
void client_expect_download(Client *client, size_t bytes);

/* Once next_patrol has come: cuts off slow clients, and stops jobs that are late or unwanted. */
void clients_patrol(Clients *clients);

#endif
