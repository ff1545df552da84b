/* What the black-box tests of input cannot reach: a failure at every step, and the whole calendar.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <cmocka.h>

#include "api/input/input.h"
#include "api/input/time/calendar.h"

typedef struct {
    const char *content_type, *body;
    InputShape shape;
} Sample;

static const Sample SAMPLES[] = {
    {NULL, "Titel\nDatum;H\xF6he\nTag;m\n05.01.21;1,5\n04.01.21;2\n02.01.21;3\n01.01.21;4\n",
     INPUT_ONE_SERIES},
    {NULL, "#          a b   c\n2020  11   1.5   2\n2020  12   2.5   x\n2021   1   0.5   9\n",
     INPUT_MANY_SERIES},
    {NULL, "t,a,a\n1,5,6\n2,3,8\n3,9,1\n", INPUT_MANY_SERIES},
    {NULL, "1.5 2.5 0.5\n", INPUT_ONE_SERIES},
    {NULL,
     "{\"p\": 1, \"fixed\": {\"d\": 0}, \"series\": [[3, 1], [2, null], [1, \"5\"]],"
     " \"regressors\": {\"x\": [1, null, 2]}, \"future_regressors\": {\"x\": [1]}}",
     INPUT_ONE_SERIES},
    {NULL, "{\"series\": {\"a\": [1, 2], \"b\": [true], \"c\": [{\"t\": 1, \"y\": 2}]}}",
     INPUT_MANY_SERIES},
    {NULL, "{\"a\": {\"0\": 1, \"1\": 5}, \"b\": {\"0\": 2, \"1\": 0}}", INPUT_MANY_SERIES},
    {NULL,
     "{\"status\": \"success\", \"data\": {\"result\": [{\"metric\": {\"job\": \"a\"},"
     " \"values\": [[1600000000, \"1\"], [1600000015, \"3\"]]}]}}",
     INPUT_ONE_SERIES},
    {NULL, "id,x,year,y\na,c,1,5\na,c,3,6\na,c,2,7\nb,c,1,x\nb,c,2,3\nb,c,3,1\nb,c,5,2\nb,c,6,4\n",
     INPUT_MANY_SERIES},
    {NULL, "a,b\\T\t1990\t1991\t1992\t1993\nc,d\t1\t2 p\t3\t4\nc,e\t5\t6\t:\t8\n",
     INPUT_MANY_SERIES},
    {NULL, "t,y\n2021-11-07 00:00,1\n2021-11-07 01:00,2\n2021-11-07 01:00,4\n2021-11-07 02:00,3\n",
     INPUT_ONE_SERIES},
    {NULL, "{\"t\": 1, \"m\": {\"y\": \"\\u0035\"}}\n{\"t\": 2, \"m\": {\"y\": 3}}\n",
     INPUT_ONE_SERIES},
    {NULL,
     "{\"ok\": 1, \"all\": [{\"id\": \"a\", \"at\": [[1, 5], [2, 3], [3, 4]]},"
     " {\"id\": \"b\", \"index\": [1, 2, 3], \"y\": [7, 1, 2]}]}",
     INPUT_MANY_SERIES},
    {NULL,
     "Title,a\nCDID,A1\nUnit,%\nNotes,\n2019,1\n2020,2\n2019 Q3,<1\n2019 Q4,.\n2020 Q1,-\n2020 "
     "Q2,4\n",
     INPUT_MANY_SERIES},
    {NULL, "t,y,event\n09:00,1,\n09:04,,on\n10:00,5,\n11:00,2,\n12:00,3,\n", INPUT_ONE_SERIES},
    {NULL, "year,week,y\n2014,52,1\n2014,53,5\n2015,1,2\n2015,2,3\n", INPUT_ONE_SERIES},
    {NULL, "a,1,2,1,3,1,2,4,1,2,1\nb,9,8,9,7,9,9,8,7,9,\n", INPUT_MANY_SERIES},
    {"multipart/form-data; boundary=b",
     "--b\r\nContent-Disposition: form-data; name=p\r\n\r\n1\r\n"
     "--b\r\nContent-Disposition: form-data; name=file\r\n\r\n1.5\n2.5\r\n--b--\r\n",
     INPUT_ONE_SERIES}};

/* Only the step at which this reaches 0 fails, so that a failure cannot hide behind a later one. */
static long countdown;

static ApiReservation reserve(void *context, size_t bytes) {
    (void)context;
    (void)bytes;
    return --countdown == 0 ? API_BUSY : API_RESERVED;
}

static void *allocate_for_cjson(size_t size) {
    return --countdown == 0 ? NULL : malloc(size);
}

static ApiStop poll(void *context) {
    return context ? API_PAST_DEADLINE : API_GO_ON;
}

/* The status that reading ends with. */
static int read_sample(Sample sample, bool past_deadline) {
    ApiHost host = {.context = past_deadline ? &countdown : NULL, .poll = poll, .reserve = reserve};
    ApiRequest request = {.content_type = sample.content_type,
                          .body = strdup(sample.body),
                          .body_size = strlen(sample.body)};
    Input *input = NULL;
    Problem problem = {0};
    InputOptions options = {0};
    bool read = input_open(&request, &host, sample.shape, &input, &problem) &&
                input_read(input, &options, &problem);
    input_close(input);
    free(request.body);
    return read ? 200 : problem.status;
}

static void fail_at_every_step(Sample sample, int usual_status) {
    countdown = 0;
    assert_int_equal(read_sample(sample, false), usual_status);
    for (long step = -countdown; step > 0; step--) {
        countdown = step;
        assert_int_equal(read_sample(sample, false), 503);
    }
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    cJSON_InitHooks(&(cJSON_Hooks){allocate_for_cjson, free});
    for (size_t i = 0; i < sizeof SAMPLES / sizeof *SAMPLES; i++) {
        fail_at_every_step(SAMPLES[i], 200);
    }
    cJSON_InitHooks(NULL);
}

static void a_list_of_choices_may_run_out_of_memory(void **state) {
    (void)state;
    static const char *const bodies[] = {
        "id,year,y\na,1,5\na,2,6\na,3,8\nb,1,2\nb,2,7\nb,3,1\n", "a,a\n5,6\n3,8\n9,1\n",
        "{\"ok\": 1, \"a\": {\"y\": [5, 1, 2], \"n\": 1}, \"b\": {\"y\": [7, 1, 2], \"n\": 1}}"};
    for (size_t i = 0; i < sizeof bodies / sizeof *bodies; i++) {
        fail_at_every_step((Sample){NULL, bodies[i], INPUT_ONE_SERIES}, 422);
    }
}

static void a_long_body_heeds_the_deadline(void **state) {
    (void)state;
    static const char *const forms[][3] = {{"[", "1.5,", "2]"}, {"y\n", "1.5\n", ""}};
    for (size_t i = 0; i < 2; i++) {
        static char body[50000];
        char *end = stpcpy(body, forms[i][0]);
        for (int row = 0; row < 10000; row++) {
            end = stpcpy(end, forms[i][1]);
        }
        stpcpy(end, forms[i][2]);
        countdown = 0;
        assert_int_equal(read_sample((Sample){NULL, body, INPUT_ONE_SERIES}, false), 200);
        assert_int_equal(read_sample((Sample){NULL, body, INPUT_ONE_SERIES}, true), 504);
    }
}

static void the_calendar_agrees_with_the_c_library(void **state) {
    (void)state;
    for (time_t day = -2000000; day < 2900000; day += labs(day) < 50000 ? 1 : 97) {
        time_t seconds = day * 86400 + 86399;
        struct tm expected;
        assert_non_null(gmtime_r(&seconds, &expected));
        double instant = (double)seconds * SECOND;
        Date date = calendar_date(instant);
        assert_int_equal(date.year, expected.tm_year + 1900);
        assert_int_equal(date.month, expected.tm_mon + 1);
        assert_int_equal(date.day, expected.tm_mday);
        assert_int_equal(calendar_weekday(instant), (expected.tm_wday + 6) % 7);
        assert_true(calendar_is_valid(date));
        assert_true(calendar_instant(date) + calendar_clock(instant) == instant);
        date.day++;
        assert_int_equal(calendar_is_valid(date), calendar_date(instant + DAY).day != 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_allocation_may_fail),
                                       cmocka_unit_test(a_list_of_choices_may_run_out_of_memory),
                                       cmocka_unit_test(a_long_body_heeds_the_deadline),
                                       cmocka_unit_test(the_calendar_agrees_with_the_c_library)};
    api_initialize();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
