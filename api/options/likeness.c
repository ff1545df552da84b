#include "api/options/likeness.h"

#include "api/options/nearest.h"
#include "api/options/table.h"

#include <string.h>

enum { SHORTEST_MISSPELT = 4 }; /* Any shorter name is near to some option. */

static bool may_be_member(const Option *option) {
    return option->routes & ON_FITTING && !strchr(option->name, '.');
}

OptionLikeness option_likeness(const char *name) {
    const Option *exact = option_find(name, strlen(name));
    if (exact && may_be_member(exact)) {
        return exact->flags & COMMON_WORD ? LIKE_COMMON_OPTION : LIKE_OPTION;
    }
    Nearest nearest = {.given = name};
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        /* "unit" abbreviates nothing. */
        if (may_be_member(option) && strlen(option->name) <= strlen(name) + 1 &&
            !(option->flags & COMMON_WORD)) {
            nearest_offer(&nearest, option->name, option->name);
        }
    }
    return strlen(name) >= SHORTEST_MISSPELT && nearest.best && nearest.distance <= 1
               ? LIKE_MISSPELT_OPTION
               : LIKE_NO_OPTION;
}
