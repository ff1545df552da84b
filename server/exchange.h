/* One request and its reply, from the headers to the log line. For the I/O thread only. */
#ifndef SERVER_EXCHANGE_H
#define SERVER_EXCHANGE_H

#include <microhttpd.h>

#include "server/routes.h"
#include "server/upload.h"

typedef enum { JOB_NONE, JOB_RUNNING, JOB_FINISHED } JobPhase;

typedef struct {
    Service *service;
    struct MHD_Connection *connection; /* NULL once the request has ended; its job may run on. */
    Client *client;
    Route route;
    Record record;
    Account account;
    Upload upload;
    RequestHead *head;
    Job job;
    JobPhase phase;
    ApiReply reply;  /* The server's own answer; its status is 0 while there is none. */
    bool compressed; /* The body that is sent, with gzip. */
    bool accepted, suspended;
    bool last; /* Its connection closes after the reply. */
} Exchange;

/* libmicrohttpd's callbacks, whose first argument is the Service. */
void *exchange_check_target(void *service, const char *target, struct MHD_Connection *connection);
enum MHD_Result exchange_handle(void *service, struct MHD_Connection *connection,
                                const char *target, const char *method, const char *version,
                                const char *bytes, size_t *size, void **slot);
void exchange_end(void *service, struct MHD_Connection *connection, void **slot,
                  enum MHD_RequestTerminationCode cause);

/* Passes on whatever the jobs have produced. */
void exchange_collect_jobs(Service *service);

#endif
