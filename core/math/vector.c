#include "core/math/vector.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "core/math/elementary.h"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

/* Sums run in a fixed number of lanes, so their order never depends on the compiler. */
enum { LANES = 32, ALIGNMENT = 64 };

size_t vector_width(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") ? 8 : 4;
    }
#endif
    return 2;
}

double *vector_new(size_t count) {
    return aligned_alloc(ALIGNMENT, (count * sizeof(double) / ALIGNMENT + 1) * ALIGNMENT);
}

VECTORIZED void vector_fill(double *x, size_t count, double value) {
    for (size_t i = 0; i < count; i++) {
        x[i] = value;
    }
}

void vector_copy(const double *from, size_t count, double *to) {
    if (count > 0) {
        memmove(to, from, count * sizeof *to);
    }
}

static inline double add_lanes(const double *lanes) {
    double eight[8];
    for (int i = 0; i < 8; i++) {
        eight[i] = (lanes[i] + lanes[i + 8]) + (lanes[i + 16] + lanes[i + 24]);
    }
    return ((eight[0] + eight[4]) + (eight[1] + eight[5])) +
           ((eight[2] + eight[6]) + (eight[3] + eight[7]));
}

VECTORIZED double vector_dot(const double *x, const double *y, size_t count) {
    double total = 0;
    size_t i = 0;
    if (count >= LANES) {
        double lanes[LANES] = {0};
        for (; i + LANES <= count; i += LANES) {
            for (size_t j = 0; j < LANES; j++) {
                lanes[j] += x[i + j] * y[i + j];
            }
        }
        total = add_lanes(lanes);
    }
    for (; i < count; i++) {
        total += x[i] * y[i];
    }
    return total;
}

VECTORIZED double vector_sum(const double *x, size_t count) {
    double lanes[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        for (size_t j = 0; j < LANES; j++) {
            lanes[j] += x[i + j];
        }
    }
    double total = add_lanes(lanes);
    for (; i < count; i++) {
        total += x[i];
    }
    return total;
}

VECTORIZED void vector_add(double factor, const double *x, size_t count, double *y) {
    for (size_t i = 0; i < count; i++) {
        y[i] += factor * x[i];
    }
}

VECTORIZED void vector_scale(double factor, size_t count, double *x) {
    for (size_t i = 0; i < count; i++) {
        x[i] *= factor;
    }
}

VECTORIZED void vector_multiply(const double *x, const double *y, size_t count, double *out) {
    for (size_t i = 0; i < count; i++) {
        out[i] = x[i] * y[i];
    }
}

VECTORIZED size_t vector_difference(int k, size_t count, double *x) {
    for (; k > 0; k--) {
        count--;
        for (size_t i = 0; i < count; i++) {
            x[i] = x[i + 1] - x[i];
        }
    }
    for (; k < 0; k++) {
        double sum = 0;
        for (size_t i = 0; i < count; i++) {
            const double value = x[i];
            x[i] = sum;
            sum += value;
        }
        x[count++] = sum;
    }
    return count;
}

VECTORIZED void vector_recurse(const double *coefficients, int order, size_t count, double *x) {
    if (order == 0) {
        return;
    }
    /* The newest value stays in a register: it is the only one that the next step waits for. */
    const double first = coefficients[0];
    double last = x[-1];
    size_t t = 0;
    for (; order == 1 && t + 2 <= count; t += 2) {
        const double pair = x[t + 1] + first * x[t];
        x[t] += first * last;
        last = x[t + 1] = pair + (first * first) * last;
    }
    for (; t < count; t++) {
        const double *past = x + t - 1;
        double value = x[t];
        for (int j = order - 1; j > 0; j--) {
            value += coefficients[j] * past[-j];
        }
        last = x[t] = value + first * last;
    }
}

VECTORIZED void vector_exp(size_t count, double *x) {
    for (size_t i = 0; i < count; i++) {
        x[i] = elementary_exp(x[i]);
    }
}

VECTORIZED void vector_log(size_t count, double *x) {
    for (size_t i = 0; i < count; i++) {
        x[i] = elementary_log(x[i]);
    }
}

/* x = k + r, and Taylor's series in pi r. */
VECTORIZED void vector_circle(size_t count, double *restrict x, double *restrict sines) {
    for (size_t i = 0; i < count; i++) {
        const Binary rounded = {x[i] + ROUNDER};
        const double angle = M_PI * (x[i] - (rounded.value - ROUNDER));
        const double square = angle * angle;
        Binary cosine = {1};
        Binary sine = {1};
#pragma GCC unroll 11
        for (int j = 22; j > 0; j -= 2) {
            cosine.value = 1 - cosine.value * (square * (1.0 / (j * (j - 1))));
            sine.value = 1 - sine.value * (square * (1.0 / (j * (j + 1))));
        }
        sine.value *= angle;
        cosine.bits ^= rounded.bits << 63U;
        sine.bits ^= rounded.bits << 63U;
        x[i] = cosine.value;
        sines[i] = sine.value;
    }
}

unsigned denormals_flush(void) {
#ifdef __x86_64__
    const unsigned state = _mm_getcsr();
    _mm_setcsr(state | _MM_FLUSH_ZERO_ON);
    return state;
#else
    return 0;
#endif
}

void denormals_restore(unsigned state) {
#ifdef __x86_64__
    _mm_setcsr(state);
#else
    (void)state;
#endif
}

static int compare(const void *left, const void *right) {
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Moves the values below a bound to the front, and counts them. It has no branch to mispredict. */
static size_t partition(double *x, size_t count, double bound) {
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        const double value = x[i];
        x[i] = x[below];
        x[below] = value;
        below += value < bound;
    }
    return below;
}

static void insertion_sort(double *x, size_t count) {
    for (size_t i = 1; i < count; i++) {
        const double value = x[i];
        size_t place = i;
        for (; place > 0 && x[place - 1] > value; place--) {
            x[place] = x[place - 1];
        }
        x[place] = value;
    }
}

/* Quicksort, for the places from `first` to before `last`. Where its pivots keep failing, the C
 * library's sort takes over. */
static void sort_places(double *x, size_t count, size_t first, size_t last) {
    enum { SHORT = 12, DEEPEST = 64 };
    typedef struct {
        size_t from, to, depth;
    } Part;
    Part waiting[DEEPEST + 1] = {{0, count, 0}};
    for (size_t left = 1; left > 0;) {
        const Part part = waiting[--left];
        double *values = x + part.from;
        const size_t size = part.to - part.from;
        if (part.to <= first || part.from >= last) {
            continue;
        }
        if (size <= SHORT) {
            insertion_sort(values, size);
            continue;
        }
        if (part.depth == DEEPEST) {
            qsort(values, size, sizeof *x, compare);
            continue;
        }
        double three[] = {values[size / 4], values[size / 2], values[size - 1 - size / 4]};
        insertion_sort(three, 3);
        const size_t below = partition(values, size, three[1]);
        const size_t done =
            below > 0 ? below : partition(values, size, nextafter(three[1], INFINITY));
        waiting[left++] = (Part){part.from + done, part.to, part.depth + 1};
        waiting[left++] = (Part){part.from, part.from + below, part.depth + 1};
    }
}

void vector_sort(double *x, size_t count) {
    sort_places(x, count, 0, count);
}

double vector_select(double *x, size_t count, size_t place) {
    sort_places(x, count, place, place + 1);
    return x[place];
}

double sorted_quantile(const double *sorted, size_t count, double share) {
    const double place = clamp(share * ((double)count + 1) - 1, 0, (double)count - 1);
    const size_t below = size_min((size_t)place, count - 2);
    return sorted[below] + (place - (double)below) * (sorted[below + 1] - sorted[below]);
}
