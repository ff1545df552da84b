/* Keeping a weekly or daily cycle in phase across holidays and clock changes.
 *
 * A price knows nothing of a holiday, and its steps should run on through one. A shop's sales have
 * a weekly cycle, which would slip by a step each time. Likewise the sun ignores a clock change,
 * and the demand for power follows it. So there are two grids, and a series gets the calendar's if
 * its values follow that one clearly better. */
#ifndef API_INPUT_ORDER_PHASE_H
#define API_INPUT_ORDER_PHASE_H

#include "api/input/order/places.h"

/* Whether the series with these values, one for each place, needs the calendar's grid. */
bool phase_needs_calendar(const Reader *reader, const Order *order, const double *values);

/* Makes that grid. A holiday or a skipped hour is missing, and a repeated hour is averaged. */
bool phase_follow_calendar(Reader *reader, const Order *order, Order *calendar);

/* Says that a series got it. */
void phase_warn(Reader *reader, const Order *order);

#endif
