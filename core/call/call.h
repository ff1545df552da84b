/* What every call into the core shares: how it fails, and how its host stops it or spreads it. */
#ifndef CORE_CALL_CALL_H
#define CORE_CALL_CALL_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    ARF_OK = 0,
    ARF_INVALID,   /* The job cannot be done as asked; ArfError says why. */
    ARF_NO_MEMORY, /* An allocation failed. */
    ARF_STOPPED    /* The host asked for a stop. */
} ArfStatus;

/* Filled in when a call returns ARF_INVALID. */
typedef struct {
    const char *code;  /* Stable, and a string literal: "constant_series". */
    const char *field; /* The input at fault, as a literal path: "series", "profile/from". */
    size_t member;     /* In a call on many series, the one at fault from 1; otherwise 0. */
    char message[400]; /* The cause and the cure. It may quote a name cut inside a character. */
} ArfError;

typedef void (*ArfTask)(void *argument, size_t index);

/* The host's services. The struct, and either function in it, may be NULL. */
typedef struct {
    /* Polled often, from any thread that runs a task. Once true, it must stay true. */
    bool (*should_stop)(void *host);
    /* Runs task(argument, i) once for every i < count, on any threads, and returns when all have
     * ended. A task may call it again. */
    void (*for_each)(void *host, size_t count, ArfTask task, void *argument);
    void *host;
} ArfControl;

/* Call once, before any other call and before any thread starts. */
void arf_initialize(void);

bool arf_should_stop(const ArfControl *control);
void arf_for_each(const ArfControl *control, size_t count, ArfTask task, void *argument);

/* Fills in `error` and returns ARF_INVALID. */
ArfStatus arf_invalid(ArfError *error, const char *code, const char *field, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

#endif
