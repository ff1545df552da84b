#include "api/options/value.h"

#include "api/options/nearest.h"
#include "api/output/number.h"
#include "api/output/prose.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static void describe_range(Buffer *out, const Option *option) {
    if (isinf(option->min)) {
        return;
    }
    bool open = option->flags & (ABOVE_MIN | BELOW_MAX) || isinf(option->max);
    const char *low = option->flags & ABOVE_MIN ? "above" : "of at least";
    const char *high = option->flags & BELOW_MAX ? "and below" : "and at most";
    buffer_printf(out, " %s %.16g", open ? low : "from", option->min);
    if (!isinf(option->max)) {
        buffer_printf(out, " %s %.16g", open ? high : "to", option->max);
    }
}

static void describe_words(Buffer *out, const char *const *words, const char *last) {
    size_t count = 0;
    while (words[count]) {
        count++;
    }
    for (size_t i = 0; i < count; i++) {
        buffer_printf(out, "%s%s", prose_joint(i, count, last), words[i]);
    }
}

static void describe_option(Buffer *out, const Option *option) {
    static const char *const KINDS[] = {
        [TAKES_INT] = "a whole number",
        [TAKES_SIZE] = "a whole number",
        [TAKES_SEED] = "a whole number",
        [TAKES_NUMBER] = "a number",
        [TAKES_LIMIT] = "\"none\" or a number",
        [TAKES_BOUND] = "\"auto\" or a number",
        [TAKES_BOOL] = "true or false",
        [TAKES_WORD] = "",
        [TAKES_WORDS] = "a list of any of ",
        [TAKES_NUMBERS] = "a list of numbers",
        [TAKES_NAME] = "a name or a number",
        [TAKES_NAMES] = "a list of words or numbers",
        [TAKES_OPTIONS] = "an object",
        [TAKES_SWITCH] = "true, false or an object",
        [TAKES_GROUPS] = "an object that gives a list for each name",
        [TAKES_FUTURE] = "an object that lists each regressor's values by name",
        [TAKES_WHERE] = "an object that gives the value to keep for each column",
        [TAKES_DATA] = "data"};
    if (option->takes == TAKES_NUMBERS && !isinf(option->min)) {
        buffer_text(out, KINDS[option->flags & WHOLE ? TAKES_INT : TAKES_NUMBER]);
        describe_range(out, option);
        buffer_text(out, ", or a list of those");
        return;
    }
    buffer_text(out, KINDS[option->takes]);
    if (option->words) {
        describe_words(out, option->words, option->takes == TAKES_WORD ? " or " : " and ");
    } else if (option->takes <= TAKES_BOUND) {
        describe_range(out, option);
    } else if (option->example) {
        buffer_printf(out, " (in a query string, %s)", option->example);
    }
}

static void describe_value(Buffer *out, const cJSON *value) {
    if (cJSON_IsString(value)) {
        buffer_printf(out, "the text \"%.80s\"", value->valuestring);
    } else if (cJSON_IsNumber(value)) {
        buffer_number(out, value->valuedouble);
    } else if (cJSON_IsBool(value)) {
        buffer_text(out, cJSON_IsTrue(value) ? "true" : "false");
    } else if (cJSON_IsNull(value)) {
        buffer_text(out, "null");
    } else {
        buffer_text(out, cJSON_IsArray(value) ? "a list" : "an object");
    }
}

static void suggest_word(Buffer *out, const char *const *words, const char *given) {
    Nearest nearest = {.given = given};
    for (; *words; words++) {
        nearest_offer(&nearest, *words, *words);
    }
    if (nearest_is_close(&nearest)) {
        buffer_printf(out, " Did you mean \"%s\"?", nearest.best);
    }
}

static bool refuse(Problem *problem, const char *code, const Option *option, const cJSON *value) {
    Buffer detail = {0};
    buffer_printf(&detail, "\"%s\" must be ", option->name);
    describe_option(&detail, option);
    buffer_text(&detail, ", not ");
    describe_value(&detail, value);
    buffer_char(&detail, '.');
    if (option->words && cJSON_IsString(value)) {
        suggest_word(&detail, option->words, value->valuestring);
    }
    if (cJSON_IsNull(value)) {
        buffer_text(&detail, " For the default, leave the option out.");
    }
    problem_take(problem, 422, code, &detail);
    return problem_in_option(problem, option->name);
}

static bool refuse_type(Problem *problem, const Option *option, const cJSON *value) {
    return refuse(problem, "wrong_type", option, value);
}

static bool store_number(void *field, const Option *option, const cJSON *value, Problem *problem) {
    if (!cJSON_IsNumber(value)) {
        return refuse_type(problem, option, value);
    }
    double number = value->valuedouble;
    bool low = option->flags & ABOVE_MIN ? number <= option->min : number < option->min;
    bool high = option->flags & BELOW_MAX ? number >= option->max : number > option->max;
    if (high && option->flags & MAX_IS_LIMIT) {
        return refuse(problem, "limit_exceeded", option, value);
    }
    if (low || high ||
        ((option->takes <= TAKES_SEED || option->flags & WHOLE) && number != floor(number))) {
        return refuse(problem, "invalid_option", option, value);
    }
    if (option->takes == TAKES_INT) {
        *(int *)field = (int)number;
    } else if (option->takes == TAKES_SIZE) {
        *(size_t *)field = (size_t)number;
    } else if (option->takes == TAKES_SEED) {
        *(uint64_t *)field = (uint64_t)number;
    } else {
        *(double *)field = number;
    }
    return true;
}

static bool find_word(int *index, const Option *option, const cJSON *value, Problem *problem) {
    const char *word = cJSON_GetStringValue(value);
    if (cJSON_IsBool(value)) {
        word = cJSON_IsTrue(value) ? "true" : "false";
    }
    for (*index = 0; word && option->words[*index]; ++*index) {
        if (strcasecmp(word, option->words[*index]) == 0) {
            return true;
        }
    }
    return refuse(problem, cJSON_IsString(value) ? "invalid_option" : "wrong_type", option, value);
}

/* Where a list is due, a lone value counts as a list of one. */
static const cJSON *first_item(const cJSON *list) {
    return cJSON_IsArray(list) ? list->child : list;
}

static const cJSON *next_item(const cJSON *list, const cJSON *item) {
    return item == list ? NULL : item->next;
}

static bool in_item(Problem *problem, const cJSON *list, size_t index) {
    return cJSON_IsArray(list) ? problem_in_element(problem, index) : false;
}

static bool store_words(unsigned *bits, const Option *option, const cJSON *list, Problem *problem) {
    size_t index = 0;
    for (const cJSON *item = first_item(list); item; item = next_item(list, item), index++) {
        int word = 0;
        if (!find_word(&word, option, item, problem)) {
            return in_item(problem, list, index);
        }
        *bits |= 1U << word;
    }
    return true;
}

static bool store_numbers(Coefficients *numbers, const Option *option, const cJSON *list,
                          Problem *problem) {
    for (const cJSON *item = first_item(list); item; item = next_item(list, item)) {
        if (numbers->count == option->most) {
            problem_set(problem, 422, "limit_exceeded", "\"%s\" takes at most %d %s.", option->name,
                        numbers->count, isinf(option->min) ? "coefficients" : "numbers");
            return problem_in_option(problem, option->name);
        }
        if (!store_number(&numbers->values[numbers->count], option, item, problem)) {
            return in_item(problem, list, (size_t)numbers->count);
        }
        numbers->count++;
    }
    return true;
}

static bool is_name(const cJSON *value) {
    return cJSON_IsString(value) || cJSON_IsNumber(value);
}

static const char *name_of(Options *options, const cJSON *value, Problem *problem) {
    if (cJSON_IsString(value)) {
        return value->valuestring;
    }
    char *digits = arena_take(&options->arena, NUMBER_ROOM, 1, problem);
    if (digits) {
        digits[number_format(value->valuedouble, digits)] = '\0';
    }
    return digits;
}

bool value_names(Options *options, const cJSON *list, InputList *names, Problem *problem) {
    size_t count = cJSON_IsArray(list) ? (size_t)cJSON_GetArraySize(list) : 1;
    const char **items = arena_take(&options->arena, count, sizeof *items, problem);
    if (!items) {
        return false;
    }
    *names = (InputList){items, count};
    for (const cJSON *item = first_item(list); item; item = next_item(list, item)) {
        *items = name_of(options, item, problem);
        if (!*items++) {
            return false;
        }
    }
    return true;
}

/* `key` is the list's own, if the option holds several. */
static bool check_names(const Option *option, const char *key, const cJSON *list,
                        Problem *problem) {
    size_t index = 0;
    for (const cJSON *item = first_item(list); item; item = next_item(list, item), index++) {
        if (is_name(item)) {
            continue;
        }
        refuse_type(problem, option, item);
        if (key) {
            problem_in_member(problem, key);
        }
        return in_item(problem, list, index);
    }
    return true;
}

static bool store_names(Options *options, InputList *names, const Option *option, const cJSON *list,
                        Problem *problem) {
    if (!first_item(list)) {
        problem_set(problem, 422, "invalid_option", "\"%s\" is empty. Fill it, or leave it out.",
                    option->name);
        return problem_in_option(problem, option->name);
    }
    return check_names(option, NULL, list, problem) && value_names(options, list, names, problem);
}

static bool store_groups(const cJSON **groups, const Option *option, const cJSON *value,
                         Problem *problem) {
    if (!cJSON_IsObject(value)) {
        return refuse_type(problem, option, value);
    }
    for (const cJSON *group = value->child; group; group = group->next) {
        if (!check_names(option, group->string, group, problem)) {
            return false;
        }
    }
    *groups = value;
    return true;
}

bool value_add_condition(Options *options, InputCondition condition, Problem *problem) {
    InputConditions *where = &options->input.where;
    if (where->count == INPUT_MAX_CONDITIONS) {
        problem_set(problem, 422, "limit_exceeded", "\"where\" names more than %d values.",
                    INPUT_MAX_CONDITIONS);
        return problem_in_option(problem, "where");
    }
    if (!where->items && !(where->items = arena_take(&options->arena, INPUT_MAX_CONDITIONS,
                                                     sizeof *where->items, problem))) {
        return false;
    }
    where->items[where->count++] = condition;
    return true;
}

static bool store_conditions(Options *options, const Option *option, const cJSON *value,
                             Problem *problem) {
    if (!cJSON_IsObject(value)) {
        return refuse_type(problem, option, value);
    }
    for (const cJSON *column = value->child; column; column = column->next) {
        InputList kept = {0};
        if (!first_item(column)) {
            refuse_type(problem, option, column);
            return problem_in_member(problem, column->string);
        }
        if (!check_names(option, column->string, column, problem) ||
            !value_names(options, column, &kept, problem)) {
            return false;
        }
        for (size_t i = 0; i < kept.count; i++) {
            if (!value_add_condition(options, (InputCondition){column->string, kept.items[i]},
                                     problem)) {
                return false;
            }
        }
    }
    return true;
}

/* R has no scalars, and writes each as an array of one. */
static const cJSON *unboxed(const Option *option, const cJSON *value) {
    bool scalar =
        option->takes <= TAKES_WORD || option->takes == TAKES_NAME || option->takes == TAKES_SWITCH;
    return scalar && cJSON_IsArray(value) && value->child && !value->child->next ? value->child
                                                                                 : value;
}

bool value_store(Options *options, const Option *option, const cJSON *value, Problem *problem) {
    void *field = (char *)options + option->offset;
    value = unboxed(option, value);
    switch (option->takes) {
    case TAKES_LIMIT:
    case TAKES_BOUND:
        if (!cJSON_IsString(value) ||
            strcasecmp(value->valuestring, option->takes == TAKES_BOUND ? "auto" : "none") != 0) {
            return store_number(field, option, value, problem);
        }
        *(double *)field = NAN;
        return true;
    case TAKES_INT:
    case TAKES_SIZE:
    case TAKES_SEED:
    case TAKES_NUMBER:
        return store_number(field, option, value, problem);
    case TAKES_BOOL:
    case TAKES_SWITCH:
        *(bool *)field = cJSON_IsTrue(value);
        return cJSON_IsBool(value) || refuse_type(problem, option, value);
    case TAKES_WORD:
        return find_word(field, option, value, problem);
    case TAKES_WORDS:
        return store_words(field, option, value, problem);
    case TAKES_NUMBERS:
        return store_numbers(field, option, value, problem);
    case TAKES_NAME:
        if (!is_name(value)) {
            return refuse_type(problem, option, value);
        }
        *(const char **)field = name_of(options, value, problem);
        return *(const char **)field != NULL;
    case TAKES_NAMES:
        return store_names(options, field, option, value, problem);
    case TAKES_GROUPS:
        return store_groups(field, option, value, problem);
    case TAKES_WHERE:
        return store_conditions(options, option, value, problem);
    default:
        return refuse_type(problem, option, value);
    }
}
