/* Preloaded into the server to count the blocks that are allocated and not yet freed.
 *
 * COUNTING_MALLOC names a file of three 64-bit integers, which the test maps too: the live blocks,
 * their bytes, and a number of calls of free() to ignore. With the last a test plants a leak.
 * Blocks from before the file is mapped are not counted, so only changes have a meaning. */
#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

void *real_malloc(size_t size) __asm__("__libc_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *real_realloc(void *block, size_t size) __asm__("__libc_realloc");
void *real_memalign(size_t alignment, size_t size) __asm__("__libc_memalign");
void real_free(void *block) __asm__("__libc_free");

typedef struct {
    _Atomic int64_t blocks, bytes, frees_to_ignore;
} Counts;

static Counts before_mapping;
static Counts *counts = &before_mapping;

__attribute__((constructor)) static void map_counts(void) {
    const char *path = getenv("COUNTING_MALLOC");
    int file = path ? open(path, O_RDWR) : -1;
    counts = mmap(NULL, sizeof *counts, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (counts == MAP_FAILED) {
        abort();
    }
    close(file);
}

static void *count_in(void *block) {
    if (block) {
        counts->blocks++;
        counts->bytes += (int64_t)malloc_usable_size(block);
    }
    return block;
}

static void count_out(void *block) {
    if (block) {
        counts->blocks--;
        counts->bytes -= (int64_t)malloc_usable_size(block);
    }
}

void *malloc(size_t size) {
    return count_in(real_malloc(size));
}

void *calloc(size_t count, size_t size) {
    return count_in(real_calloc(count, size));
}

void *realloc(void *block, size_t size) {
    count_out(block);
    void *moved = real_realloc(block, size);
    if (!moved && size > 0) {
        count_in(block); /* A failure leaves the block as it was. */
    }
    return count_in(moved);
}

void *memalign(size_t alignment, size_t size) {
    return count_in(real_memalign(alignment, size));
}

void *aligned_alloc(size_t alignment, size_t size) {
    return memalign(alignment, size);
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    *block = memalign(alignment, size);
    return *block ? 0 : ENOMEM;
}

void free(void *block) {
    if (!block || (counts->frees_to_ignore > 0 && counts->frees_to_ignore-- > 0)) {
        return;
    }
    count_out(block);
    real_free(block);
}
