/* The problem documents that the server itself sends. */
#ifndef SERVER_REFUSALS_H
#define SERVER_REFUSALS_H

#include "server/head.h"
#include "server/upload.h"

ApiReply refuse_unauthorized(void);
ApiReply refuse_not_found(const char *path);
ApiReply refuse_method(const char *path, const char *methods);
ApiReply refuse_encoding(void);
ApiReply refuse_queue_full(void);
ApiReply refuse_draining(void);
ApiReply refuse_no_memory(void);

/* For any fault but HEAD_SOUND. */
ApiReply refuse_head(HeadFault fault);

/* For any status but UPLOAD_OK. */
ApiReply refuse_upload(UploadStatus status, const Upload *upload);

#endif
