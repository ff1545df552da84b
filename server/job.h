/* One call of the API on the workers, and how its results get back to the I/O thread. */
#ifndef SERVER_JOB_H
#define SERVER_JOB_H

#include <pthread.h>

#include "api/api.h"
#include "server/budget.h"
#include "server/config.h"
#include "server/gzip.h"
#include "server/scheduler.h"

/* A piece of a streamed reply. */
typedef struct Chunk {
    STAILQ_ENTRY(Chunk) link;
    const char *bytes; /* What is left to send. */
    size_t size;
    char storage[];
} Chunk;
typedef STAILQ_HEAD(, Chunk) Chunks;

/* What a job has produced. */
typedef struct {
    Chunks chunks;
    const char *stream_type; /* NULL unless it streams. */
    bool stream_broken;      /* A chunk was lost for lack of memory. */
    bool compressed;         /* With gzip: the stream if there is one, or else the reply. */
    bool finished;
} JobOutput;

/* Jobs with output to collect. */
typedef struct {
    pthread_mutex_t lock;
    STAILQ_HEAD(, Job) jobs;
    int event; /* A descriptor that turns readable when a job is posted. */
} Mailbox;

typedef struct Job {
    /* Set before job_start. */
    ApiRequest request;
    Account *account;
    const Config *config;
    bool wants_gzip;
    void *owner;

    _Atomic ApiStop stop;
    atomic_size_t tasks, tasks_done; /* Of its outermost parallel loop; 0 while there is none. */
    double submitted;
    size_t body_read;    /* Of the reply, by job_read_stream. */
    JobOutput collected; /* The I/O thread's own copy, which mailbox_collect brings up to date. */

    /* The I/O thread may read these once collected.finished is true. */
    ApiReply reply;
    double started, ended;

    Work work;
    Gzip gzip;        /* Open while a compressed stream runs. */
    Mailbox *mailbox; /* Its lock guards the rest. */
    STAILQ_ENTRY(Job) link;
    bool posted;
    JobOutput pending;
} Job;

bool mailbox_open(Mailbox *mailbox);
void mailbox_close(Mailbox *mailbox);

/* The next job with new output, or NULL. Call until NULL whenever `event` is readable. */
Job *mailbox_collect(Mailbox *mailbox);

void job_start(Job *job, Scheduler *scheduler, Mailbox *mailbox);

/* Asks the job to stop. The first reason stands. */
void job_stop(Job *job, ApiStop reason);

/* Moves up to `capacity` collected bytes of the stream to `buffer`, and returns their count. Once
 * the job has finished, they end with its reply's body. */
size_t job_read_stream(Job *job, char *buffer, size_t capacity);

/* The bytes that a finished job's output holds. */
size_t job_output_size(const Job *job);

/* Frees the output of a job that has finished, or is all zeros. */
void job_clear(Job *job);

#endif
