/* A model multiplied out: y = x + w, where phi(B) (1 - B)^d (1 - B^s) x_t = theta(B) z_t and w is
 * white. The likelihood and post-estimation see only this, and know nothing of blocks or of what is
 * fixed. */
#ifndef CORE_MODEL_PROCESS_H
#define CORE_MODEL_PROCESS_H

#include <stddef.h>

#include "core/model/parameters.h"

enum { PROCESS_MAX_TERMS = (ARF_MAX_ORDER + 1) * (ARF_MAX_SEASONAL_ORDER + 1) - 1 };

/* The orders p and q for which the hottest loops are compiled apart. */
#define USUAL_ORDERS(EACH)                                                                         \
    EACH(1, 1) EACH(1, 0) EACH(0, 1) EACH(2, 0) EACH(2, 1) EACH(1, 2) EACH(2, 2)

/* The polynomials list only the lags that their orders reach, which rise. */
typedef struct {
    double d;
    int seasonal_lag; /* s, or 0 for no seasonal difference. */
    double noise;     /* The variance of w over that of z. */
    int p, q;
    int ar_lags[PROCESS_MAX_TERMS], ma_lags[PROCESS_MAX_TERMS];
    double ar[PROCESS_MAX_TERMS]; /* phi(B) = 1 - sum ar[i] B^ar_lags[i] */
    double ma[PROCESS_MAX_TERMS]; /* theta(B) = 1 + sum ma[i] B^ma_lags[i] */
} Process;

void process_expand(const ArfModel *model, Process *process);

static inline size_t process_ar_degree(const Process *process) {
    return process->p > 0 ? (size_t)process->ar_lags[process->p - 1] : 0;
}

static inline size_t process_ma_degree(const Process *process) {
    return process->q > 0 ? (size_t)process->ma_lags[process->q - 1] : 0;
}

/* The memory at frequency zero. */
static inline double process_memory(const Process *process) {
    return process->d + (process->seasonal_lag > 0);
}

/* Whether it is ARFIMA(p, d, q) with every lag up to orders of at most ARF_MAX_ORDER. The
 * fractional filter serves only those. */
bool process_is_plain(const Process *process);

#endif
