/* The body's members and the query's pairs both come down to a row of the table and a JSON value,
 * so every option is checked by the same code wherever it stood. An object's members may be split
 * between the two, but no single value may be given twice. */
#include "api/options/options.h"

#include "api/options/misplaced.h"
#include "api/options/query.h"
#include "api/options/settle.h"
#include "api/options/value.h"

#include <stdio.h>
#include <string.h>

/* What Options.given records. */
enum { GIVEN_INSIDE = 1 << 0, GIVEN_IN_BODY = 1 << 1, GIVEN_AS_TEXT = 1 << 2 };

typedef struct {
    Options *options;
    Problem *problem;
    cJSON *lists[OPTIONS_MAX]; /* By row: the object that the query's keyed lists make up. */
} Reader;

static bool holds_options(const Option *option) {
    return option->takes == TAKES_OPTIONS || option->takes == TAKES_SWITCH;
}

static bool holds_lists(const Option *option) {
    return option->takes == TAKES_GROUPS || option->takes == TAKES_FUTURE;
}

static bool check_route(Reader *reader, const Option *option) {
    if (option->routes & 1U << reader->options->route) {
        return true;
    }
    refuse_option_on_route(reader->problem, reader->options->route, option);
    return problem_in_option(reader->problem, option->name);
}

static bool mark_given(Reader *reader, const Option *option, unsigned char where) {
    unsigned char *given = reader->options->given;
    unsigned before = given[option - OPTIONS] & ~(unsigned)GIVEN_INSIDE;
    if (before) {
        problem_set(reader->problem, 422, "repeated_option", "\"%s\" is given %s. Give it once%s.",
                    option->name,
                    before & GIVEN_IN_BODY ? "both in the body and in the query string" : "twice",
                    option->takes == TAKES_WORDS || option->takes == TAKES_NAMES
                        ? ", with commas between its items"
                        : "");
        return problem_in_option(reader->problem, option->name);
    }
    given[option - OPTIONS] |= where;
    while ((option = option_parent(option))) {
        given[option - OPTIONS] |= GIVEN_INSIDE;
    }
    return true;
}

/* A switch is on if anything inside it is given, unless it was also turned off. */
static bool settle_switches(Reader *reader) {
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        unsigned given = reader->options->given[option - OPTIONS];
        if (option->takes != TAKES_SWITCH || !(given & GIVEN_INSIDE)) {
            continue;
        }
        bool *on = (bool *)((char *)reader->options + option->offset);
        if (given != GIVEN_INSIDE && !*on) {
            problem_set(reader->problem, 422, "inapplicable_option",
                        "\"%s\" is false, so the options inside it do not apply. Leave out one or "
                        "the other.",
                        option->name);
            return problem_in_option(reader->problem, option->name);
        }
        *on = true;
    }
    return true;
}

static bool refuse_member(Reader *reader, const Option *parent, const char *key, const char *name) {
    if (option_find(name, strlen(name))) {
        problem_set(reader->problem, 422, "unknown_option",
                    "Dotted names such as \"%s\" are for the query string. In JSON, write each "
                    "part as an object inside the one before.",
                    name);
    } else {
        refuse_unknown_option(reader->problem, reader->options->route, name);
    }
    if (parent) {
        problem_in_option(reader->problem, parent->name);
    }
    return problem_in_member(reader->problem, key);
}

static bool read_members(Reader *reader, const Option *parent, const cJSON *object) {
    static const cJSON ON = {.type = cJSON_True};
    for (const cJSON *member = object->child; member; member = member->next) {
        char name[128];
        (void)snprintf(name, sizeof name, "%s%s%s", parent ? parent->name : "", parent ? "." : "",
                       member->string);
        const Option *option =
            option_on_route(option_find(name, strlen(name)), reader->options->route);
        if (!option || strchr(member->string, '.')) {
            return refuse_member(reader, parent, member->string, name);
        }
        if (!check_route(reader, option) || !mark_given(reader, option, GIVEN_IN_BODY)) {
            return false;
        }
        bool nested = holds_options(option) && cJSON_IsObject(member);
        if (nested && !read_members(reader, option, member)) {
            return false;
        }
        if (nested && option->takes == TAKES_OPTIONS) {
            continue;
        }
        if (!value_store(reader->options, option, nested ? &ON : member, reader->problem)) {
            return false;
        }
    }
    return true;
}

/* Where the next member of an option's object goes. NULL if it may not have one of that key. */
static cJSON **find_end(Reader *reader, const Option *option, cJSON *lists, const char *key) {
    size_t count = 0;
    cJSON **end = &lists->child;
    for (; *end; end = &(*end)->next, count++) {
        if (strcmp((*end)->string, key) == 0) {
            problem_set(reader->problem, 422, "repeated_option",
                        "\"%s.%.80s\" is given twice. Give it once, with commas between its items.",
                        option->name, key);
            problem_in_option(reader->problem, option->name);
            problem_in_member(reader->problem, key);
            return NULL;
        }
    }
    if (count == ARF_MAX_SERIES) {
        problem_set(reader->problem, 422, "limit_exceeded", "\"%s\" has more than %d members.",
                    option->name, ARF_MAX_SERIES);
        problem_in_option(reader->problem, option->name);
        return NULL;
    }
    return end;
}

/* One `OPTION.KEY=...`, of an option that holds lists under keys that the user chooses. */
static bool read_keyed_list(Reader *reader, const Option *option, const char *key,
                            const char *text) {
    Arena *arena = &reader->options->arena;
    cJSON **lists = &reader->lists[option - OPTIONS];
    if (!*lists) {
        if (!mark_given(reader, option, GIVEN_AS_TEXT) ||
            !(*lists = arena_take(arena, 1, sizeof(cJSON), reader->problem))) {
            return false;
        }
        (*lists)->type = cJSON_Object;
        *(const cJSON **)((char *)reader->options + option->offset) = *lists;
    }
    cJSON **end = find_end(reader, option, *lists, key);
    if (!end || !(*end = query_value(arena, option, text, reader->problem))) {
        return false;
    }
    (*end)->string = (char *)key; /* cJSON has no const keys, but nothing writes to this one. */
    return true;
}

/* One `where.COLUMN=VALUE`. The value is no list, since names of things often hold commas. */
static bool read_condition(Reader *reader, const Option *option, InputCondition condition) {
    bool first = !(reader->options->given[option - OPTIONS] & GIVEN_AS_TEXT);
    return (!first || mark_given(reader, option, GIVEN_AS_TEXT)) &&
           value_add_condition(reader->options, condition, reader->problem);
}

static bool refuse_argument(Reader *reader, const char *key) {
    refuse_unknown_option(reader->problem, reader->options->route, key);
    const char *dot = strrchr(key, '.');
    const Option *parent = dot ? option_find(key, (size_t)(dot - key)) : NULL;
    if (parent) {
        problem_in_option(reader->problem, parent->name);
    }
    return problem_in_member(reader->problem, parent ? dot + 1 : key);
}

static bool check_argument(Reader *reader, const Option *option, const ApiArgument *argument) {
    if (!check_route(reader, option)) {
        return false;
    }
    if (option->takes == TAKES_DATA) {
        problem_set(reader->problem, 422, "inapplicable_option",
                    "\"%s\" is data, and goes in a JSON body. To choose from a table, use column, "
                    "columns or regressor_columns.",
                    option->name);
    } else if (!argument->value) {
        problem_set(reader->problem, 422, "invalid_option",
                    "\"%.80s\" has no value. Write it as %.80s=%s.", argument->key, argument->key,
                    option->takes == TAKES_BOOL || option->takes == TAKES_SWITCH ? "true"
                                                                                 : "VALUE");
    } else if (strlen(argument->key) != argument->key_size ||
               strlen(argument->value) != argument->value_size) {
        problem_set(reader->problem, 422, "invalid_option",
                    "\"%.80s\" holds a NUL character (%%00). Remove it.", argument->key);
    } else {
        return true;
    }
    return problem_in_option(reader->problem, option->name);
}

static bool read_argument(Reader *reader, const ApiArgument *argument) {
    const char *key = argument->key;
    size_t head = strcspn(key, ".");
    const Option *option = option_find(key, head);
    bool keyed = option && key[head] == '.' && key[head + 1] != '\0';
    if (keyed && option->takes == TAKES_WHERE) {
        return check_argument(reader, option, argument) &&
               read_condition(reader, option, (InputCondition){key + head + 1, argument->value});
    }
    if (keyed && holds_lists(option)) {
        return check_argument(reader, option, argument) &&
               read_keyed_list(reader, option, key + head + 1, argument->value);
    }
    if (!option || option->takes != TAKES_DATA) {
        option = option_on_route(option_find(key, strlen(key)), reader->options->route);
    }
    if (!option) {
        return refuse_argument(reader, key);
    }
    if (!check_argument(reader, option, argument) || !mark_given(reader, option, GIVEN_AS_TEXT)) {
        return false;
    }
    cJSON *value = query_value(&reader->options->arena, option, argument->value, reader->problem);
    return value && value_store(reader->options, option, value, reader->problem);
}

static bool read_arguments(Reader *reader, const ApiArgument *arguments, size_t count) {
    for (size_t i = 0; i < count; i++) {
        bool stray_ampersand = arguments[i].key_size == 0 && arguments[i].value_size == 0;
        if (!stray_ampersand && !read_argument(reader, &arguments[i])) {
            return false;
        }
    }
    return true;
}

bool options_read(Route route, const ApiRequest *request, const Input *input, const ApiHost *host,
                  Options *options, Problem *problem) {
    *options = options_defaults();
    options->route = route;
    options->format = format_negotiate(request->accept, route == ROUTE_BATCH);
    options->arena.host = host;

    Reader reader = {.options = options, .problem = problem};
    const cJSON *members = input_members(input);
    size_t field_count = 0;
    const ApiArgument *fields = input_fields(input, &field_count);
    return (!members || read_members(&reader, NULL, members)) &&
           read_arguments(&reader, fields, field_count) &&
           read_arguments(&reader, request->query, request->query_count) &&
           settle_switches(&reader) && options_settle(options, problem);
}

void options_free(Options *options) {
    arena_free(&options->arena);
}
