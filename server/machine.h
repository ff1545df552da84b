/* What this process may use of the machine, given its affinity and its cgroups (v1 or v2). */
#ifndef SERVER_MACHINE_H
#define SERVER_MACHINE_H

#include <stddef.h>

/* `root` is put before /proc and /sys: "" for the real ones. */

/* The CPUs to keep busy: a fractional quota is rounded up. */
size_t machine_cpus(const char *root);

/* In bytes. */
size_t machine_memory(const char *root);

#endif
