#include "api/problem.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool problem_set(Problem *problem, int status, const char *code, const char *format, ...) {
    Problem fresh = {.status = status, .code = code}; /* The arguments may quote the old one. */
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(fresh.detail, sizeof fresh.detail, format, arguments);
    va_end(arguments);
    *problem = fresh;
    return false;
}

bool problem_take(Problem *problem, int status, const char *code, Buffer *detail) {
    if (detail->failed) {
        problem_no_memory(problem);
    } else {
        problem_set(problem, status, code, "%s", buffer_string(detail));
    }
    buffer_free(detail);
    return false;
}

bool problem_append(Problem *problem, const char *format, ...) {
    size_t size = strlen(problem->detail);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(problem->detail + size, sizeof problem->detail - size, format, arguments);
    va_end(arguments);
    return false;
}

bool problem_at(Problem *problem, size_t line, size_t column) {
    problem->line = line;
    problem->column = column;
    return false;
}

bool problem_in_member(Problem *problem, const char *name) {
    size_t size = strlen(problem->pointer);
    if (size + 2 * strlen(name) + 2 > sizeof problem->pointer) {
        return false; /* The parent is a true answer, and half a name is not. */
    }
    problem->pointer[size++] = '/';
    for (; *name; name++) {
        if (*name == '~' || *name == '/') {
            problem->pointer[size++] = '~';
            problem->pointer[size++] = *name == '~' ? '0' : '1';
        } else {
            problem->pointer[size++] = *name;
        }
    }
    problem->pointer[size] = '\0';
    return false;
}

bool problem_in_element(Problem *problem, size_t index) {
    char digits[24];
    (void)snprintf(digits, sizeof digits, "%zu", index);
    return problem_in_member(problem, digits);
}

bool problem_no_memory(Problem *problem) {
    return problem_set(problem, 503, "out_of_memory",
                       "The server ran out of memory. Try again, or send less data.");
}

bool problem_poll(Problem *problem, const ApiHost *host) {
    if (host->poll(host->context) == API_GO_ON) {
        return true;
    }
    return problem_set(problem, 504, "deadline_exceeded",
                       "The job ran past its deadline of %g seconds. Ask for less, or raise "
                       "--timeout.",
                       host->timeout);
}

bool problem_shortage(Problem *problem, ApiReservation verdict, ApiShortage shortage) {
    const double mebibyte = 1 << 20;
    char figures[128] = "";
    if (shortage.limit > 0) {
        (void)snprintf(figures, sizeof figures,
                       " It needs at least %.0f MiB, and --max-memory is %.7g MiB.",
                       ceil((double)shortage.needed / mebibyte), (double)shortage.limit / mebibyte);
    }
    if (verdict == API_BUSY) {
        return problem_set(
            problem, 503, "overloaded",
            "Other jobs hold the memory that the request needs.%s Try again shortly.", figures);
    }
    return problem_set(problem, 422, "limit_exceeded",
                       "The request takes more memory than is allowed.%s Send less data, split the "
                       "request, or raise --max-memory.",
                       figures);
}

bool problem_reserve(Problem *problem, const ApiHost *host, size_t bytes) {
    const ApiReservation verdict = host->reserve(host->context, bytes);
    if (verdict == API_RESERVED) {
        return true;
    }
    const ApiShortage unknown = {0};
    return problem_shortage(problem, verdict,
                            host->shortage ? host->shortage(host->context, bytes) : unknown);
}
