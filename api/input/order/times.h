/* Reading the time of each row from the columns marked as the time. */
#ifndef API_INPUT_ORDER_TIMES_H
#define API_INPUT_ORDER_TIMES_H

#include "api/input/order/counting.h"

typedef struct {
    const Column *column;   /* The first of those that give the time; NULL without times. */
    const char *date_order; /* As in InputFacts. */
    Timeline all;           /* In the order of the body, and with no spacing. */
    Counting counting;
    Reading reading;
    bool weekly; /* The rows give the numbers of weeks. */
} Times;

bool times_read(const Frame *frame, Column *anchor, Times *times);

#endif
