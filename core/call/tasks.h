/* Tasks that may fail, spread over the host's threads. */
#ifndef CORE_CALL_TASKS_H
#define CORE_CALL_TASKS_H

#include "core/call/call.h"

typedef ArfStatus (*FallibleTask)(void *argument, size_t index, ArfError *error);

/* Returns the failure with the lowest index, so that the result does not depend on the threads. */
ArfStatus tasks_run(const ArfControl *control, size_t count, FallibleTask task, void *argument,
                    ArfError *error);

/* The same with no more than `at_once` under way, for tasks that share one allowance of memory. */
ArfStatus tasks_run_within(const ArfControl *control, size_t count, size_t at_once,
                           FallibleTask task, void *argument, ArfError *error);

#endif
