/* Numbers that go through the same arithmetic side by side, in vector lanes. */
#ifndef CORE_MATH_LANES_H
#define CORE_MATH_LANES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/math/vector.h"

/* A file that is compiled for one vector level defines its own count first. It must then exchange
 * nothing that holds Lanes with another file. */
#ifndef LANE_COUNT
#define LANE_COUNT 8
#endif

/* Pass it by pointer: its calling convention differs between vector levels. */
typedef double Lanes __attribute__((vector_size(LANE_COUNT * sizeof(double)),
                                    aligned(LANE_COUNT * sizeof(double)), may_alias));

/* A list with two entries for each pair of lanes, from the number of its first. */
#if LANE_COUNT == 8
#define EACH_PAIR(PAIR) PAIR(0), PAIR(2), PAIR(4), PAIR(6)
#elif LANE_COUNT == 4
#define EACH_PAIR(PAIR) PAIR(0), PAIR(2)
#else
#define EACH_PAIR(PAIR) PAIR(0)
#endif

#define PAIR_OF_ONES(lane) 1, 1
static const Lanes ONES = {EACH_PAIR(PAIR_OF_ONES)};

typedef uint64_t LaneBits __attribute__((vector_size(sizeof(Lanes))));
#define MAGNITUDE(x) ((Lanes)((LaneBits)(x) << 1U >> 1U))

/* In each lane, by a comparison of lanes. */
#define CHOOSE(condition, yes, no)                                                                 \
    ((Lanes)(((LaneBits)(condition) & (LaneBits)(yes)) | (~(LaneBits)(condition) & (LaneBits)(no))))

/* For the helpers of a VECTORIZED function, which must be compiled at its level to be quick. With a
 * sanitizer's checks in each copy, they would take minutes to compile. */
#ifdef SANITIZED
#define INLINED static inline
#else
#define INLINED static inline __attribute__((always_inline))
#endif

static inline Lanes *lanes_new(size_t count) {
    return (Lanes *)vector_new(count * LANE_COUNT);
}

INLINED double lanes_sum(const Lanes *x) {
#if LANE_COUNT == 8
    const __auto_type four =
        __builtin_shufflevector(*x, *x, 0, 1, 2, 3) + __builtin_shufflevector(*x, *x, 4, 5, 6, 7);
#elif LANE_COUNT == 4
    const Lanes four = *x;
#else
    const double four[4] = {(*x)[0], (*x)[1]};
#endif
    return (four[0] + four[2]) + (four[1] + four[3]);
}

#endif
