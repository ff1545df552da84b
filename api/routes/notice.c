#include "api/routes/notice.h"

#include <string.h>

static bool append(Operation *operation, const InputWarning **warnings, size_t *count,
                   InputWarning warning) {
    for (size_t i = 0; i < *count; i++) {
        if (strcmp((*warnings)[i].code, warning.code) == 0) {
            return true;
        }
    }
    InputWarning *longer =
        arena_take(&operation->options.arena, *count + 1, sizeof *longer, &operation->problem);
    if (!longer) {
        return false;
    }
    for (size_t i = 0; i < *count; i++) {
        longer[i] = (*warnings)[i];
    }
    longer[(*count)++] = warning;
    *warnings = longer;
    return true;
}

static const char *keep_text(Operation *operation, const Buffer *text) {
    if (text->failed) {
        problem_no_memory(&operation->problem);
        return NULL;
    }
    char *kept = arena_take(&operation->options.arena, text->size + 1, 1, &operation->problem);
    return kept ? memcpy(kept, text->bytes, text->size) : NULL;
}

bool notice_warn(const Subject *subject, const char *code, Buffer *message) {
    Operation *operation = subject->operation;
    const InputWarning warning = {code, keep_text(operation, message)};
    buffer_free(message);
    return warning.message &&
           append(operation, &subject->series->warnings, &subject->series->warning_count,
                  warning) &&
           append(operation, &subject->data->warnings, &subject->data->warning_count, warning);
}

void notice_name_series(Buffer *message, const Subject *subject) {
    buffer_text(message, "the series");
    if (operation_has_many(subject->operation)) {
        buffer_printf(message, " \"%.80s\"", subject->series->name);
    }
}

bool notice_set_aside(const Subject *subject) {
    Operation *operation = subject->operation;
    InputSeries *series = subject->series;
    if (!operation_has_many(operation)) {
        return false;
    }
    Problem *own = arena_take(&operation->options.arena, 1, sizeof *own, &operation->problem);
    if (own) {
        *own = operation->problem;
        *series = (InputSeries){series->name, series->pointer, series->labels, .problem = own};
    }
    return own != NULL;
}
