/* exp and log without branches or calls, so that a loop over them is vectorised. Both are good to
 * two units in the last place. */
#ifndef CORE_MATH_ELEMENTARY_H
#define CORE_MATH_ELEMENTARY_H

#include <math.h>
#include <stdint.h>

#include "core/math/lanes.h"

typedef union {
    double value;
    uint64_t bits;
} Binary;

/* Adding this rounds to a whole number, and leaves that in the lowest bits. */
#define ROUNDER 0x1.8p52

/* For |x| < 700. x = k log 2 + r, and Taylor's series in r, with its even and odd terms apart. */
INLINED double elementary_exp(double x) {
    /* The first has few enough bits for its multiples to be exact. */
    static const double LOG_2[] = {0x1.62e42feep-1, 0x1.a39ef35793c76p-33};
    static const double TERMS[][2] = {{1.0 / 6227020800, 1.0 / 479001600},
                                      {1.0 / 39916800, 1.0 / 3628800},
                                      {1.0 / 362880, 1.0 / 40320},
                                      {1.0 / 5040, 1.0 / 720},
                                      {1.0 / 120, 1.0 / 24},
                                      {1.0 / 6, 0.5}};
    const Binary rounded = {x * M_LOG2E + ROUNDER};
    const double k = rounded.value - ROUNDER;
    const double r = (x - k * LOG_2[0]) - k * LOG_2[1];
    double odd = TERMS[0][0];
    double even = TERMS[0][1];
#pragma GCC unroll 5
    for (size_t j = 1; j < sizeof TERMS / sizeof *TERMS; j++) {
        odd = odd * (r * r) + TERMS[j][0];
        even = even * (r * r) + TERMS[j][1];
    }
    const Binary power = {.bits = (rounded.bits + 1023) << 52U};
    return (1 + (r + (r * r) * (even + r * odd))) * power.value;
}

/* For a positive x that is not denormal. x = 2^k m with m within a factor sqrt(2) of 1, and
 * log m = 2 atanh((m - 1) / (m + 1)). */
INLINED double elementary_log(double x) {
    const Binary lowest = {M_SQRT1_2};
    const Binary rounder = {ROUNDER};
    const Binary given = {x};
    const uint64_t biased = (given.bits - lowest.bits + (UINT64_C(1023) << 52U)) >> 52U;
    const Binary mantissa = {.bits = given.bits - ((biased - 1023) << 52U)};
    const Binary exponent = {.bits = rounder.bits + biased};
    const double s = (mantissa.value - 1) / (mantissa.value + 1);
    const double square = s * s;
    double odd = 2.0 / 21;
    double even = 2.0 / 19;
#pragma GCC unroll 4
    for (int j = 17; j > 1; j -= 4) {
        odd = odd * (square * square) + 2.0 / j;
        even = even * (square * square) + 2.0 / (j - 2);
    }
    return (exponent.value - (ROUNDER + 1023)) * M_LN2 + s * (2 + square * (even + square * odd));
}

INLINED void lanes_log(Lanes *x) {
#pragma GCC unroll 1
    for (int l = 0; l < LANE_COUNT; l++) {
        ((double *)x)[l] = elementary_log(((double *)x)[l]);
    }
}

#endif
