#include "api/options/likeness.h"

#include "api/options/nearest.h"
#include "api/options/table.h"

#include <string.h>

enum { SHORTEST_MISSPELT = 4 }; /* Any shorter name is near to some option. */

OptionLikeness option_likeness(const char *name) {
    Nearest nearest = {.given = name};
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        if (!(option->routes & ON_FITTING) || strchr(option->name, '.')) {
            continue;
        }
        if (strcmp(option->name, name) == 0) {
            return option->flags & COMMON_WORD ? LIKE_COMMON_OPTION : LIKE_OPTION;
        }
        /* "unit" abbreviates nothing. */
        if (strlen(option->name) <= strlen(name) + 1 && !(option->flags & COMMON_WORD)) {
            nearest_offer(&nearest, option->name, option->name);
        }
    }
    return strlen(name) >= SHORTEST_MISSPELT && nearest.best && nearest.distance <= 1
               ? LIKE_MISSPELT_OPTION
               : LIKE_NO_OPTION;
}
