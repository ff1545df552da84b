/* A logger writes a row when a cable is attached or its battery is low. Such a row has no value,
 * and lies off the grid of the others, so it is no step of the series. */
#ifndef API_INPUT_ORDER_EVENTS_H
#define API_INPUT_ORDER_EVENTS_H

#include "api/input/choose/choose.h"
#include "api/input/order/places.h"

/* Whether none of the chosen series has a value in this row of the frame. */
bool events_row_is_blank(const Choice *choice, size_t row);

/* Takes them out of sorted rows, where the others have a grid. */
bool events_drop(Reader *reader, const Choice *choice, Order *order);

#endif
