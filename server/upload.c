#include "server/upload.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

static const UploadStatus status_of[] = {
    [API_RESERVED] = UPLOAD_OK, [API_BUSY] = UPLOAD_BUSY, [API_TOO_LARGE] = UPLOAD_PAST_BUDGET};

UploadStatus upload_check(Upload *upload, const Account *account) {
    if (upload->expected > upload->limit) {
        return UPLOAD_TOO_LARGE;
    }
    upload->shortage = account_shortage(account, upload->expected);
    return status_of[account_check(account, upload->expected)];
}

static UploadStatus grow(Upload *upload, Account *account, size_t needed) {
    size_t most = upload->expected >= needed ? upload->expected : upload->limit;
    size_t capacity = MIN(2 * needed, most);
    UploadStatus status = status_of[account_reserve(account, capacity - upload->capacity)];
    if (status != UPLOAD_OK) {
        upload->shortage = account_shortage(account, capacity - upload->capacity);
        return status;
    }
    char *bytes = realloc(upload->bytes, capacity + 1);
    if (!bytes) {
        return UPLOAD_NO_MEMORY;
    }
    upload->bytes = bytes;
    upload->capacity = capacity;
    return UPLOAD_OK;
}

UploadStatus upload_append(Upload *upload, Account *account, const char *bytes, size_t size) {
    size_t needed = upload->size + size;
    if (needed > upload->limit) {
        return UPLOAD_TOO_LARGE;
    }
    if (!upload->bytes || needed > upload->capacity) {
        UploadStatus status = grow(upload, account, needed);
        if (status != UPLOAD_OK) {
            return status;
        }
    }
    memcpy(upload->bytes + upload->size, bytes, size);
    upload->bytes[upload->size = needed] = '\0';
    return UPLOAD_OK;
}

void upload_clear(Upload *upload) {
    free(upload->bytes);
    upload->bytes = NULL;
    upload->size = upload->capacity = 0;
}
