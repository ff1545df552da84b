/* Loops over plain arrays. */
#ifndef CORE_MATH_VECTOR_H
#define CORE_MATH_VECTOR_H

#include <stddef.h>

/* Compiles a function for each x86-64 vector level; the loader picks one. ThreadSanitizer cannot
 * run the code that picks. */
#if defined(__x86_64__) && !defined(__SANITIZE_THREAD__) && !defined(__clang__)
#define VECTORIZED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define VECTORIZED
#endif

/* A kernel that must fit the registers is instead written in a header for vectors of a given width.
 * The files width_2.c, width_4.c and width_8.c beside it each compile it for one of these targets,
 * and export NAME_2, NAME_4 or NAME_8. */
#ifdef __x86_64__
#define TARGET_4 __attribute__((target("avx2,fma")))
#define TARGET_8 __attribute__((target("avx512f,avx512dq,fma")))
#else
#define TARGET_4
#define TARGET_8
#endif
#define FOR_WIDTH(name, width) ((width) == 8 ? name##_8 : (width) == 4 ? name##_4 : name##_2)

/* The numbers in this processor's widest vector: 8, 4 or 2. */
size_t vector_width(void);

/* Uninitialised and aligned for vector loads; NULL if memory is short. Release with free(). */
double *vector_new(size_t count);

void vector_fill(double *x, size_t count, double value);
void vector_copy(const double *from, size_t count, double *to);
double vector_dot(const double *x, const double *y, size_t count);
double vector_sum(const double *x, size_t count);

/* y += factor * x */
void vector_add(double factor, const double *x, size_t count, double *y);
/* x *= factor */
void vector_scale(double factor, size_t count, double *x);
/* out = x * y, element by element; out may be x. */
void vector_multiply(const double *x, const double *y, size_t count, double *out);

/* Takes k differences in place, and returns count - k. For k < 0 it takes running sums that start
 * at zero, so x needs room for count - k values. */
size_t vector_difference(int k, size_t count, double *x);

/* x[t] += sum_j coefficients[j] x[t - 1 - j] in time order. x[-order] to x[-1] are the history. */
void vector_recurse(const double *coefficients, int order, size_t count, double *x);

/* In place, to within two units in the last place. exp takes |x| < 700, and log a positive x that
 * is not denormal. */
void vector_exp(size_t count, double *x);
void vector_log(size_t count, double *x);

/* From angles x, in half turns and below 2^30: x becomes cos(pi x), and sines sin(pi x). */
void vector_circle(size_t count, double *x, double *sines);

/* Sequences that die away would linger in the slow denormal numbers. This has the thread round them
 * to zero, and returns the state to restore. */
unsigned denormals_flush(void);
void denormals_restore(unsigned state);

void vector_sort(double *x, size_t count);

/* The value that sorting would put at this place. It reorders x. */
double vector_select(double *x, size_t count, size_t place);

/* Of at least two sorted values. The i-th smallest stands for the quantile i / (count + 1). */
double sorted_quantile(const double *sorted, size_t count, double share);

static inline size_t size_min(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t size_max(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline double clamp(double x, double lower, double upper) {
    return x < lower ? lower : (x > upper ? upper : x);
}

#endif
