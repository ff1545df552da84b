/* The option `events`: regressors that are 1 at the dates that it lists, and 0 elsewhere. */
#ifndef API_INPUT_GATHER_EVENTS_H
#define API_INPUT_GATHER_EVENTS_H

#include "api/input/order/range.h"

typedef struct Occasion Occasion;

typedef struct {
    const char *name;
    const Occasion *occasions;
    size_t count;
} Event;

typedef struct {
    Reader *reader;
    Event *items;
    size_t count;
    bool by_row;    /* Some occasion is a row's number, which depends on where a series starts. */
    float *offsets; /* Each row's zone, in minutes ahead of UTC. NULL where rows give none. */
} Events;

/* Reads the dates in the terms of a frame's times. */
bool events_read(const Frame *frame, const Times *times, Events *events);

/* Sets values[i] for each event: one value for each place of the order, and for each step that a
 * forecast takes after them. The series starts at the place `first`. */
bool events_values(const Events *events, const Order *order, size_t first, const double **values);

#endif
