/* The series holds a stand-in value at each gap. The error b in it enters the rows from its own on,
 * by the weights of the differencing operator. The state is what a row should hold: the predictions
 * less those pending errors. So it is a sequence as covariance.h has it, plus, after running sums,
 * a polynomial.
 *
 * Let the state be its mean plus A x, where x is standard normal, and let a' be the first row of A.
 *
 * - An observed row has the error u, with the variance F = v + a'a. A steps as a column of zeros
 *   would. Conditioning x on u then adds A a u / F to the mean, and multiplies A by
 *   I - a a' / (F + sqrt(F v)), which is Potter's update.
 * - A gap's row tells nothing. There b = sqrt(v) z + a'x - u, where z is a new variable. */
#ifndef CORE_LIKELIHOOD_KALMAN_STEPS_H
#define CORE_LIKELIHOOD_KALMAN_STEPS_H

#include <math.h>

#include "core/likelihood/kalman/state.h"

#define PAIR_AFTER(lane) (lane) + 1, (lane) + 2

enum { TOGETHER = 4, ROWS_PER_REDUCTION = 32, ROWS_PER_VARIABLE = 8 };

/* A variable is dropped if it adds less than this share to the variance of every entry. */
static const double NEGLIGIBLE = 1e-15;
/* The likelihood bears this share, less by as much as the gaps have raised that variance. A
 * prediction would not keep eight decimals. */
static const double NEGLIGIBLE_IN_LIKELIHOOD = 1e-10;
static const double NEGLIGIBLE_IF_COARSE = 1e-5;

/* The entries in use, with those that round their number up. */
TARGET INLINED size_t length_of(const Kalman *kalman) {
    return kalman->first_entry + whole_lanes(kalman->entries);
}

TARGET INLINED double first_of(const Kalman *kalman, const double *x) {
    return x[0] + (kalman->first_entry > kalman->first_sum ? x[kalman->first_sum] : 0);
}

/* y += factor * x, over whole lanes. */
TARGET INLINED void add(double factor, const double *x, size_t first, size_t end, double *y) {
    for (size_t i = first; i < end; i += LANE_COUNT) {
        *(Lanes *)(y + i) += factor * *(const Lanes *)(x + i);
    }
}

/* x = T x + factor * direction, where T is the shift by one lag, for `count` vectors in a row.
 * Taken together, they do not wait for each other's sums. */
TARGET INLINED void shift_several(const Kalman *kalman, const double *factors, double sign,
                                  const double *direction, size_t count, double *vectors) {
    const size_t window = kalman->window;
    const size_t first_sum = kalman->first_sum;
    const size_t stride = kalman->stride;
    Lanes sums[TOGETHER];
    double own[TOGETHER];
    for (size_t j = 0; j < count; j++) {
        sums[j] = (Lanes){0};
        own[j] = sign * factors[j];
    }
    for (size_t i = window; i < first_sum; i += LANE_COUNT) {
        const Lanes decay = *(const Lanes *)(kalman->decay + (i - window));
        const Lanes step = *(const Lanes *)(direction + i);
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++) {
            Lanes *amplitudes = (Lanes *)(vectors + j * stride + i);
            sums[j] += *amplitudes;
            *amplitudes = *amplitudes * decay + own[j] * step;
        }
    }
    double next[TOGETHER];
#pragma GCC unroll 4
    for (size_t j = 0; j < count; j++) {
        next[j] = lanes_sum(&sums[j]);
    }
    for (int i = 0; i < kalman->p; i++) {
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++) {
            next[j] += kalman->ar[i] * vectors[j * stride + window - (size_t)kalman->lags[i]];
        }
    }
    for (size_t i = 0; i < window; i += LANE_COUNT) {
        const Lanes step = *(const Lanes *)(direction + i);
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++) {
            Lanes *low = (Lanes *)(vectors + j * stride + i);
            const Lanes high = i + LANE_COUNT < window ? low[1] : (Lanes){next[j]};
            *low = __builtin_shufflevector(*low, high, EACH_PAIR(PAIR_AFTER)) + own[j] * step;
        }
    }
    for (size_t j = 0; first_sum < length_of(kalman) && j < count; j++) {
        double *x = vectors + j * stride;
        for (int i = 0; i + 1 < -kalman->input.differencing.k; i++) {
            x[first_sum + (size_t)i] += x[first_sum + (size_t)i + 1];
        }
        add(own[j], direction, first_sum, length_of(kalman), x);
    }
}

TARGET INLINED void shift_and_add(const Kalman *kalman, double factor, const double *direction,
                                  double *x) {
    shift_several(kalman, &factor, 1, direction, 1, x);
}

/* A = T A - direction a' */
TARGET INLINED void shift_root(const Kalman *kalman, const double *direction) {
    const double *a = kalman->first_row;
    size_t j = 0;
    for (; j + TOGETHER <= kalman->rank; j += TOGETHER) {
        shift_several(kalman, a + j, -1, direction, TOGETHER, kalman->root + j * kalman->stride);
    }
    for (; j < kalman->rank; j++) {
        shift_and_add(kalman, -a[j], direction, kalman->root + j * kalman->stride);
    }
}

/* The step of schur.c, with T backward recovered from the new backward sequence. */
TARGET INLINED void step_covariances(Kalman *kalman) {
    const double partial = kalman->backward[0] / kalman->variance;
    const double shrink = (1 - partial) * (1 + partial);
    shift_and_add(kalman, -partial, kalman->forward, kalman->backward);
    for (size_t i = 0; i < kalman->first_sum; i += LANE_COUNT) {
        Lanes *forward = (Lanes *)(kalman->forward + i);
        *forward -= partial * (*(const Lanes *)(kalman->backward + i) + partial * *forward);
    }
    kalman->variance *= shrink;
    kalman->row++;
}

/* Sets a, and returns a'a. */
TARGET INLINED double read_first_row(Kalman *kalman) {
    double squares = 0;
    for (size_t j = 0; j < kalman->rank; j++) {
        const double a = kalman->first_row[j] = first_of(kalman, kalman->root + j * kalman->stride);
        squares += a * a;
    }
    return squares;
}

TARGET INLINED void multiply_entries(const Kalman *kalman, const double *x, size_t first,
                                     size_t entry, size_t count) {
    const size_t stride = kalman->stride;
    const double *column = kalman->root + first * stride + entry;
    Lanes sums[TOGETHER] = {{0}};
    for (size_t j = first, rank = kalman->rank; j < rank; j++, column += stride) {
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++) {
            sums[i] += x[j] * ((const Lanes *)column)[i];
        }
    }
    for (size_t i = 0; i < count; i++) {
        ((Lanes *)(kalman->product + entry))[i] = sums[i];
    }
}

/* product = A x, for the root's columns from `first` on. The last entries may be done twice. */
TARGET INLINED void multiply_root(Kalman *kalman, const double *x, size_t first) {
    const size_t length = length_of(kalman);
    const size_t span = (size_t)TOGETHER * LANE_COUNT;
    for (size_t i = 0; length >= span && i < length; i += span) {
        multiply_entries(kalman, x, first, size_min(i, length - span), TOGETHER);
    }
    for (size_t i = 0; length < span && i < length; i += LANE_COUNT) {
        multiply_entries(kalman, x, first, i, 1);
    }
}

/* Updates the root for an observed row, sets the gain, and returns F. */
TARGET INLINED double update_root(Kalman *kalman) {
    const double v = kalman->variance;
    const double squares = read_first_row(kalman);
    const double total = v + squares;
    const double potter = 1 / (total + sqrt(total * v));
    multiply_root(kalman, kalman->first_row, 0);
    shift_and_add(kalman, -squares / v, kalman->forward, kalman->product);
    for (size_t i = 0; i < length_of(kalman); i += LANE_COUNT) {
        const Lanes plain = *(const Lanes *)(kalman->forward + i) * (1 / v);
        Lanes *product = (Lanes *)(kalman->product + i);
        *(Lanes *)(kalman->gain + i) = plain + *product * (1 / total);
        *product = plain + *product * potter;
    }
    shift_root(kalman, kalman->product);
    return total;
}

/* Sets the squared norm of each entry of the state, over the root's columns from `first` on. */
TARGET INLINED void measure_entries(Kalman *kalman, size_t first) {
    for (size_t i = 0; i < kalman->first_entry; i += LANE_COUNT) {
        Lanes squares = {0};
        for (size_t j = first; j < kalman->rank; j++) {
            const Lanes entries = *(const Lanes *)(kalman->root + j * kalman->stride + i);
            squares += entries * entries;
        }
        *(Lanes *)(kalman->norms + i) = squares;
    }
}

/* Rotates the variables by Householder's reflections, each time for the entry with the largest
 * share of its variance left, until no entry has any. Returns the number that the state then needs.
 */
TARGET static size_t reveal_rank(Kalman *kalman) {
    double *x = kalman->first_row;
    size_t kept = 0;
    double total = kalman->variance;
    const double borne = kalman->coarse                  ? NEGLIGIBLE_IF_COARSE
                         : kalman->input.likelihood_only ? NEGLIGIBLE_IN_LIKELIHOOD
                                                         : 0;
    for (; kept < size_min(kalman->rank, kalman->first_entry); kept++) {
        measure_entries(kalman, kept);
        size_t pivot = 0;
        double largest = 0;
        for (size_t i = 0; i < kalman->first_entry; i++) {
            if (kept == 0) {
                kalman->precisions[i] = 1 / (kalman->norms[i] + 1e-200);
                total = fmax(total, kalman->norms[i]);
            }
            const double share = kalman->norms[i] * kalman->precisions[i];
            pivot = share > largest ? i : pivot;
            largest = share > largest ? share : largest;
        }
        if (!(largest > fmax(borne * kalman->variance / total, NEGLIGIBLE))) {
            break;
        }
        for (size_t j = kept; j < kalman->rank; j++) {
            x[j] = kalman->root[j * kalman->stride + pivot];
        }
        const double norm = copysign(sqrt(kalman->norms[pivot]), x[kept]);
        x[kept] += norm;
        multiply_root(kalman, x, kept);
        const double weight = -1 / (norm * x[kept]);
        for (size_t j = kept; j < kalman->rank; j++) {
            add(weight * x[j], kalman->product, 0, length_of(kalman),
                kalman->root + j * kalman->stride);
        }
    }
    return kept;
}

/* The columns' values are `stride` apart. Returns the variance of the forecast. */
TARGET static double pass_gap(Kalman *kalman, double *values, size_t stride) {
    if (kalman->rank == kalman->rank_limit) {
        kalman_keep_variables(kalman, reveal_rank(kalman));
    }
    const bool future = kalman->row >= kalman->input.past;
    const double deviation = sqrt(kalman->variance);
    const double total = kalman->variance + read_first_row(kalman);
    /* As an entry of the weights, b stands with the sign of a pending error. */
    double *entry = kalman->weights + kalman->first_entry + kalman->entries;
    const bool recorded = kalman->limits.record && !future;
    if (recorded) {
        *entry = -1;
        kalman->entries++;
        kalman->epoch_gaps++;
    }
    for (size_t j = 0; j < kalman->input.columns; j++) {
        double *mean = kalman->means + j * kalman->stride;
        const double error = values[j * stride] - first_of(kalman, mean);
        shift_and_add(kalman, error, kalman->weights, mean);
        values[j * stride] = future ? error : 0;
    }
    shift_root(kalman, kalman->weights);
    double *added = kalman->root + kalman->rank++ * kalman->stride;
    for (size_t i = 0; i < kalman->stride; i++) {
        added[i] = kalman->forward[i] / deviation - deviation * kalman->weights[i];
    }
    if (recorded) {
        *entry = 0;
    }
    return future ? total : 0;
}

TARGET static void whiten(Kalman *kalman, size_t count, double *columns, size_t stride,
                          double *variances) {
    const KalmanInput *input = &kalman->input;
    const long offset = differencing_offset(input->differencing);
    for (size_t t = 0; t < count; t++) {
        const bool gap = kalman->next_gap < input->gap_count &&
                         (long)input->gaps[kalman->next_gap] == (long)kalman->row + offset;
        if (gap || kalman->row >= input->past) {
            kalman->next_gap += gap;
            variances[t] = pass_gap(kalman, columns + t, stride);
        } else {
            /* As gaps recede, they look more and more alike. */
            if (kalman->rank > 1 && !kalman->limits.record &&
                kalman->row >
                    kalman->reduced_at + ROWS_PER_REDUCTION + ROWS_PER_VARIABLE * kalman->rank) {
                kalman_keep_variables(kalman, reveal_rank(kalman));
            }
            const bool certain = kalman->rank == 0;
            const double total = variances[t] = certain ? kalman->variance : update_root(kalman);
            const double scale = 1 / sqrt(total);
            const double factor = certain ? 1 / total : 1;
            for (size_t j = 0; j < input->columns; j++) {
                double *mean = kalman->means + j * kalman->stride;
                const double error = columns[j * stride + t] - first_of(kalman, mean);
                shift_and_add(kalman, error * factor, certain ? kalman->forward : kalman->gain,
                              mean);
                columns[j * stride + t] = error * scale;
            }
        }
        step_covariances(kalman);
    }
}

TARGET static void colour(Kalman *kalman, size_t count, double *errors) {
    for (size_t t = 0; t < count; t++) {
        const double error = errors[t] * sqrt(kalman->variance);
        errors[t] = kalman->means[0] + error;
        shift_and_add(kalman, error / kalman->variance, kalman->forward, kalman->means);
        step_covariances(kalman);
    }
}

#endif
