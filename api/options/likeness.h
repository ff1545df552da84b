/* Whether a member of a JSON body looks meant as an option, or as part of a document. */
#ifndef API_OPTIONS_LIKENESS_H
#define API_OPTIONS_LIKENESS_H

#include "api/input/input.h"

/* Among the options of the routes that take data. */
OptionLikeness option_likeness(const char *name);

#endif
