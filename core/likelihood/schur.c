/* The recursion keeps the covariances of the future with the forward and with the backward
 * prediction error, and for each column the predictions of its future. With T for a shift by one
 * lag, e for a column's error, v for its variance and r = backward[0] / v, a step is
 *
 *     predictions = T predictions + forward e / v,
 *     forward, backward = forward - r T backward, T backward - r forward,     v = v (1 - r^2).
 *
 * Polynomials and sinusoids need no predictions. A shift in time maps each such family to itself by
 * a small matrix G, so their forward and backward errors obey the lattice recursion
 *
 *     F, B = G F - r B, B - r G F.
 *
 * The columns are, in order: gaps, last first | polynomials | sinusoids | other mean | series.
 * Householder's reflections take their errors into one triangular factor, a chunk at a time. */
#include "core/likelihood/schur.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/math/detrend.h"

enum {
    CHUNK = 32,
    BLOCK = 4, /* Steps that a long window takes together. */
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
    double condition;
} Pass;

static size_t capacity_for(size_t gaps, size_t columns) {
    return size_min(gaps, SCHUR_MAX_GAPS) + MAX_POLYNOMIALS + columns + 1;
}

static size_t stride_for(const Process *largest) {
    return covariance_longest_window(largest) + QUADRATURE_MAX_RATES + 1;
}

size_t schur_memory(const Process *largest, size_t gaps, size_t columns) {
    const size_t size = capacity_for(gaps, columns);
    return sizeof(Schur) +
           sizeof(Lanes) * ((size + 2) * stride_for(largest) + size * (size + CHUNK + 2));
}

Schur *schur_new(const Process *largest, size_t gaps, size_t columns) {
    return aligned_alloc(sizeof(Lanes), schur_memory(largest, gaps, columns));
}

static Blocking blocking_for(const Covariances *covariances) {
    const size_t window = covariances->window;
    Blocking blocking = {BLOCK, window - 1, 0};
    for (int i = 0; i < covariances->p; i++) {
        const size_t place = window - (size_t)covariances->lags[i];
        if (2 * place > window) {
            blocking.tail = place - 1;
            blocking.short_lags = i + 1;
        } else {
            blocking.head = size_max(blocking.head, place + BLOCK);
        }
    }
    return blocking.tail >= blocking.head + SHORTEST_MIDDLE ? blocking : (Blocking){0};
}

/* Points each column that has predictions at its values in a chunk. */
static void set_inputs(Pass *pass, size_t first, size_t count) {
    const Design *design = pass->design;
    const Differencing differencing = design_differencing(design);
    const size_t gaps = design->gap_count;
    while (pass->first_active > 0 &&
           differencing_first_row(differencing, design->gaps[gaps - pass->first_active]) <
               first + count) {
        pass->first_active--;
    }
    for (size_t j = pass->first_active; j < gaps; j++) {
        const size_t gap = design->gaps[gaps - 1 - j];
        double *input = pass->schur->inputs[j];
        pass->inputs[j] = input;
        vector_fill(input, CHUNK, 0);
        for (size_t t = 0; t < count && (design->k < 0 || first + t <= gap); t++) {
            input[t] = differencing_indicator(differencing, gap, first + t);
        }
    }
    for (size_t j = pass->first_dense; j + 1 < pass->size; j++) {
        pass->inputs[j] = design_column(design, j - pass->first_sinusoid) + first;
    }
    pass->series = design_series(design) + first;
}

/* `pivots` holds one lane's, and `log_variances` is its sum over the rows. */
static Likelihood finish_lane(const Pass *pass, const double *pivots, double log_variances) {
    const Design *design = pass->design;
    const size_t integrated = design->gap_count + design_integrated(design);
    double product = 1;
    double log_determinant = log_variances + 2 * design->log_jacobian;
    for (size_t j = 0; j < integrated; j++) {
        product *= pivots[j];
        if (j + 1 == integrated || !(product > SMALL_PRODUCT && product < 1 / SMALL_PRODUCT)) {
            log_determinant += 2 * log(product);
            product = 1;
        }
    }
    log_determinant += design->restricted ? 2 * design->sinusoid_log_scale : 0;
    const double root = pivots[pass->size - 1];
    return likelihood_from_squares(root * root, (double)(design->rows - integrated),
                                   log_determinant);
}

#define WIDTH 2
#define TARGET
#include "core/likelihood/schur_pass.h"

#ifdef __x86_64__
#define WIDTH 4
#define TARGET TARGET_4
#include "core/likelihood/schur_pass.h"

#define WIDTH 8
#define TARGET TARGET_8
#include "core/likelihood/schur_pass.h"
#endif

static void run_pass(Pass *pass, size_t width) {
#ifdef __x86_64__
    if (width > 2) {
        (width == 8 ? run_8 : run_4)(pass);
        return;
    }
#endif
    (void)width;
    run_2(pass);
}

double schur_likelihoods(Schur *schur, const Design *design, const Covariances *covariances,
                         size_t count, size_t width, const ArfControl *control,
                         Likelihood *results) {
    Pass pass;
    pass.schur = schur;
    pass.design = design;
    pass.covariances = covariances;
    pass.control = control;
    pass.first_polynomial = design->gap_count;
    pass.first_sinusoid = pass.first_polynomial + (size_t)design->polynomials;
    pass.first_dense = pass.first_sinusoid + design->sinusoid_count;
    pass.size = pass.first_sinusoid + design->column_count;
    pass.blocking = blocking_for(covariances);
    pass.results = results;
    pass.condition = 1;
    for (pass.first_lane = 0; pass.first_lane < count; pass.first_lane += width) {
        pass.count = size_min(width, count - pass.first_lane);
        pass.first_active = design->gap_count;
        /* Some processors work on half of a long vector at a time. */
        run_pass(&pass, width == 8 && count <= 4 ? 4 : width);
    }
    return pass.condition;
}
