/* Exact draws from an ARFIMA model. */
#ifndef CORE_ANALYSES_SIMULATE_H
#define CORE_ANALYSES_SIMULATE_H

#include "core/call/call.h"
#include "core/model/settings.h"

enum { ARF_MAX_MEAN_TERMS = 6 };

#define ARF_MIN_SHAPE 0.2
#define ARF_MAX_SHAPE 100.0

typedef struct {
    ArfModel model; /* d from ARF_LOWEST_D up to ARF_LAST_BOUND. */
    double period;  /* As it was given, for a seasonal model. */
    size_t n, count;
    double sigma2;
    size_t mean_terms;
    double mean[ARF_MAX_MEAN_TERMS]; /* Of 1, t, t^2 and so on, with t from 1. */
    double shape;                    /* Of the generalised normal errors: 2 is normal, 1 Laplace. */
    ArfErrorModel
        errors; /* Unless plain: with alpha, beta and df. Their long-run variance is sigma2. */
    uint64_t seed;
} ArfSimulation;

/* Sets *values to `count` series of n values, one after another; release it with free(). Series i
 * depends on the seed and on i, not on `count` or on the threads. */
ArfStatus arf_simulate(const ArfSimulation *simulation, const ArfControl *control, double **values,
                       ArfError *error);

#endif
