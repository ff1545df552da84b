/* Putting rows oldest first. */
#ifndef API_INPUT_ORDER_SORTING_H
#define API_INPUT_ORDER_SORTING_H

#include "api/input/order/places.h"

/* Whether the times rise throughout, or fall throughout. */
bool order_is_strict(const double *times, size_t count);

/* How often the times go against their usual direction. */
size_t order_count_turns(const double *times, size_t count);

/* Rows of one time keep their order. */
void order_sort(const double *times, uint32_t *rows, size_t count);

/* Lists the rows oldest first, unless they are so. `times` are those of the frame's rows. Sets
 * `turn` to the first two rows that go against the rest, if any do. */
bool order_oldest_first(Reader *reader, const double *times, Order *order, size_t turn[2]);

#endif
