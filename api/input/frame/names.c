#include "api/input/frame/names.h"

#include <stdlib.h>

#include "api/input/choices.h"
#include "api/input/text/dictionary.h"
#include "api/input/text/encoding.h"

/* The lower case of Latin, Greek and Cyrillic letters. */
static uint32_t fold(uint32_t c) {
    if ((c >= 'A' && c <= 'Z') || (c >= 0xC0 && c <= 0xDE && c != 0xD7) ||
        (c >= 0x391 && c <= 0x3AB) || (c >= 0x410 && c <= 0x42F)) {
        return c + 0x20;
    }
    if (c >= 0x400 && c <= 0x40F) {
        return c + 0x50;
    }
    if ((c >= 0x100 && c <= 0x137) || (c >= 0x14A && c <= 0x177)) {
        return c | 1;
    }
    if ((c >= 0x139 && c <= 0x148) || (c >= 0x179 && c <= 0x17E)) {
        return c + (c & 1);
    }
    return c;
}

/* The next character that counts, or 0 at the end. */
static uint32_t take_folded(const char **text) {
    for (;;) {
        uint32_t character = 0;
        size_t size = utf8_decode(*text, &character);
        if (character == 0) {
            return 0;
        }
        *text += size ? size : 1;
        bool parts_words = (character == '-' || character == '.') && is_letter(**text);
        if (character > ' ' && character != '_' && character != 0xA0 && !parts_words) {
            return fold(character);
        }
    }
}

/* What follows `start` in the text, or NULL if it does not start so. */
static const char *after_loosely(const char *text, const char *start) {
    for (uint32_t character; text && (character = take_folded(&start));) {
        text = take_folded(&text) == character ? text : NULL;
    }
    return text;
}

static bool same_loosely(const char *text, const char *name) {
    text = after_loosely(text, name);
    return text && !take_folded(&text);
}

/* Past the last rank, a column's name goes with its first alias: "north max" or "max north". */
static bool answers_to(const Column *column, size_t rank, const char *wanted) {
    const char *alias = column->aliases[rank < COLUMN_ALIASES ? rank : 0];
    if (!alias || rank < COLUMN_ALIASES) {
        return alias && same_loosely(wanted, alias);
    }
    return same_loosely(after_loosely(wanted, alias), column->name) ||
           same_loosely(after_loosely(wanted, column->name), alias);
}

static size_t count_aliases(const Names *names, size_t rank, const char *wanted, size_t *index) {
    size_t matches = 0;
    for (size_t i = names->names.count; i-- > 0;) {
        if (answers_to(&names->columns[i], rank, wanted)) {
            *index = i;
            matches++;
        }
    }
    return matches;
}

static size_t count_matches(InputList list, const char *wanted, bool loosely, size_t *index) {
    size_t matches = 0;
    for (size_t i = list.count; i-- > 0;) {
        const char *name = list.items[i];
        if (loosely ? same_loosely(name, wanted) : strcmp(name, wanted) == 0) {
            *index = i;
            matches++;
        }
    }
    return matches;
}

bool names_of_frame(const Frame *frame, Names *names) {
    size_t width = frame->width;
    const char **texts = reader_allocate(frame->reader, 2 * width, sizeof *texts);
    if (!texts) {
        return false;
    }
    size_t numeric = 0;
    for (size_t i = 0; i < width; i++) {
        texts[i] = frame->columns[i].name;
        if (frame->columns[i].candidate && !frame->lone) {
            texts[width + numeric++] = frame->columns[i].name;
        }
    }
    *names = (Names){{texts, width}, frame->columns, {texts + width, numeric}};
    return true;
}

size_t names_match(const Names *names, const char *wanted, size_t *index) {
    size_t matches = count_matches(names->names, wanted, false, index);
    if (!matches) {
        matches = count_matches(names->names, wanted, true, index);
    }
    for (size_t rank = 0; !matches && names->columns && rank <= COLUMN_ALIASES; rank++) {
        matches = count_aliases(names, rank, wanted, index);
    }
    return matches;
}

/* The number in "level (3)", if that column has that name; otherwise 0. */
static size_t number_after_name(const Names *names, const char *wanted) {
    const char *bracket = strrchr(wanted, '(');
    if (!bracket || !is_digit(bracket[1])) {
        return 0;
    }
    size_t number = strtoull(bracket + 1, NULL, 10);
    if (number < 1 || number > names->names.count) {
        return 0;
    }
    const char *rest = after_loosely(wanted, names->names.items[number - 1]);
    return same_loosely(rest, bracket) ? number : 0;
}

bool names_lookup(const Names *names, const char *wanted, size_t *index) {
    if (names_match(names, wanted, index) == 1) {
        return true;
    }
    size_t number = span_made_of(span_of(wanted), "0123456789") ? strtoull(wanted, NULL, 10)
                                                                : number_after_name(names, wanted);
    *index = number - 1;
    return number >= 1 && number <= names->names.count;
}

/* Ends the problem's detail with the columns, and attaches those of numbers. */
static bool offer(Problem *problem, const Names *names) {
    InputList list = names->numeric.count ? names->numeric : names->names;
    const char *start = names->numeric.count ? " The columns of numbers are " : " The columns are ";
    problem->candidates = names->numeric.items;
    problem->candidate_count = names->numeric.count;
    for (size_t i = 0; i < list.count; i++) {
        if (strlen(problem->detail) + 160 > sizeof problem->detail) {
            return problem_append(problem, " and %zu more.", list.count - i);
        }
        problem_append(problem, "%s\"%.80s\"%s", i ? ", " : start, list.items[i],
                       i + 1 == list.count ? "." : "");
    }
    return false;
}

const char **names_selectors(Reader *reader, InputList names) {
    Dictionary seen = {0};
    const char **selectors = reader_allocate(reader, names.count, sizeof *selectors);
    uint32_t *numbers =
        selectors ? reader_allocate(reader, 2 * names.count, sizeof *numbers) : NULL;
    if (!numbers) {
        return NULL;
    }
    uint32_t *uses = numbers + names.count;
    for (size_t i = 0; i < names.count; i++) {
        if (!dictionary_number(reader, &seen, span_of(names.items[i]), &numbers[i])) {
            return NULL;
        }
        uses[numbers[i]]++;
    }
    for (size_t i = 0; i < names.count; i++) {
        selectors[i] = uses[numbers[i]] == 1 ? names.items[i] : reader_format(reader, "%zu", i + 1);
        if (!selectors[i]) {
            return NULL;
        }
    }
    return selectors;
}

/* Ends the problem with the columns that could be the series. Those of one name get their numbers.
 */
static bool offer_series(Reader *reader, const Names *names) {
    Choices choices = {0};
    const char **selectors = names_selectors(reader, names->names);
    const char **shown =
        selectors ? reader_allocate(reader, names->numeric.count, sizeof *shown) : NULL;
    if (!shown) {
        return false;
    }
    for (size_t i = 0; i < names->names.count && choices.count < names->numeric.count; i++) {
        const char *name = names->names.items[i];
        if (name != names->numeric.items[choices.count]) {
            continue;
        }
        shown[choices.count] =
            selectors[i] == name ? name : reader_format(reader, "%s (%zu)", name, i + 1);
        if (!choices_add(reader, &choices, shown[choices.count],
                         choices_query(reader, "", "column", "", selectors[i]))) {
            return false;
        }
    }

    reader->problem->choices = choices.items;
    reader->problem->choice_count = choices.count;
    return offer(reader->problem, &(Names){names->names, .numeric = {shown, choices.count}});
}

bool names_ask(Reader *reader, const Names *names) {
    problem_set(reader->problem, 422, "ambiguous_column",
                "More than one column could be the series. Choose one with column=NAME or by its "
                "number, or fit them all with /v1/batch.");
    return offer_series(reader, names);
}

bool names_find(Reader *reader, const Names *names, const char *option, const char *wanted,
                size_t *index) {
    if (!reader_tick(reader, names->names.count)) {
        return false;
    }
    if (names_lookup(names, wanted, index)) {
        return true;
    }
    size_t matches = names_match(names, wanted, index);
    if (matches) {
        problem_set(reader->problem, 422, "ambiguous_column",
                    "%zu columns are called \"%.60s\". Give %s a number instead; the first of them "
                    "is %zu.",
                    matches, wanted, option, *index + 1);
    } else {
        problem_set(reader->problem, 422, "unknown_column",
                    "There is no column \"%.60s\". Give %s a name, or a number from 1 to %zu.",
                    wanted, option, names->names.count);
    }
    return strcmp(option, "column") == 0 ? offer_series(reader, names)
                                         : offer(reader->problem, names);
}

bool names_refuse_repeat(Reader *reader, const char *name) {
    return problem_set(reader->problem, 422, "repeated_column",
                       "The options name the column \"%.60s\" twice. Use it once: as a series, a "
                       "regressor or the time.",
                       name);
}
