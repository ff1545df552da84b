/* A host for the fuzzers, which stops long jobs and caps their memory by counting, not by clock. */
#ifndef TESTS_FUZZ_HOST_H
#define TESTS_FUZZ_HOST_H

#include <stdint.h>

#include "api/api.h"

typedef struct {
    size_t polls, reservations, bytes; /* What is left of each. */
} Allowance;

ApiHost fuzz_host(Allowance *allowance);

/* A copy that ends with a NUL, and has no spare byte in which an overrun could hide. */
char *fuzz_copy(const void *bytes, size_t size);

/* Aborts with the text of a condition that does not hold. */
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition))
_Noreturn void fuzz_fail(const char *condition);

bool fuzz_is_utf8(const char *text, size_t size);

#endif
