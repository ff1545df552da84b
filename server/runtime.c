/* OpenBLAS has two habits that a server cannot live with.
 *
 * As it loads, before main, it starts a thread for each CPU that it sees. Only a variable set by
 * whoever starts the process would stop that, so we show it one CPU instead, from .preinit_array,
 * which runs ahead of every library's constructor.
 *
 * When a call finds no free buffer in its table it maps a new one, and if that fails it tries again
 * for ever. So we fill the table at start-up. The buffers cost address space, and little memory. */
#include "server/runtime.h"

#include <cblas.h>
#include <malloc.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/resource.h>

/* Exported by OpenBLAS, though not in its headers. */
void *blas_memory_alloc(int position);
void blas_memory_free(void *buffer);

enum {
    BLAS_BUFFER_SIZE = 129 << 20,
    BLAS_BUFFERS_PER_WORKER = 2,  /* A LAPACK routine holds one while it calls BLAS. */
    MAX_MMAP_THRESHOLD = 32 << 20 /* The most that glibc takes. */
};

static cpu_set_t allowed_cpus;

static void hide_cpus(void) {
    int current = sched_getcpu();
    if (current < 0 || sched_getaffinity(0, sizeof allowed_cpus, &allowed_cpus) != 0) {
        return;
    }
    cpu_set_t one = {0};
    CPU_SET(current, &one);
    sched_setaffinity(0, sizeof one, &one);
}

__attribute__((section(".preinit_array"), used)) static void (*const preinit)(void) = hide_cpus;

void runtime_restore_cpus(void) {
    if (CPU_COUNT(&allowed_cpus)) {
        sched_setaffinity(0, sizeof allowed_cpus, &allowed_cpus);
    }
}

/* Holds `count` buffers at once, so that the table ends up with that many free ones. */
static bool map_blas_buffers(size_t count) {
    if (count == 0) {
        return true;
    }
    void *trial =
        mmap(NULL, BLAS_BUFFER_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (trial == MAP_FAILED) {
        return false;
    }
    munmap(trial, BLAS_BUFFER_SIZE);
    void *buffer = blas_memory_alloc(0);
    bool mapped = map_blas_buffers(count - 1);
    blas_memory_free(buffer);
    return mapped;
}

/* Faulting fresh pages in costs as much as a fit, so malloc should reuse large blocks. But each
 * arena keeps its own, so there are few arenas, and what each keeps is in step with the budget. */
static void tune_malloc(size_t arenas, size_t max_memory) {
    size_t kept = MIN(max_memory / 4 / arenas, 2 * (size_t)MAX_MMAP_THRESHOLD);
    mallopt(M_ARENA_MAX, (int)arenas);
    mallopt(M_TRIM_THRESHOLD, (int)kept);
    mallopt(M_MMAP_THRESHOLD, (int)kept / 2);
}

bool runtime_prepare(size_t workers, size_t max_memory) {
    tune_malloc(workers + 1, max_memory);
    openblas_set_num_threads(1);
    if (map_blas_buffers(BLAS_BUFFERS_PER_WORKER * workers)) {
        return true;
    }
    fprintf(stderr,
            "arfimad: each worker needs %d MiB of address space; lower --workers, or raise "
            "ulimit -v\n",
            BLAS_BUFFERS_PER_WORKER * (BLAS_BUFFER_SIZE >> 20));
    return false;
}

size_t runtime_raise_file_limit(void) {
    struct rlimit limit = {0};
    getrlimit(RLIMIT_NOFILE, &limit);
    struct rlimit raised = {limit.rlim_max, limit.rlim_max};
    return setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}
