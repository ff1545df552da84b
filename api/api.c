/* A request's way through the API: open the body, read the options, read the data as they direct,
 * and run the route, which calls the core and writes the reply. */
#include "api/api.h"

#include "api/options/misplaced.h"
#include "api/output/json.h"
#include "api/output/number.h"
#include "api/report/failure.h"
#include "api/routes/annotate.h"

#include <string.h>

static const char PROBLEM_TYPE[] = "application/problem+json";

static const struct {
    InputShape shape;
    bool (*run)(Operation *operation);
} ROUTES[ROUTE_COUNT] = {[ROUTE_FIT] = {INPUT_ONE_SERIES, run_fit},
                         [ROUTE_BATCH] = {INPUT_MANY_SERIES, run_batch},
                         [ROUTE_POOL] = {INPUT_MANY_SERIES, run_pool},
                         [ROUTE_ROLLING] = {INPUT_ONE_SERIES, run_rolling},
                         [ROUTE_SELECT] = {INPUT_ONE_SERIES, run_select},
                         [ROUTE_FORECAST] = {INPUT_ONE_SERIES, run_forecast},
                         [ROUTE_SIMULATE] = {INPUT_NO_SERIES, run_simulate}};

void api_initialize(void) {
    arf_initialize();
    number_initialize();
    options_initialize();
}

const char *const *api_paths(void) {
    return ROUTE_PATHS;
}

/* ROUTE_COUNT if there is none. */
static Route find_route(const char *path) {
    int route = 0;
    while (route < ROUTE_COUNT && strcmp(path, ROUTE_PATHS[route]) != 0) {
        route++;
    }
    return (Route)route;
}

bool api_needs_data(const char *path) {
    const Route route = find_route(path);
    return route != ROUTE_COUNT && ROUTES[route].shape != INPUT_NO_SERIES;
}

bool api_prefers_gzip(const char *accept_encoding) {
    return format_prefers_gzip(accept_encoding);
}

/* A 200 that takes the buffer over. */
static ApiReply reply_from(Buffer *body, const char *content_type) {
    return (ApiReply){.status = 200,
                      .content_type = content_type,
                      .body = body->bytes ? body->bytes : "",
                      .body_size = body->size,
                      .allocation = body->bytes};
}

#define NO_MEMORY_DOCUMENT                                                                         \
    "{\"status\":503,\"title\":\"Service Unavailable\",\"code\":\"out_of_memory\","                \
    "\"detail\":\"The server ran out of memory. Try again, or send less data.\"}"

/* Once a stream has begun, its status is spent, and the problem becomes its last line. */
static ApiReply problem_reply(const Problem *problem, bool streamed) {
    const char *content_type = streamed ? format_content_type(FORMAT_NDJSON) : PROBLEM_TYPE;
    Buffer body = {0};
    if (streamed) {
        emit_object(&body, NULL);
    }
    failure_json(&body, streamed ? "error" : NULL, problem);
    buffer_text(&body, streamed ? "}\n" : "\n");
    ApiReply reply = reply_from(&body, content_type);
    reply.code = problem->code;
    reply.problem_status = problem->status;
    if (body.failed) {
        buffer_free(&body);
        const char *text =
            streamed ? "{\"error\":" NO_MEMORY_DOCUMENT "}\n" : NO_MEMORY_DOCUMENT "\n";
        reply = (ApiReply){.content_type = content_type,
                           .code = "out_of_memory",
                           .body = text,
                           .body_size = strlen(text),
                           .problem_status = 503};
    }
    reply.status = streamed ? 200 : reply.problem_status;
    return reply;
}

ApiReply api_refuse_body(ApiReservation verdict, ApiShortage shortage) {
    Problem problem;
    problem_shortage(&problem, verdict, shortage);
    if (verdict == API_TOO_LARGE) {
        problem.status = 413;
        problem.code = "body_too_large";
    }
    return problem_reply(&problem, false);
}

ApiReply api_problem(int status, const char *code, const char *detail) {
    Problem problem;
    problem_set(&problem, status, code, "%s", detail);
    return problem_reply(&problem, false);
}

/* In a JSON body, future_regressors is data, so the options have not checked that it applies. */
static bool refuse_future(Operation *operation) {
    const char *name = "future_regressors";
    const Option *option = option_find(name, strlen(name));
    if (option->routes & 1U << operation->options.route) {
        problem_set(&operation->problem, 422, "inapplicable_option",
                    "\"%s\" does not apply without a horizon. Add one, or leave it out.", name);
    } else {
        refuse_option_on_route(&operation->problem, operation->options.route, option);
    }
    return problem_in_option(&operation->problem, name);
}

static bool read_data(Operation *operation, Input *input) {
    ArfError error = {0};
    if (!operation_check(operation, arf_check_settings(&operation->options.settings, &error),
                         &error, NULL)) {
        return false;
    }
    operation->options.input.horizon = operation->options.horizon;
    operation->data = input_read(input, &operation->options.input, &operation->problem);
    if (!operation->data) {
        return false;
    }
    if (operation->data->has_future && operation->options.horizon == 0) {
        return refuse_future(operation);
    }
    return annotate_series(operation);
}

static bool run(Operation *operation, Route route, const ApiRequest *request, Input **input) {
    InputShape shape = ROUTES[route].shape;
    return problem_poll(&operation->problem, operation->host) &&
           input_open(request, operation->host, shape, input, &operation->problem) &&
           options_read(route, request, *input, operation->host, &operation->options,
                        &operation->problem) &&
           (shape == INPUT_NO_SERIES || read_data(operation, *input)) &&
           ROUTES[route].run(operation) &&
           (!operation->out.failed || problem_no_memory(&operation->problem));
}

ApiReply api_handle(const ApiRequest *request, const ApiHost *host) {
    const Route route = find_route(request->path);
    if (route == ROUTE_COUNT) {
        return api_problem(404, "not_found", "There is no such route. /openapi.yaml lists them.");
    }

    Operation operation = {.host = host};
    operation.control = operation_control(&operation);
    Input *input = NULL;
    ApiReply reply;
    if (run(&operation, route, request, &input)) {
        reply = reply_from(&operation.out, format_content_type(operation.options.format));
    } else {
        buffer_free(&operation.out);
        reply = problem_reply(&operation.problem, operation.streamed);
    }
    options_free(&operation.options);
    if (input) {
        input_close(input);
    }
    return reply;
}
