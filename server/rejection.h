/* Answers a request whose head is at fault, and ends its connection. For the I/O thread only. */
#ifndef SERVER_REJECTION_H
#define SERVER_REJECTION_H

#include "server/head.h"
#include "server/record.h"

/* Notes the outcome in `record`, which may be NULL. Nothing more can be sent afterwards. */
void rejection_send(struct MHD_Connection *connection, HeadFault fault, const char *cors_origins,
                    Record *record);

#endif
