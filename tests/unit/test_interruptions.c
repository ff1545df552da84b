/* Interrupts a request at each point where it can be: an allocation, a reservation, a poll of the
 * deadline or a part of a stream. It must end in the right problem or in its usual reply, never in
 * a different one, and LeakSanitizer sees that nothing is left behind. */
#include "api/api.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

typedef enum { NOTHING, ALLOCATION, RESERVATION, POLL, STREAM } Fault;

static struct {
    Fault fault;
    long countdown; /* The fault strikes when this passes 0. */
    char streamed[1 << 16];
    size_t streamed_size;
} trial;

static bool strikes(Fault fault) {
    return trial.fault == fault && trial.countdown-- == 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap chooses these names. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return strikes(ALLOCATION) ? NULL : __real_aligned_alloc(alignment, size);
}

void *__wrap_malloc(size_t size) {
    return strikes(ALLOCATION) ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return strikes(ALLOCATION) ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size) {
    return strikes(ALLOCATION) ? NULL : __real_realloc(block, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static ApiStop poll(void *context) {
    (void)context;
    strikes(POLL);
    return trial.fault == POLL && trial.countdown < 0 ? API_PAST_DEADLINE : API_GO_ON;
}

static void for_each(void *context, size_t count, void (*task)(void *, size_t), void *argument) {
    (void)context;
    for (size_t i = 0; i < count; i++) {
        task(argument, i ^ ((i | 1) < count)); /* Each pair out of order. */
    }
}

static ApiReservation reserve(void *context, size_t bytes) {
    (void)context;
    (void)bytes;
    return strikes(RESERVATION) ? API_BUSY : API_RESERVED;
}

static void receive(const char *bytes, size_t size) {
    assert_true(trial.streamed_size + size < sizeof trial.streamed);
    memcpy(trial.streamed + trial.streamed_size, bytes, size);
    trial.streamed_size += size;
    trial.streamed[trial.streamed_size] = '\0';
}

static bool stream(void *context, const char *content_type, const char *bytes, size_t size) {
    (void)context;
    assert_string_equal(content_type, "application/x-ndjson");
    if (strikes(STREAM)) {
        return false;
    }
    receive(bytes, size);
    return true;
}

#define A "[3,1,4,1,5,9,2,6,5,3,5,8,9,7,9,3,2,3,8,4,6,2,6,4,3,3,8,3,2,7]"
#define B "[2,7,1,8,2,8,1,8,2,8,4,5,9,0,4,5,2,3,5,3,6,0,2,8,7,4,7,1,3,5]"
#define SPIKED "[3,1,4,1,5,9,2,6,5,3,5,8,9,7,99,3,2,3,8,4,6,2,6,4,3,3,8,3,2,7]"
#define MANY "{\"series\":{\"a\":" A ",\"flat\":[1,1,1,1,1,1,1,1,1,1],\"b\":" B ",\"c\":" A "}}"

typedef struct {
    const char *path, *body, *key, *value;
} Case;

static const Case CASES[] = {
    {"/v1/fit", "{\"series\":" A "}", "include", "residuals"},
    {"/v1/fit", "{\"series\":" A "}", "trend", "linaer"},
    {"/v1/batch", MANY, "profile", "false"},
    {"/v1/pool", "{\"series\":{\"a\":" A ",\"b\":" B "}}", "groups.x", "a,b"},
    {"/v1/rolling", "{\"series\":" A ",\"step\":5}", "window", "25"},
    {"/v1/select", "{\"series\":" A ",\"max_p\":0,\"profile\":false}", "max_q", "0"},
    {"/v1/forecast", "{\"series\":" A ",\"regressors\":{\"x\":" B "},\"horizon\":2}",
     "future_regressors.x", "1,2"},
    {"/v1/fit", "{\"series\":" A ",\"shifts\":[12],\"outliers\":[6],\"robust\":true}", "include",
     "semiparametric"},
    {"/v1/fit", "{\"series\":" SPIKED "}", "include", "spectrum"},
    {"/v1/rolling", "{\"series\":" SPIKED ",\"step\":5}", "window", "25"},
    {"/v1/fit", "{\"series\":" A ",\"season\":{\"period\":4,\"d\":1},\"profile\":false}", "noise",
     "true"},
    {"/v1/batch", "{\"series\":{\"a\":" A ",\"b\":[1,2]}}", "holdout", "2"},
    {"/v1/simulate", "{\"n\":40,\"count\":2,\"seed\":1}", "ar", "0.5"}};

/* It allocates for every candidate, so it has few, and one format. */
static const Case AUTOMATIC = {
    "/v1/forecast",
    "{\"series\":" SPIKED
    ",\"horizon\":2,\"p\":0,\"q\":0,\"noise\":false,\"trend\":\"constant\",\"transform\":\"none\","
    "\"season\":{\"period\":4,\"p\":0,\"q\":0,\"d\":0}}",
    "auto", "true"};

/* Leaves all that a client would receive in trial.streamed. */
static ApiReply send(const Case *sent, const char *accept, Fault fault, long countdown) {
    const ApiHost host = {NULL, poll, for_each, 1, reserve, stream, 60, 1 << 20, NULL};
    ApiArgument argument = {sent->key, sent->value, strlen(sent->key), strlen(sent->value)};
    ApiRequest request = {sent->path, NULL, accept, &argument, 1, strdup(sent->body), 0};
    request.body_size = strlen(sent->body);
    trial.streamed_size = 0;
    trial.fault = fault;
    trial.countdown = countdown;
    ApiReply reply = api_handle(&request, &host);
    trial.fault = NOTHING;
    receive(reply.body, reply.body_size);
    free(reply.allocation);
    free(request.body);
    return reply;
}

/* A stream keeps its whole lines, and ends in the problem. */
static void assert_cut_short(const char *whole) {
    const char *last = strstr(trial.streamed, "\n{\"error\":{");
    assert_non_null(last);
    assert_memory_equal(trial.streamed, whole, (size_t)(last - trial.streamed));
}

static void interrupt(const Case *sent, const char *accept, Fault fault, const char *code) {
    static char whole[sizeof trial.streamed];
    int status = send(sent, accept, NOTHING, 0).status;
    assert_int_equal(status, strcmp(sent->key, "trend") == 0 ? 422 : 200);
    memcpy(whole, trial.streamed, sizeof whole);
    for (long at = 0;; at += 1 + (fault == POLL ? at / 4 : 0)) {
        ApiReply reply = send(sent, accept, fault, at);
        if (trial.countdown >= 0) {
            assert_true(at > 0 || status == 422);
            return;
        }
        if (strcmp(trial.streamed, whole) == 0) {
            continue;
        }
        assert_non_null(reply.code);
        assert_string_equal(reply.code, code);
        if (reply.status == 200) {
            assert_cut_short(whole);
        } else {
            assert_int_equal(reply.status, fault == POLL ? 504 : 503);
        }
    }
}

static void interrupt_all(Fault fault, const char *code) {
    static const char *const ACCEPTS[] = {"application/x-ndjson", "text/plain", "text/csv"};
    for (size_t i = 0; i < sizeof CASES / sizeof CASES[0]; i++) {
        for (size_t j = 0; j < sizeof ACCEPTS / sizeof ACCEPTS[0]; j++) {
            interrupt(&CASES[i], ACCEPTS[j], fault, code);
        }
    }
    interrupt(&CASES[2], "application/json", fault, code);
    interrupt(&AUTOMATIC, "text/plain", fault, code);
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    interrupt_all(ALLOCATION, "out_of_memory");
}

static void any_reservation_may_be_refused(void **state) {
    (void)state;
    interrupt_all(RESERVATION, "overloaded");
}

static void the_deadline_may_pass_at_any_time(void **state) {
    (void)state;
    interrupt_all(POLL, "deadline_exceeded");
}

static void any_part_of_a_stream_may_fail(void **state) {
    (void)state;
    interrupt(&CASES[2], "application/x-ndjson", STREAM, "out_of_memory");
}

static void a_problem_needs_no_memory(void **state) {
    (void)state;
    trial.fault = ALLOCATION;
    trial.countdown = 0;
    ApiReply reply = api_problem(404, "not_found", "No.");
    trial.fault = NOTHING;
    assert_int_equal(reply.status, 503);
    assert_non_null(strstr(reply.body, "\"code\":\"out_of_memory\""));
    assert_null(reply.allocation);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_allocation_may_fail),
                                       cmocka_unit_test(any_reservation_may_be_refused),
                                       cmocka_unit_test(the_deadline_may_pass_at_any_time),
                                       cmocka_unit_test(any_part_of_a_stream_may_fail),
                                       cmocka_unit_test(a_problem_needs_no_memory)};
    api_initialize();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
