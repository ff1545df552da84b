/* Giving a place to each step that the rows skip, and saying what is amiss with their spacing. */
#ifndef API_INPUT_ORDER_GAPS_H
#define API_INPUT_ORDER_GAPS_H

#include "api/input/order/places.h"

/* For the steps that the timeline's spacing counts as skipped, or else for those of its holidays.
 */
bool gaps_insert_skipped(Reader *reader, Order *order);
bool gaps_insert_holidays(Reader *reader, Order *order);

/* Warns of skipped steps or uneven times. */
void gaps_warn(Reader *reader, const Order *order);

#endif
