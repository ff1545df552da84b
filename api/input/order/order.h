/* From the rows of one series, as they stand in the body, to its steps in time. */
#ifndef API_INPUT_ORDER_ORDER_H
#define API_INPUT_ORDER_ORDER_H

#include "api/input/choose/choose.h"
#include "api/input/order/range.h"

/* Refuses the options that need times, if there are none. */
bool order_check_options(Reader *reader, const Times *times);

/* Starts from the order of the body, with `count` and `rows` set, and may overwrite the rows. If
 * they are NULL it takes over the array of times as well. The chosen series have their values. */
bool order_rows(const Frame *frame, const Choice *choice, const Times *times, const Range *range,
                Order *order);

#endif
