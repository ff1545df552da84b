/* What a command writes: the reply on standard output, and errors and progress on standard error.
 */
#ifndef SERVER_TERMINAL_H
#define SERVER_TERMINAL_H

#include <stdbool.h>
#include <stddef.h>

/* Call first. False, after printing why, if there is no standard output. */
bool terminal_open(void);

/* False, after printing why, if the bytes cannot be written. If standard output has lost its
 * reader, this ends the process with SIGPIPE, and so does terminal_wait. */
bool terminal_write(const char *bytes, size_t size);

/* Waits until `event` is readable, or for that long. */
void terminal_wait(int event, int milliseconds);

/* One line, which starts with the program's name. A control character becomes "?". */
void terminal_complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Only where standard error is a terminal. The line goes when anything else is written. */
void terminal_show_progress(size_t done, size_t series);
void terminal_clear_progress(void);

#endif
