/* JSON lines on standard output. For the I/O thread only. */
#ifndef SERVER_LOG_H
#define SERVER_LOG_H

#include "server/record.h"

/* `format` gives the members that follow "time" and "event", each with its leading comma. */
void log_event(const char *event, const char *format, ...) __attribute__((format(printf, 2, 3)));

void log_request(const Record *record);

/* Lines are dropped while their reader is stalled, since waiting would stall the server too. */
size_t log_dropped_lines(void);

#endif
