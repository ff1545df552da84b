/* Refusing a name that the route does not take, with the one that it probably meant. */
#ifndef API_OPTIONS_MISPLACED_H
#define API_OPTIONS_MISPLACED_H

#include "api/options/table.h"

/* `name` is dotted, and the caller sets the pointer. Both return false. */
bool refuse_unknown_option(Problem *problem, Route route, const char *name);
bool refuse_option_on_route(Problem *problem, Route route, const Option *option);

#endif
