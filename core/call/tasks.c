#include "core/call/tasks.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

typedef struct {
    const ArfControl *control;
    FallibleTask task;
    void *argument;
    pthread_mutex_t lock;
    atomic_size_t first_failure;
    ArfStatus status;
    ArfError *error;
    size_t count;
    atomic_size_t next;
} Tasks;

static void run_one(void *argument, size_t index) {
    Tasks *tasks = argument;
    if (index > atomic_load(&tasks->first_failure)) {
        return;
    }
    ArfError error = {0};
    const ArfStatus status =
        arf_should_stop(tasks->control) ? ARF_STOPPED : tasks->task(tasks->argument, index, &error);
    if (status != ARF_OK) {
        pthread_mutex_lock(&tasks->lock);
        if (index < atomic_load(&tasks->first_failure)) {
            atomic_store(&tasks->first_failure, index);
            tasks->status = status;
            *tasks->error = error;
        }
        pthread_mutex_unlock(&tasks->lock);
    }
}

static void run_next_ones(void *argument, size_t runner) {
    (void)runner;
    Tasks *tasks = argument;
    for (size_t index = tasks->next++; index < tasks->count; index = tasks->next++) {
        run_one(tasks, index);
    }
}

ArfStatus tasks_run_within(const ArfControl *control, size_t count, size_t at_once,
                           FallibleTask task, void *argument, ArfError *error) {
    Tasks tasks = {control, task,  argument, PTHREAD_MUTEX_INITIALIZER, SIZE_MAX, ARF_OK,
                   error,   count, 0};
    if (at_once < count) {
        arf_for_each(control, at_once > 0 ? at_once : 1, run_next_ones, &tasks);
    } else {
        arf_for_each(control, count, run_one, &tasks);
    }
    pthread_mutex_destroy(&tasks.lock);
    return tasks.status == ARF_OK && arf_should_stop(control) ? ARF_STOPPED : tasks.status;
}

ArfStatus tasks_run(const ArfControl *control, size_t count, FallibleTask task, void *argument,
                    ArfError *error) {
    return tasks_run_within(control, count, count, task, argument, error);
}
