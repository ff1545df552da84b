/* Stockham's self-sorting transform in radix 4 (Van Loan 1992, Computational Frameworks for the
 * Fast Fourier Transform, section 2.4). Each pass reads one array and writes the other, in runs
 * that suit vector units. */
#include "core/math/fourier.h"

#include <math.h>
#include <stdlib.h>

#include "core/math/vector.h"

/* Arrays that lie a power of two apart would share cache sets. */
enum { STAGGER = 8 };

/* Tells the compiler that no turn of the next loop reads what another writes. */
#ifdef __clang__
#define INDEPENDENT
#else
#define INDEPENDENT _Pragma("GCC ivdep")
#endif

/* Each doubling turns the stretch before it, so rounding grows only with the log of the count. */
VECTORIZED void fourier_wave(double frequency, size_t count, ComplexArray wave) {
    wave.real[0] = 1;
    wave.imaginary[0] = 0;
    for (size_t done = 1; done < count; done *= 2) {
        const double cosine = cos(frequency * (double)done);
        const double sine = -sin(frequency * (double)done);
        const size_t more = size_min(done, count - done);
        INDEPENDENT
        for (size_t t = 0; t < more; t++) {
            wave.real[done + t] = wave.real[t] * cosine - wave.imaginary[t] * sine;
            wave.imaginary[done + t] = wave.real[t] * sine + wave.imaginary[t] * cosine;
        }
    }
}

size_t fourier_size(size_t least) {
    size_t size = FOURIER_LEAST_SIZE;
    while (size < least) {
        size *= 2;
    }
    return size;
}

bool fourier_init(Fourier *fourier, size_t size) {
    const size_t stride = size + STAGGER;
    double *block = vector_new(4 * stride + size / 2);
    *fourier = (Fourier){.size = size, .block = block};
    if (block) {
        fourier->values = (ComplexArray){block, block + stride};
        fourier->spare = (ComplexArray){block + 2 * stride, block + 3 * stride};
        fourier->roots = (ComplexArray){block + 4 * stride, block + 4 * stride + size / 4};
        fourier_wave(2 * M_PI / (double)size, size / 4, fourier->roots);
    }
    return block != NULL;
}

void fourier_free(Fourier *fourier) {
    free(fourier->block);
    *fourier = (Fourier){0};
}

typedef struct {
    double real, imaginary;
} Complex;

static inline Complex product(Complex a, Complex b) {
    return (Complex){a.real * b.real - a.imaginary * b.imaginary,
                     a.real * b.imaginary + a.imaginary * b.real};
}

static inline Complex combined(Complex a, double sign, Complex b) {
    return (Complex){a.real + sign * b.real, a.imaginary + sign * b.imaginary};
}

static inline Complex load(ComplexArray x, size_t i) {
    return (Complex){x.real[i], x.imaginary[i]};
}

static inline void store(ComplexArray x, size_t i, Complex value) {
    x.real[i] = value.real;
    x.imaginary[i] = value.imaginary;
}

/* From four values a quarter of the array apart, to four that are `run` apart. */
static inline void butterfly(ComplexArray from, size_t in, size_t quarter, Complex root,
                             ComplexArray to, size_t out, size_t run) {
    const Complex even_sum = combined(load(from, in), 1, load(from, in + 2 * quarter));
    const Complex even_gap = combined(load(from, in), -1, load(from, in + 2 * quarter));
    const Complex odd_sum = combined(load(from, in + quarter), 1, load(from, in + 3 * quarter));
    const Complex odd_gap = combined(load(from, in + quarter), -1, load(from, in + 3 * quarter));
    const Complex turned = {odd_gap.imaginary, -odd_gap.real};
    const Complex square = product(root, root);
    store(to, out, combined(even_sum, 1, odd_sum));
    store(to, out + run, product(root, combined(even_gap, 1, turned)));
    store(to, out + 2 * run, product(square, combined(even_sum, -1, odd_sum)));
    store(to, out + 3 * run, product(product(square, root), combined(even_gap, -1, turned)));
}

static inline void pass(const Fourier *fourier, size_t run) {
    const ComplexArray from = fourier->values;
    const ComplexArray to = fourier->spare;
    const size_t quarter = fourier->size / 4;
    for (size_t first = 0; first < quarter; first += run) {
        const Complex root = load(fourier->roots, first);
        INDEPENDENT
        for (size_t i = 0; i < run; i++) {
            butterfly(from, first + i, quarter, root, to, 4 * first + i, run);
        }
    }
}

/* With runs of one, the vectors go across the roots. */
static inline void first_pass(const Fourier *fourier) {
    const ComplexArray from = fourier->values;
    const ComplexArray to = fourier->spare;
    const ComplexArray roots = fourier->roots;
    const size_t quarter = fourier->size / 4;
    INDEPENDENT
    for (size_t i = 0; i < quarter; i++) {
        butterfly(from, i, quarter, load(roots, i), to, 4 * i, 1);
    }
}

/* In radix 2, for a size that is no power of four. */
static inline void last_pass(ComplexArray x, size_t half) {
    INDEPENDENT
    for (size_t i = 0; i < half; i++) {
        const Complex lower = load(x, i);
        const Complex upper = load(x, half + i);
        store(x, i, combined(lower, 1, upper));
        store(x, half + i, combined(lower, -1, upper));
    }
}

VECTORIZED __attribute__((flatten)) void fourier_transform(Fourier *fourier) {
    size_t run = 1;
    for (; 4 * run <= fourier->size; run *= 4) {
        if (run == 1) {
            first_pass(fourier);
        } else {
            pass(fourier, run);
        }
        const ComplexArray written = fourier->spare;
        fourier->spare = fourier->values;
        fourier->values = written;
    }
    if (run < fourier->size) {
        last_pass(fourier->values, run);
    }
}
