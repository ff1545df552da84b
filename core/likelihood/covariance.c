#include "core/likelihood/covariance.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/likelihood/fractional_noise.h"
#include "core/likelihood/yule_walker.h"

enum {
    FIRST_LAG = QUADRATURE_FIRST_LAG,
    NODES = QUADRATURE_MAX_NODES,
    SLOW = QUADRATURE_SLOW_RATES,
    ARRAYS = 4
};

/* A node that has fallen to exp(-SPENT) adds nothing. */
static const double SPENT = 40;

/* A polynomial 1 + sum c[i] B^lags[i] in each lane. */
typedef struct {
    Lanes c[PROCESS_MAX_TERMS];
    int count;
    const int *lags;
    size_t degree;
} Polynomials;

struct CovarianceWork {
    Covariances result;
    Lanes weights[NODES], amplitudes[NODES];
    Lanes delta; /* Of the weights. */
    Lanes noise_variance, tail;
    size_t node_count;
    Quadrature quadrature;
    size_t length;
    Lanes arrays[]; /* ARRAYS of that length. */
};

static size_t window_for(const Process *process, size_t room, bool padded) {
    const size_t p = process_ar_degree(process);
    const size_t least = size_max(p + room, process_ma_degree(process) + FIRST_LAG - 1);
    return padded ? (least + LANE_COUNT - 1) / LANE_COUNT * LANE_COUNT : least;
}

size_t covariance_longest_window(const Process *largest) {
    return window_for(largest, (size_t)largest->seasonal_lag + MAX_DIFFERENCES + 1, true);
}

static size_t array_length(const Process *largest) {
    return covariance_longest_window(largest) + process_ar_degree(largest) +
           process_ma_degree(largest) + QUADRATURE_MAX_RATES;
}

size_t covariance_memory(const Process *largest) {
    return sizeof(CovarianceWork) + ARRAYS * array_length(largest) * sizeof(Lanes);
}

CovarianceWork *covariance_new(const Process *largest) {
    CovarianceWork *work = aligned_alloc(sizeof(Lanes), covariance_memory(largest));
    if (work) {
        work->length = array_length(largest);
        work->quadrature.longest = work->node_count = 0;
    }
    return work;
}

/* The time over which 1 / phi(B) responds, from above. */
static double memory_of(const Process *processes, size_t count) {
    double longest = 0;
    for (const Process *process = processes; process < processes + count; process++) {
        double at_one = 1;
        double slope = 0;
        for (int i = 0; i < process->p; i++) {
            at_one -= process->ar[i];
            slope += process->ar_lags[i] * fabs(process->ar[i]);
        }
        longest = fmax(longest, slope / at_one);
    }
    return longest;
}

/* The weights stay from one call to the next, since a search often holds d. */
static void set_weights(CovarianceWork *work, const Lanes *delta, size_t rows, double memory,
                        bool coarse) {
    Quadrature *quadrature = &work->quadrature;
    /* The rows change a little with k, which is no cause for a new rule. */
    const size_t longest = (rows / FIRST_LAG + 1) * FIRST_LAG;
    if (longest != quadrature->longest || coarse != quadrature->coarse) {
        quadrature_init(quadrature, longest, coarse);
        work->node_count = 0;
    }
    const size_t count = quadrature_extend(quadrature, memory);
    bool same = count == work->node_count;
    for (int l = 0; same && l < LANE_COUNT; l++) {
        same = (*delta)[l] == work->delta[l];
    }
    if (same) {
        return;
    }
    work->delta = *delta;
    work->node_count = count;
    quadrature_weights(quadrature, delta, count, work->weights, &work->tail);
    for (int l = 0; l < LANE_COUNT; l++) {
        const bool repeated = l > 0 && (*delta)[l] == (*delta)[l - 1];
        work->noise_variance[l] =
            repeated ? work->noise_variance[l - 1] : fractional_noise_variance((*delta)[l]);
    }
}

INLINED double power_of(double decay, size_t lag) {
    double power = 1;
    for (; lag > 0; lag /= 2, decay *= decay) {
        power *= lag % 2 ? decay : 1;
    }
    return power;
}

/* Writes the sums of the amplitudes at `count` lags in turn, and uses the amplitudes up. */
VECTORIZED static void sum_nodes(CovarianceWork *work, size_t lag, size_t count, Lanes *sums) {
    const Quadrature *quadrature = &work->quadrature;
    size_t first = 0;
    for (size_t h = 0; h < count; h++) {
        while (first < work->node_count && quadrature->nodes[first] * (double)(lag + h) > SPENT) {
            first++;
        }
        Lanes sum = {0};
        for (size_t i = first; i < work->node_count; i++) {
            sum += work->amplitudes[i];
            work->amplitudes[i] *= quadrature->decay[i];
        }
        sums[h] = sum;
    }
}

/* Of the fractional noise, at `count` lags from 0. From the rule's first lag on they are the rule's
 * own, so that an MA root near the unit circle cancels its error along with the rest. */
VECTORIZED static void noise_covariances(CovarianceWork *work, size_t count, Lanes *gamma) {
    gamma[0] = work->noise_variance;
    for (int h = 1; h < FIRST_LAG; h++) {
        gamma[h] = gamma[h - 1] * ((double)(h - 1) + work->delta) / ((double)h - work->delta);
    }
    /* Where the spectrum falls to 0, the coarse rule's error would be all that is left of it. So
     * the variance is moved to keep that zero. */
    if (work->quadrature.coarse) {
        Lanes sum = work->tail;
        for (int h = 1; h < FIRST_LAG; h++) {
            sum += gamma[h];
        }
        gamma[0] = CHOOSE(work->delta < 0, -2 * sum, gamma[0]);
    }
    for (size_t i = 0; i < work->node_count; i++) {
        work->amplitudes[i] = work->weights[i] * power_of(work->quadrature.decay[i], FIRST_LAG);
    }
    sum_nodes(work, FIRST_LAG, count - FIRST_LAG, gamma + FIRST_LAG);
}

/* The amplitudes of c at the lag after the window. A node with the decay t is scaled by
 * theta(t) theta(1 / t) / phi(t). */
VECTORIZED static void filter_nodes(CovarianceWork *work, const Polynomials *ar,
                                    const Polynomials *ma) {
    const size_t lag = work->result.window + 1 - ma->degree;
    for (size_t i = 0; i < work->node_count; i++) {
        const double t = work->quadrature.decay[i];
        Lanes phi = ONES;
        Lanes theta = phi;
        Lanes reversed = phi * power_of(t, ma->degree);
        for (int j = 0; j < ar->count; j++) {
            phi += ar->c[j] * power_of(t, (size_t)ar->lags[j]);
        }
        for (int j = 0; j < ma->count; j++) {
            theta += ma->c[j] * power_of(t, (size_t)ma->lags[j]);
            reversed += ma->c[j] * power_of(t, ma->degree - (size_t)ma->lags[j]);
        }
        work->amplitudes[i] = work->weights[i] * power_of(t, lag) * theta * reversed / phi;
    }
}

/* Moves the amplitudes to the rates of the result. `lag` is that at which they stand. */
VECTORIZED static void keep_rates(CovarianceWork *work, size_t lag) {
    const Quadrature *quadrature = &work->quadrature;
    Covariances *result = &work->result;
    Lanes *kept = result->sequence + result->window;
    result->rates = 0;
    for (size_t i = 0; i < quadrature->fast; i++) {
        if (quadrature->nodes[i] * (double)lag < SPENT) {
            result->decay[result->rates] = quadrature->decay[i];
            kept[result->rates++] = work->amplitudes[i];
        }
    }
    Lanes slow[SLOW] = {{0}};
    for (size_t i = quadrature->fast; i < work->node_count; i++) {
        for (size_t j = 0; j < quadrature->slow; j++) {
            slow[j] += quadrature->shares[i][j] * work->amplitudes[i];
        }
    }
    for (size_t j = 0; j < quadrature->slow; j++) {
        result->decay[result->rates] = quadrature->slow_decay[j];
        kept[result->rates++] = slow[j];
    }
}

/* c(0) to c(window): those of theta(B) times the noise, run backwards through 1 / phi. The values
 * of c after the window must be there. `half` is scratch. */
VECTORIZED static void cross_covariances(const Lanes *gamma, const Polynomials *ar,
                                         const Polynomials *ma, size_t window, Lanes *half,
                                         Lanes *cross) {
    const long q = (long)ma->degree;
    for (long h = -q; h <= (long)window; h++) {
        Lanes sum = gamma[labs(h)];
        for (int j = 0; j < ma->count; j++) {
            sum += ma->c[j] * gamma[labs(h + ma->lags[j])];
        }
        half[h + q] = sum;
    }
    for (long h = (long)window; h >= 0; h--) {
        Lanes sum = half[h + q];
        for (int j = 0; j < ma->count; j++) {
            sum += ma->c[j] * half[h + q - ma->lags[j]];
        }
        for (int j = 0; j < ar->count; j++) {
            sum -= ar->c[j] * cross[h + ar->lags[j]];
        }
        cross[h] = sum;
    }
}

VECTORIZED static void solve_first_lags(const Polynomials *ar, Lanes *scratch, Lanes *c) {
    memset(scratch, 0, (ar->degree + 1) * sizeof *scratch);
    for (int j = 0; j < ar->count; j++) {
        scratch[ar->lags[j]] = -ar->c[j];
    }
    yule_walker_solve(ar->degree, scratch, c);
}

VECTORIZED static void run_forwards(const Polynomials *ar, size_t window, Lanes *gamma) {
    for (size_t h = ar->degree + 1; h <= window; h++) {
        for (int j = 0; j < ar->count; j++) {
            gamma[h] -= ar->c[j] * gamma[h - (size_t)ar->lags[j]];
        }
    }
}

/* Differenced white noise has the operator's own autocovariances. */
VECTORIZED static void add_noise(Differencing differencing, const Lanes *noise, Lanes *gamma) {
    const Differencing twice = {.k = 2 * differencing.k};
    const long k = differencing.k;
    const long s = differencing.seasonal_lag;
    for (long h = 0; h <= s + k; h++) {
        double weight = differencing_weight(twice, k + h);
        if (s > 0) {
            weight += weight - differencing_weight(twice, k + h - s) -
                      differencing_weight(twice, k + h + s);
        }
        weight *= k % 2 ? -1 : 1;
        gamma[h] += *noise * weight;
    }
}

const Covariances *covariance_compute(CovarianceWork *work, const Process *processes, size_t count,
                                      Differencing differencing, size_t rows, CovarianceForm form) {
    const bool padded = form.padded;
    Covariances *result = &work->result;
    Polynomials ar;
    Polynomials ma;
    Lanes delta = {0};
    Lanes noise = {0};
    bool noisy = false;
    bool fractional = false;
    for (size_t l = 0; l < LANE_COUNT; l++) {
        const Process *process = &processes[size_min(l, count - 1)];
        delta[l] = process->d - differencing.k;
        noise[l] = process->noise;
        noisy = noisy || process->noise != 0;
        fractional = fractional || delta[l] != 0;
        for (int i = 0; i < process->p; i++) {
            result->ar[i][l] = process->ar[i];
            ar.c[i][l] = -process->ar[i];
        }
        for (int i = 0; i < process->q; i++) {
            ma.c[i][l] = process->ma[i];
        }
    }
    ar.count = result->p = processes->p;
    ar.lags = memcpy(result->lags, processes->ar_lags, (size_t)ar.count * sizeof(int));
    ar.degree = process_ar_degree(processes);
    ma.count = processes->q;
    ma.lags = processes->ma_lags;
    ma.degree = process_ma_degree(processes);
    const size_t window = result->window =
        window_for(processes, noisy || padded ? differencing_degree(differencing) : 0, padded);
    Lanes *gamma = work->arrays;
    Lanes *cross = gamma + work->length;
    Lanes *scratch = cross + work->length;
    result->sequence = scratch + work->length;

    set_weights(work, &delta, rows, memory_of(processes, count), form.coarse);
    noise_covariances(work, window + ma.degree + 1, gamma);
    filter_nodes(work, &ar, &ma);
    keep_rates(work, window + 1 - ma.degree);
    result->rates = fractional ? result->rates : 0;
    sum_nodes(work, window + 1 - ma.degree, ar.degree, cross + window + 1);
    cross_covariances(gamma, &ar, &ma, window, scratch, cross);
    solve_first_lags(&ar, scratch, cross);
    run_forwards(&ar, window, cross);
    if (noisy) {
        add_noise(differencing, &noise, cross);
    }
    result->coarse = form.coarse;
    result->variance = cross[0];
    memcpy(result->sequence, cross + 1, window * sizeof *cross);
    return result;
}
