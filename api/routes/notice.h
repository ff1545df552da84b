/* Warnings about a series that arise once it has been read. */
#ifndef API_ROUTES_NOTICE_H
#define API_ROUTES_NOTICE_H

#include "api/routes/operation.h"

/* A series while it is annotated, and the dataset that holds it. */
typedef struct {
    Operation *operation;
    Dataset *data;
    InputSeries *series;
} Subject;

/* Adds the warning to the series and, if it is the first of its code, to the dataset. Frees
 * `message`. False if memory fails. */
bool notice_warn(const Subject *subject, const char *code, Buffer *message);

/* Appends "the series", with its name where the request has many. */
void notice_name_series(Buffer *message, const Subject *subject);

/* Hands the operation's problem to the series, if it is one of many. Otherwise returns false. */
bool notice_set_aside(const Subject *subject);

#endif
