/* The one definition of every option, for JSON and the query string alike. */
#ifndef API_OPTIONS_TABLE_H
#define API_OPTIONS_TABLE_H

#include "api/options/options.h"

/* What an option takes. The comments give the type of its field in Options. */
typedef enum {
    TAKES_INT,     /* int */
    TAKES_SIZE,    /* size_t */
    TAKES_SEED,    /* uint64_t */
    TAKES_NUMBER,  /* double */
    TAKES_LIMIT,   /* double, which "none" sets to NaN */
    TAKES_BOUND,   /* double, which "auto" sets to NaN */
    TAKES_BOOL,    /* bool */
    TAKES_WORD,    /* An enum. JSON's true and false count as words. */
    TAKES_WORDS,   /* unsigned, with a bit for each word */
    TAKES_NUMBERS, /* Coefficients, as many as `most`, each in the range */
    TAKES_NAME,    /* const char *, from a string or a number */
    TAKES_NAMES,   /* InputList */
    TAKES_OPTIONS, /* No field: an object of the options whose names continue its own. */
    TAKES_SWITCH,  /* bool: true, false, or such an object, which means true. */
    TAKES_GROUPS,  /* const cJSON *: lists of names, under keys that the user chooses */
    TAKES_FUTURE,  /* const cJSON *: lists of numbers, likewise */
    TAKES_WHERE,   /* InputConditions: for each column that the user names, a value or a list */
    TAKES_DATA     /* No field: input/ reads it from the body. */
} Takes;

enum {
    ABOVE_MIN = 1 << 0, /* The end of the range is not in it. */
    BELOW_MAX = 1 << 1,
    MAX_IS_LIMIT = 1 << 2, /* A greater value makes sense, but is more than the service does. */
    WHOLE = 1 << 3,        /* For the items of a list. */
    REQUIRED = 1 << 4,     /* On its routes; or, inside an object, whenever that is given. */
    COMMON_WORD = 1 << 5   /* Other services' JSON often has a member of this name. */
};

typedef struct {
    const char *name; /* With dots, as in a query string. */
    unsigned routes;
    Takes takes;
    size_t offset;
    double min, max;
    unsigned flags;
    int most;
    const char *const *words;
    const char *example; /* For messages about a required option or an object. */
} Option;

extern const Option *const OPTIONS;
extern const size_t OPTION_COUNT;

/* The option whose name is the first `size` bytes of `name`, or NULL. */
const Option *option_find(const char *name, size_t size);

/* An option may have a second row, next to its first, for routes on which it takes another type. */
const Option *option_on_route(const Option *option, Route route);

/* The object that holds this option, or NULL. */
const Option *option_parent(const Option *option);

/* Every parameter at its default, or not set. */
Options options_defaults(void);

/* Refuses an option that has nothing to do in this request. The reason completes "... does not
 * apply". Returns false. */
bool option_refuse(Problem *problem, const char *name, const char *reason);

#endif
