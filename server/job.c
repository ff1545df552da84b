#include "server/job.h"

#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "server/clock.h"

bool mailbox_open(Mailbox *mailbox) {
    *mailbox = (Mailbox){.lock = PTHREAD_MUTEX_INITIALIZER,
                         .event = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)};
    STAILQ_INIT(&mailbox->jobs);
    return mailbox->event >= 0;
}

void mailbox_close(Mailbox *mailbox) {
    close(mailbox->event);
    pthread_mutex_destroy(&mailbox->lock);
}

/* Ends a change to job->pending. The I/O thread may free a finished job from here on. */
static void post_and_unlock(Job *job) {
    Mailbox *mailbox = job->mailbox;
    bool was_empty = STAILQ_EMPTY(&mailbox->jobs);
    if (!job->posted) {
        STAILQ_INSERT_TAIL(&mailbox->jobs, job, link);
    }
    job->posted = true;
    pthread_mutex_unlock(&mailbox->lock);
    if (was_empty) {
        eventfd_write(mailbox->event, 1);
    }
}

Job *mailbox_collect(Mailbox *mailbox) {
    pthread_mutex_lock(&mailbox->lock);
    Job *job = STAILQ_FIRST(&mailbox->jobs);
    if (job) {
        STAILQ_REMOVE_HEAD(&mailbox->jobs, link);
        job->posted = false;
        STAILQ_CONCAT(&job->collected.chunks, &job->pending.chunks);
        job->collected.stream_type = job->pending.stream_type;
        job->collected.stream_broken = job->pending.stream_broken;
        job->collected.compressed = job->pending.compressed;
        job->collected.finished = job->pending.finished;
    } else {
        eventfd_t count;
        eventfd_read(mailbox->event, &count);
    }
    pthread_mutex_unlock(&mailbox->lock);
    return job;
}

static ApiStop host_poll(void *context) {
    Job *job = context;
    ApiStop stop = atomic_load_explicit(&job->stop, memory_order_relaxed);
    if (stop == API_GO_ON) {
        scheduler_yield();
    }
    return stop;
}

typedef struct {
    Job *job;
    void (*task)(void *, size_t);
    void *argument;
} CountedLoop;

static void run_counted(void *argument, size_t index) {
    const CountedLoop *loop = argument;
    loop->task(loop->argument, index);
    loop->job->tasks_done++;
}

static void host_for_each(void *context, size_t count, void (*task)(void *, size_t),
                          void *argument) {
    Job *job = context;
    if (job->tasks > 0) {
        scheduler_for_each(count, task, argument);
        return;
    }
    job->tasks_done = 0;
    job->tasks = count;
    scheduler_for_each(count, run_counted, &(CountedLoop){job, task, argument});
    job->tasks = 0;
}

static ApiReservation host_reserve(void *context, size_t bytes) {
    Job *job = context;
    return account_reserve(job->account, bytes);
}

static ApiShortage host_shortage(void *context, size_t bytes) {
    const Job *job = context;
    return account_shortage(job->account, bytes);
}

/* NULL if memory is lacking. */
static Chunk *make_chunk(Job *job, bool compressed, const char *bytes, size_t size, bool last) {
    size_t capacity = compressed ? gzip_bound(size) : size;
    Chunk *chunk = malloc(sizeof *chunk + capacity);
    if (!chunk) {
        return NULL;
    }
    *chunk = (Chunk){.bytes = chunk->storage, .size = size};
    if (compressed) {
        chunk->size = gzip_write(&job->gzip, bytes, size, last, chunk->storage);
    } else {
        memcpy(chunk->storage, bytes, size);
    }
    account_charge(job->account, sizeof *chunk + capacity);
    return chunk;
}

/* Never waits for the client, so that a slow reader holds memory from the budget but no worker.
 * Only the job writes to `pending`, so it may read the flags there without the lock. */
static bool post_chunk(Job *job, const char *content_type, const char *bytes, size_t size,
                       bool last) {
    bool compressed = job->pending.compressed;
    if (!job->pending.stream_type && job->wants_gzip) {
        compressed = gzip_open(&job->gzip);
    }
    Chunk *chunk = make_chunk(job, compressed, bytes, size, last);
    pthread_mutex_lock(&job->mailbox->lock);
    job->pending.stream_type = content_type;
    job->pending.compressed = compressed;
    if (chunk) {
        STAILQ_INSERT_TAIL(&job->pending.chunks, chunk, link);
    } else {
        job->pending.stream_broken = true;
    }
    post_and_unlock(job);
    return chunk != NULL;
}

static bool host_stream(void *context, const char *content_type, const char *bytes, size_t size) {
    Job *job = context;
    return post_chunk(job, content_type, bytes, size, false) && job->stop != API_CLIENT_GONE;
}

/* Returns whether the output is compressed. */
static bool finish_compression(Job *job, const ApiHost *host) {
    const char *stream_type = job->pending.stream_type;
    if (!stream_type) {
        return job->wants_gzip && gzip_reply(&job->reply, host);
    }
    if (job->pending.compressed) {
        post_chunk(job, stream_type, job->reply.body, job->reply.body_size, true);
        job->reply.body_size = 0;
        gzip_close(&job->gzip);
    }
    return job->pending.compressed;
}

static void run(void *argument) {
    Job *job = argument;
    ApiHost host = {.context = job,
                    .poll = host_poll,
                    .for_each = host_for_each,
                    .workers = job->config->workers,
                    .reserve = host_reserve,
                    .stream = host_stream,
                    .timeout = job->config->timeout,
                    .max_body = job->config->max_body,
                    .shortage = host_shortage};
    job->started = clock_now();
    if (job->stop == API_GO_ON) {
        job->reply = api_handle(&job->request, &host);
    } else {
        job->reply = api_problem(504, "deadline_exceeded",
                                 "The job reached its deadline while it waited for a worker. Try "
                                 "again when the server is less busy.");
    }
    bool compressed = finish_compression(job, &host);
    budget_trim(job->account->budget, job->account->held);
    job->ended = clock_now();
    pthread_mutex_lock(&job->mailbox->lock);
    job->pending.compressed = compressed;
    job->pending.finished = true;
    post_and_unlock(job);
}

void job_start(Job *job, Scheduler *scheduler, Mailbox *mailbox) {
    STAILQ_INIT(&job->pending.chunks);
    STAILQ_INIT(&job->collected.chunks);
    job->mailbox = mailbox;
    job->submitted = clock_now();
    job->work = (Work){.run = run, .argument = job};
    scheduler_submit(scheduler, &job->work);
}

void job_stop(Job *job, ApiStop reason) {
    ApiStop running = API_GO_ON;
    atomic_compare_exchange_strong(&job->stop, &running, reason);
}

static void drop_first_chunk(Job *job) {
    Chunk *chunk = STAILQ_FIRST(&job->collected.chunks);
    STAILQ_REMOVE_HEAD(&job->collected.chunks, link);
    free(chunk);
}

/* Moves what fits from the head of `bytes` to `buffer`, and returns its size. */
static size_t take(const char **bytes, size_t *size, char *buffer, size_t capacity) {
    size_t taken = *size < capacity ? *size : capacity;
    if (taken) {
        memcpy(buffer, *bytes, taken);
        *bytes += taken;
        *size -= taken;
    }
    return taken;
}

size_t job_read_stream(Job *job, char *buffer, size_t capacity) {
    size_t filled = 0;
    for (Chunk *chunk; (chunk = STAILQ_FIRST(&job->collected.chunks)); drop_first_chunk(job)) {
        filled += take(&chunk->bytes, &chunk->size, buffer + filled, capacity - filled);
        if (chunk->size) {
            return filled;
        }
    }
    if (job->collected.finished) {
        const char *rest = job->reply.body + job->body_read;
        size_t size = job->reply.body_size - job->body_read;
        size_t taken = take(&rest, &size, buffer + filled, capacity - filled);
        job->body_read += taken;
        filled += taken;
    }
    return filled;
}

size_t job_output_size(const Job *job) {
    size_t size = job->reply.body_size;
    for (const Chunk *c = STAILQ_FIRST(&job->collected.chunks); c; c = STAILQ_NEXT(c, link)) {
        size += c->size;
    }
    return size;
}

void job_clear(Job *job) {
    while (!STAILQ_EMPTY(&job->collected.chunks)) {
        drop_first_chunk(job);
    }
    free(job->reply.allocation);
}
