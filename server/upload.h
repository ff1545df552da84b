/* A request's body as it arrives, paid for from the memory budget. */
#ifndef SERVER_UPLOAD_H
#define SERVER_UPLOAD_H

#include "server/budget.h"

typedef struct {
    char *bytes; /* Followed by a NUL. */
    size_t size, capacity;
    size_t expected; /* Content-Length, or 0. */
    size_t limit;
    ApiShortage shortage; /* After UPLOAD_PAST_BUDGET or UPLOAD_BUSY. */
} Upload;

typedef enum {
    UPLOAD_OK,
    UPLOAD_TOO_LARGE,   /* Past the limit on a body. */
    UPLOAD_PAST_BUDGET, /* More than the whole budget could hold. */
    UPLOAD_BUSY,
    UPLOAD_NO_MEMORY
} UploadStatus;

/* Whether the expected size could be taken now. Nothing is reserved on a client's mere word. */
UploadStatus upload_check(Upload *upload, const Account *account);

/* With a size of 0, it still makes sure that `bytes` is not NULL. */
UploadStatus upload_append(Upload *upload, Account *account, const char *bytes, size_t size);

/* Frees the bytes. The account is the caller's to release. */
void upload_clear(Upload *upload);

#endif
