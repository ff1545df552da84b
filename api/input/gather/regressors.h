/* The regressors of a series: its frame's own columns, those that the body shares out, and then
 * the events. */
#ifndef API_INPUT_GATHER_REGRESSORS_H
#define API_INPUT_GATHER_REGRESSORS_H

#include "api/input/choose/choose.h"
#include "api/input/gather/events.h"

typedef struct {
    const Frame *frame;
    const Choice *choice;
    const InputFuture *shared;
    Events events;
    size_t count; /* Without the events, whose names and values follow. */
    const char **names;
    const Order *order;
    const double **values; /* In that order. */
} Regressors;

/* Checks the regressors, and names them. The shared ones have NaN for a missing value. */
bool regressors_list(const Frame *frame, const Choice *choice, const Times *times,
                     const InputFuture *shared, size_t shared_count, Regressors *list);

/* Once the columns have their values: gives them to a series that is in this order, and has been
 * trimmed. They are put in order again only if it is not that of the last call. */
bool regressors_attach(Regressors *list, const Order *order, InputSeries *series);

#endif
