/* The options resample and aggregate, and the refusals that offer them. */
#ifndef API_INPUT_ORDER_RESAMPLE_H
#define API_INPUT_ORDER_RESAMPLE_H

#include "api/input/order/places.h"

/* Checks what can be checked of the option before there are times. */
bool resample_check(Reader *reader);

/* Puts sorted rows on the grid that the option names. */
bool resample_rows(Reader *reader, Order *order);

/* Ends a problem about sorted rows whose times repeat with the options that join them. This
 * overwrites the times. Returns false. */
bool resample_offer(Reader *reader, Timeline *timeline);

#endif
