/* What the core is told of each series beside its values: where the request puts shifts and
 * outliers, the periods that its time step suggests, and the regressors to use. */
#ifndef API_ROUTES_ANNOTATE_H
#define API_ROUTES_ANNOTATE_H

#include "api/routes/operation.h"

/* Replaces operation->data by a copy with those filled in. Among many series, one that lacks a
 * named row gets a problem of its own. */
bool annotate_series(Operation *operation);

#endif
