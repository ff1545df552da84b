/* Turns a reply into an HTTP response, with the headers that go with it. */
#ifndef SERVER_RESPONSE_H
#define SERVER_RESPONSE_H

#include "server/exchange.h"

/* Makes Service.no_memory. NULL if memory is lacking. */
struct MHD_Response *response_create_no_memory(void);

enum MHD_Result response_send_no_memory(Service *service, struct MHD_Connection *connection,
                                        Record *record);

/* Sends exchange->reply. */
enum MHD_Result response_send_own(Exchange *exchange);

/* Sends the reply of a job that has finished, or starts the stream of one that streams. */
enum MHD_Result response_send_job(Exchange *exchange);

/* Sets the connection aside until its job has more to send. */
void response_suspend(Exchange *exchange);
void response_resume(Exchange *exchange);

#endif
