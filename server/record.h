/* What is remembered of a request, for its log line and the metrics. It holds no series data. */
#ifndef SERVER_RECORD_H
#define SERVER_RECORD_H

#include <netinet/in.h>
#include <stddef.h>

/* Its text needs no escaping in JSON or in a header. */
typedef struct {
    char id[129], method[16], path[101], client[INET6_ADDRSTRLEN];
    const char *route; /* Its label in the metrics; never freed. */
    const char *code;  /* A problem's code, or NULL. */
    int status;
    size_t bytes_in, bytes_out;
    double began;                 /* By clock_now. */
    double queue, compute, total; /* In seconds. */
} Record;

/* Starts a record from what the client sent. `id` and `address` may be NULL. */
void record_begin(Record *record, const char *method, const char *path, const char *id,
                  const struct sockaddr *address);

#endif
