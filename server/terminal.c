#include "server/terminal.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static int progress_width; /* 0 while none is shown. */

static void exit_as_if_killed(int number) {
    _exit(128 + number);
}

bool terminal_open(void) {
    if (getpid() ==
        1) { /* A container's first process is deaf to signals that it does not catch. */
        signal(SIGINT, exit_as_if_killed);
        signal(SIGTERM, exit_as_if_killed);
    }
    if (fcntl(STDOUT_FILENO, F_GETFD) < 0) {
        terminal_complain("standard output is closed");
        return false;
    }
    return true;
}

/* A job in the background must not write over the shell's prompt. */
static bool has_audience(void) {
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return isatty(STDERR_FILENO) && (foreground <= 0 || foreground == getpgrp());
}

void terminal_show_progress(size_t done, size_t series) {
    if (has_audience()) {
        progress_width = fprintf(stderr, "\rFitted %zu of %zu series", done, series);
    }
}

void terminal_clear_progress(void) {
    if (progress_width > 0) {
        fprintf(stderr, "\r%*s\r", progress_width, "");
    }
    progress_width = 0;
}

void terminal_complain(const char *format, ...) {
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *c = line; *c; c++) {
        if (iscntrl((unsigned char)*c)) {
            *c = '?';
        }
    }
    terminal_clear_progress();
    fprintf(stderr, "arfimad: %s\n", line);
}

/* As any program in a pipeline does, even if whoever started it ignores the signal. */
static _Noreturn void end_with_broken_pipe(void) {
    terminal_clear_progress();
    signal(SIGPIPE, SIG_DFL);
    raise(SIGPIPE);
    _exit(128 + SIGPIPE); /* The signal is blocked, or this is a container's first process. */
}

bool terminal_write(const char *bytes, size_t size) {
    terminal_clear_progress();
    while (size > 0) {
        ssize_t written = write(STDOUT_FILENO, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = STDOUT_FILENO, .events = POLLOUT}, 1, -1);
        } else if (errno == EPIPE) {
            end_with_broken_pipe();
        } else {
            terminal_complain("cannot write the output: %s", strerror(errno));
            return false;
        }
    }
    return true;
}

void terminal_wait(int event, int milliseconds) {
    struct pollfd watched[] = {{.fd = event, .events = POLLIN}, {.fd = STDOUT_FILENO}};
    poll(watched, 2, milliseconds);
    if (watched[1].revents & (POLLERR | POLLHUP)) {
        end_with_broken_pipe();
    }
}
