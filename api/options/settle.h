/* The checks between options, once all are read. */
#ifndef API_OPTIONS_SETTLE_H
#define API_OPTIONS_SETTLE_H

#include "api/options/table.h"

/* Refuses what is missing or would be ignored, and completes the core's settings. */
bool options_settle(Options *options, Problem *problem);

#endif
