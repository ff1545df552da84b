#include "core/call/call.h"

#include <stdarg.h>
#include <stdio.h>

#include "core/math/special.h"

void arf_initialize(void) {
    special_initialize();
}

bool arf_should_stop(const ArfControl *control) {
    return control && control->should_stop && control->should_stop(control->host);
}

void arf_for_each(const ArfControl *control, size_t count, ArfTask task, void *argument) {
    if (control && control->for_each && count > 1) {
        control->for_each(control->host, count, task, argument);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        task(argument, i);
    }
}

ArfStatus arf_invalid(ArfError *error, const char *code, const char *field, const char *format,
                      ...) {
    error->code = code;
    error->field = field;
    error->member = 0;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return ARF_INVALID;
}
