/* Why a request failed: all that its problem document (RFC 9457) will say. */
#ifndef API_PROBLEM_H
#define API_PROBLEM_H

#include <stdbool.h>
#include <stddef.h>

#include "api/api.h"
#include "api/output/buffer.h"

enum { PROBLEM_DETAIL_SIZE = 800, PROBLEM_POINTER_SIZE = 240 };

/* One of several things that a request could have meant. */
typedef struct {
    const char *name;
    const char *options; /* The query string that picks it. */
} ProblemChoice;

/* Its texts may quote the user, and may be cut inside a character: clean them on the way out. */
typedef struct {
    int status;
    const char *code;                   /* Stable, and a string literal. */
    char detail[PROBLEM_DETAIL_SIZE];   /* The cause and the cure. */
    char pointer[PROBLEM_POINTER_SIZE]; /* Into the JSON body (RFC 6901); empty for none. */
    size_t line, column; /* From 1; 0 for none. A table's column counts cells, not characters. */
    const char *const *candidates; /* The columns to choose from. Borrowed from the input. */
    size_t candidate_count;
    const ProblemChoice *choices; /* Borrowed likewise. */
    size_t choice_count;
} Problem;

/* Starts the problem afresh, with no position. Returns false, as do all the setters, so that a
 * function can fail in one statement. */
bool problem_set(Problem *problem, int status, const char *code, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* The same, for a detail that was built in parts. Frees `detail`. */
bool problem_take(Problem *problem, int status, const char *code, Buffer *detail);

/* Adds to the end of the detail. */
bool problem_append(Problem *problem, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

bool problem_at(Problem *problem, size_t line, size_t column);

/* Add one step to the pointer. */
bool problem_in_member(Problem *problem, const char *name);
bool problem_in_element(Problem *problem, size_t index);

bool problem_no_memory(Problem *problem);

/* For a reservation that was refused. A shortage of zeros stands for unknown figures. */
bool problem_shortage(Problem *problem, ApiReservation verdict, ApiShortage shortage);

/* True if the request may go on; otherwise the problem says why not. */
bool problem_poll(Problem *problem, const ApiHost *host);
bool problem_reserve(Problem *problem, const ApiHost *host, size_t bytes);

#endif
