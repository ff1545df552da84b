/* What the server sees of the API: a request's bytes go in, and a reply's bytes come out. */
#ifndef API_API_H
#define API_API_H

#include <stdbool.h>
#include <stddef.h>

/* One pair of the query string, percent-decoded. A bare key has a NULL value. */
typedef struct {
    const char *key, *value;
    size_t key_size, value_size; /* A size past the first NUL shows an embedded %00. */
} ApiArgument;

typedef struct {
    const char *path;
    const char *content_type, *accept; /* NULL where the header is absent. */
    const ApiArgument *query;
    size_t query_count;
    char *body; /* Followed by a NUL that body_size does not count. The API may overwrite it. */
    size_t body_size;
} ApiRequest;

typedef enum {
    API_GO_ON,
    API_PAST_DEADLINE, /* Answered with 504. */
    API_CLIENT_GONE    /* Any answer will do. */
} ApiStop;

typedef enum {
    API_RESERVED,
    API_BUSY,     /* Other jobs hold the memory: 503. */
    API_TOO_LARGE /* More than the server may ever hold: 422. */
} ApiReservation;

/* In bytes. */
typedef struct {
    size_t needed; /* The least limit under which an idle server would have had room. */
    size_t limit;
} ApiShortage;

/* What the server lends to a running request. All are safe to call from any task's thread. */
typedef struct {
    void *context;
    /* Cheap, and polled every few microseconds. Once it says to stop, it keeps saying so. */
    ApiStop (*poll)(void *context);
    /* Runs task(argument, i) once for every i < count, spread over the workers, and returns when
     * all have ended. A task may call it again. */
    void (*for_each)(void *context, size_t count, void (*task)(void *, size_t), void *argument);
    size_t workers; /* The most tasks that for_each runs at once. */
    /* Adds to the memory that this request holds, until it ends. */
    ApiReservation (*reserve)(void *context, size_t bytes);
    /* Sends part of a 200 reply at once; the bytes are copied. False if they cannot be sent. One
     * call must end before the next begins. */
    bool (*stream)(void *context, const char *content_type, const char *bytes, size_t size);
    double timeout;  /* In seconds, for messages. */
    size_t max_body; /* The most bytes that a packed body may unpack to. */
    /* The figures behind a reservation of `bytes` that was refused, for messages. May be NULL. */
    ApiShortage (*shortage)(void *context, size_t bytes);
} ApiHost;

/* After a call of `stream`, the body is the stream's last part, and may be empty. */
typedef struct {
    int status;
    const char *content_type; /* A string literal. */
    const char *code;         /* A problem's code, as a literal, for logs; otherwise NULL. */
    const char *body;
    size_t body_size;
    void *allocation;   /* What to free() once the body is sent; NULL for a static body. */
    int problem_status; /* A problem's own status, even where it ends a stream; otherwise 0. */
} ApiReply;

/* Call once, before any thread starts. */
void api_initialize(void);

/* The paths that api_handle serves, all by POST, ending with NULL. */
const char *const *api_paths(void);

/* Whether the route at one of those paths reads series from its body. */
bool api_needs_data(const char *path);

/* Always gives a reply, even when no memory is left. */
ApiReply api_handle(const ApiRequest *request, const ApiHost *host);

/* Whether a client with this Accept-Encoding, which may be NULL, would rather have gzip. */
bool api_prefers_gzip(const char *accept_encoding);

/* The refusal of a body for which the memory budget has no room. Never fails. */
ApiReply api_refuse_body(ApiReservation verdict, ApiShortage shortage);

/* A problem document for the server's other refusals. `code` must be a literal. Never fails. */
ApiReply api_problem(int status, const char *code, const char *detail);

#endif
