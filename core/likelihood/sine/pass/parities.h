/* The even and the odd frequencies are two problems of one form. So each process takes two
 * neighbouring lanes, the first for the even frequencies. */
#ifndef CORE_LIKELIHOOD_SINE_PASS_PARITIES_H
#define CORE_LIKELIHOOD_SINE_PASS_PARITIES_H

#include "core/likelihood/sine/pass.h"
#include "core/math/lanes.h"

#define PAIR_FIRST(lane) 1, 0
#define PAIR_SECOND(lane) 0, 1
#define PAIR_SWAPPED(lane) (lane) + 1, lane
#define PAIR_OF_FIRSTS(lane) lane, lane
#define PAIR_OF_SECONDS(lane) (lane) + 1, (lane) + 1

static const Lanes EVEN = {EACH_PAIR(PAIR_FIRST)};
static const Lanes ODD = {EACH_PAIR(PAIR_SECOND)};

#define BY_PARITY(pair) ((pair)[0] * EVEN + (pair)[1] * ODD)

/* Each lane gains its partner's value. */
TARGET INLINED void add_parities(Lanes *x) {
    *x += __builtin_shufflevector(*x, *x, EACH_PAIR(PAIR_SWAPPED));
}

/* Both polynomials are 1 + sum_i c[i] B^(i + 1). Of order 0, c[0] is 0. */
typedef struct {
    Lanes delta;
    Lanes ar[SINE_MAX_ORDER], ma[SINE_MAX_ORDER];
    int p, q;
} Arfimas;

#endif
