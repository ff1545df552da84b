/* What schur.c shares with its pass, which is compiled once for each vector level. */
#ifndef CORE_LIKELIHOOD_SCHUR_STATE_H
#define CORE_LIKELIHOOD_SCHUR_STATE_H

#include "core/likelihood/schur.h"
#include "core/math/detrend.h"

enum {
    CHUNK = 32,
    BLOCK = 4,               /* Steps that a long window takes together. */
    FEWEST_FOR_PRODUCTS = 7, /* Columns whose Gram matrix repays the risk of a second pass. */
    TOGETHER = 3,            /* Columns that take a step together. */
    SHORTEST_MIDDLE = 24,
    CHUNKS_PER_POLL = 32,
    MAX_COLUMNS = SCHUR_MAX_GAPS + MAX_POLYNOMIALS + MAX_MEAN_COLUMNS + 1
};

/* The product of the errors' scales goes into a logarithm before it can underflow. */
static const double SMALL_PRODUCT = 1e-30;

struct Schur {

    double inputs[SCHUR_MAX_GAPS][CHUNK];
    Lanes room[];
};

/* The middle of a long window, which no AR term reads. */
typedef struct {
    size_t head,
        tail;       /* It lies above the first, and up to the second. That is 0 if there is none. */
    int short_lags; /* So many AR terms read the tail, and the others the head. */
} Blocking;

/* One pass over the rows, for some of the lanes. */
typedef struct {
    Schur *schur;
    const Design *design;
    const Covariances *covariances;
    const ArfControl *control;
    size_t first_lane, count;
    size_t first_polynomial, first_sinusoid, first_dense, size;
    size_t first_active; /* The gaps before this column have not begun. */
    const double *inputs[MAX_COLUMNS];
    const double *series;
    Blocking blocking;
    Likelihood *results;
    LaneErrors *errors; /* May be NULL. */
    double condition;
} Pass;

void schur_pass_2(Pass *pass);
void schur_pass_4(Pass *pass);
void schur_pass_8(Pass *pass);

#endif
