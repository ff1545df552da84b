/* Shares a fixed number of CPUs among jobs, so that a long one does not hold up a short one. */
#ifndef SERVER_SCHEDULER_H
#define SERVER_SCHEDULER_H

#include <stddef.h>
#include <sys/queue.h>

typedef struct Scheduler Scheduler;

/* A place in the line for a worker. Private to the scheduler. */
typedef struct Ticket {
    TAILQ_ENTRY(Ticket) link;
    double due;
    struct Thread *thread; /* The thread that sleeps on it; NULL for a job that has not started. */
    struct Work *work;
} Ticket;

/* A job. The caller sets `run` and `argument`, and `run` may free the struct as its last step. */
typedef struct Work {
    void (*run)(void *argument);
    void *argument;
    double used; /* Seconds of workers' time, over all its threads. */
    Ticket ticket;
} Work;

typedef struct {
    size_t busy;    /* Workers in use. */
    size_t waiting; /* New jobs, and threads of started ones, in the line for a worker. */
} SchedulerLoad;

/* NULL if memory or threads are lacking. */
Scheduler *scheduler_create(size_t workers);

/* Call once every job has reached its last step. Takes NULL. */
void scheduler_destroy(Scheduler *scheduler);

/* Never fails. Each unfinished job may come to hold a thread, so the caller must bound them. */
void scheduler_submit(Scheduler *scheduler, Work *work);

SchedulerLoad scheduler_load(Scheduler *scheduler);

/* The two below are for a job or its tasks, which must hold no lock: they may sleep. */

/* Lets others have the worker if this thread has had its turn. Cheap otherwise. */
void scheduler_yield(void);

/* Runs task(argument, i) for every i < count, here and on workers that would be idle. */
void scheduler_for_each(size_t count, void (*task)(void *, size_t), void *argument);

#endif
