#include "api/input/reader.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Heads each allocation, so that no stage needs a failure path of its own. */
struct Allocation {
    _Alignas(max_align_t) Allocation *next;
    Allocation **link;
};

void *reader_allocate(Reader *reader, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2) {
        problem_no_memory(reader->problem);
        return NULL;
    }
    if (!problem_reserve(reader->problem, reader->host, sizeof(Allocation) + bytes)) {
        return NULL;
    }
    Allocation *allocation = calloc(1, sizeof(Allocation) + bytes);
    if (!allocation) {
        problem_no_memory(reader->problem);
        return NULL;
    }
    *allocation = (Allocation){.next = reader->allocations, .link = &reader->allocations};
    if (allocation->next) {
        allocation->next->link = &allocation->next;
    }
    reader->allocations = allocation;
    return allocation + 1;
}

char *reader_copy(Reader *reader, Span text) {
    char *copy = reader_allocate(reader, span_size(text) + 1, 1);
    if (copy && span_size(text)) {
        memcpy(copy, text.start, span_size(text));
    }
    return copy;
}

char *reader_format(Reader *reader, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = reader_allocate(reader, size < 0 ? SIZE_MAX : (size_t)size + 1, 1);
    if (!text) {
        return NULL;
    }
    va_start(arguments, format);
    (void)vsnprintf(text, (size_t)size + 1, format, arguments);
    va_end(arguments);
    return text;
}

void *reader_grow(Reader *reader, void *items, size_t count, size_t *capacity, size_t size) {
    if (count < *capacity) {
        return items;
    }
    size_t larger = count ? 2 * count : 4;
    void *moved = reader_allocate(reader, larger, size);
    if (!moved) {
        return NULL;
    }
    if (count) {
        memcpy(moved, items, count * size);
    }
    reader_release(items);
    *capacity = larger;
    return moved;
}

void reader_release(void *memory) {
    if (!memory) {
        return;
    }
    Allocation *allocation = (Allocation *)memory - 1;
    *allocation->link = allocation->next;
    if (allocation->next) {
        allocation->next->link = allocation->link;
    }
    free(allocation);
}

void reader_free(Reader *reader) {
    while (reader->allocations) {
        Allocation *allocation = reader->allocations;
        reader->allocations = allocation->next;
        free(allocation);
    }
}

bool reader_too_many_values(Reader *reader) {
    return problem_set(reader->problem, 422, "limit_exceeded",
                       "The request holds more than %d values, which is the limit. Send fewer "
                       "rows or columns, or split the request.",
                       ARF_MAX_VALUES);
}

bool reader_too_many_series(Reader *reader) {
    return problem_set(reader->problem, 422, "limit_exceeded",
                       "The request holds more than %d series, which is the limit. Split it into "
                       "smaller requests.",
                       ARF_MAX_SERIES);
}

bool reader_too_many_columns(Reader *reader) {
    return problem_set(reader->problem, 422, "limit_exceeded",
                       "The table has more than %d columns, which is the limit. Send fewer, or "
                       "split the request.",
                       READER_MAX_COLUMNS);
}

bool reader_count_values(Reader *reader, size_t count) {
    reader->values += count;
    return reader->values <= ARF_MAX_VALUES || reader_too_many_values(reader);
}

double *reader_gaps(Reader *reader, size_t count) {
    double *values = reader_allocate(reader, count, sizeof *values);
    for (size_t i = 0; values && i < count; i++) {
        values[i] = NAN;
    }
    return values;
}

static void add_warning(Warnings *warnings, const char *code, const char *message) {
    for (size_t i = 0; i < warnings->count; i++) {
        if (strcmp(warnings->items[i].code, code) == 0) {
            return;
        }
    }
    if (warnings->count < READER_MAX_WARNINGS) {
        char *kept = memcpy(warnings->messages[warnings->count], message, strlen(message) + 1);
        warnings->items[warnings->count++] = (InputWarning){code, kept};
    }
}

void reader_warn(Reader *reader, const char *code, const char *format, ...) {
    char message[READER_WARNING_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    add_warning(&reader->warnings, code, message);
    add_warning(&reader->current, code, message);
}

bool reader_keep_warnings(Reader *reader, InputSeries *series) {
    const Warnings *current = &reader->current;
    if (current->count == 0) {
        return true;
    }
    InputWarning *kept = reader_allocate(reader, current->count, sizeof *kept);
    if (!kept) {
        return false;
    }
    for (size_t i = 0; i < current->count; i++) {
        kept[i] = (InputWarning){current->items[i].code,
                                 reader_copy(reader, span_of(current->items[i].message))};
        if (!kept[i].message) {
            return false;
        }
    }
    series->warnings = kept;
    series->warning_count = current->count;
    return true;
}

void reader_pass_over(Reader *reader, const char *kind, size_t count, size_t line, Span text) {
    InputFacts *facts = &reader->facts;
    for (size_t i = 0; i < facts->passed_over_count; i++) {
        if (strcmp(facts->passed_over[i].kind, kind) == 0) {
            facts->passed_over[i].count += count;
            return;
        }
    }
    if (count == 0 || facts->passed_over_count == INPUT_MAX_OMISSIONS) {
        return;
    }
    InputOmission *omission = &facts->passed_over[facts->passed_over_count++];
    *omission = (InputOmission){.kind = kind, .count = count, .line = line};
    size_t room = sizeof omission->text - 1;
    memcpy(omission->text, text.start, span_size(text) < room ? span_size(text) : room);
}

bool reader_must_stop(const Reader *reader) {
    return reader->problem->status >= 500 || strcmp(reader->problem->code, "limit_exceeded") == 0;
}

bool reader_refuse_option(Reader *reader, const char *option, const char *why) {
    return problem_set(reader->problem, 422, "inapplicable_option",
                       "The option %s does not apply, because %s. Leave it out.", option, why);
}

const Problem *reader_isolate_problem(Reader *reader) {
    Problem *copy = reader_must_stop(reader) ? NULL : reader_allocate(reader, 1, sizeof *copy);
    if (copy) {
        *copy = *reader->problem;
        copy->choice_count = 0; /* They are for a request of one series. */
    }
    return copy;
}
