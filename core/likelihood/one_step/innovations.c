/* The likelihood whitens the noise u = phi(B) x first and the initial values x_0 .. x_(p-1) last,
 * which is not time order. Here the initial values come first. With e_t the standardised errors of
 * u, and l_t their covariances with the initial values,
 *
 *     a_t = initial - sum_(s<t) l_s e_s   has covariance   S_t = S_0 - sum_(s<t) l_s l_s',
 *
 * and given all before it, e_t has mean l_t' S_t^-1 a_t and variance 1 - l_t' S_t^-1 l_t. */
#include "core/likelihood/one_step/innovations.h"

#include <math.h>
#include <stdlib.h>

#include "core/likelihood/autoregression.h"
#include "core/likelihood/schur.h"
#include "core/math/polynomial.h"
#include "core/math/vector.h"

int least_differences(double d) {
    return (int)fmax(0, floor(d + 0.5));
}

ArfStatus innovations_singular(ArfError *error) {
    return arf_invalid(error, "degenerate_model", "p",
                       "The model is numerically singular: its AR roots are too near the unit "
                       "circle. Lower p, or let a higher d stand for a unit root.");
}

static void whiten_noise(Innovations *innovations, size_t count, double *u) {
    filter_set(innovations->filter, innovations->delta);
    vector_multiply(u, innovations->noise.before, count, u);
    filter_column(innovations->filter, count, u);
    vector_multiply(u, innovations->noise.after, count, u);
}

/* With one AR term S_t is a number, and only its running sum need go row by row. */
VECTORIZED static bool find_single_gains(Innovations *innovations) {
    const size_t count = innovations->rows - 1;
    const double *restrict cross = innovations->cross_covariances;
    double *restrict gains = innovations->gains;
    double *restrict scales = innovations->scales;
    double left = innovations->initial_root.at[0][0] * innovations->initial_root.at[0][0];
    for (size_t t = 0; t < count; t++) {
        gains[t] = left;
        left -= cross[t] * cross[t];
    }
    const size_t past = innovations->past - 1;
    innovations->final_precision.at[0][0] = 1 / (past < count ? gains[past] : left);
    for (size_t t = 0; t < count; t++) {
        gains[t] = cross[t] / gains[t];
        scales[t] = sqrt(1 - gains[t] * cross[t]);
    }
    return left > 0;
}

static bool find_gains(Innovations *innovations, Matrix *precision) {
    const int p = innovations->process.p;
    const size_t count = innovations->rows - (size_t)p;
    if (p == 1) {
        return find_single_gains(innovations);
    }
    for (size_t t = 0; t < count; t++) {
        double *gains = innovations->gains + t * (size_t)p;
        double variance = 1;
        for (int i = 0; i < p; i++) {
            gains[i] = 0;
            for (int j = 0; j < p; j++) {
                gains[i] +=
                    precision->at[i][j] * innovations->cross_covariances[(size_t)j * count + t];
            }
            variance -= gains[i] * innovations->cross_covariances[(size_t)i * count + t];
        }
        if (!(variance > 0)) {
            return false;
        }
        innovations->scales[t] = sqrt(variance);
        for (int i = 0; i < p; i++) {
            for (int j = 0; j < p; j++) {
                precision->at[i][j] += gains[i] * gains[j] / variance;
            }
        }
        if (t + 1 + (size_t)p == innovations->past) {
            matrix_copy(p, precision, &innovations->final_precision);
        }
    }
    return true;
}

static ArfStatus prepare_autoregression(Innovations *innovations, ArfError *error) {
    const int order = innovations->process.p;
    const size_t p = (size_t)order;
    const size_t count = innovations->rows - p;
    innovations->cross_covariances = vector_new(p * count);
    innovations->gains = vector_new(p * count);
    innovations->scales = vector_new(innovations->rows + p);
    if (!innovations->cross_covariances || !innovations->gains || !innovations->scales) {
        return ARF_NO_MEMORY;
    }
    double *cross = innovations->scales;
    Matrix *root = &innovations->initial_root;
    if (autoregression_covariances(&innovations->process, innovations->delta, innovations->rows,
                                   cross, root) &&
        autoregression_root(order, root->at[0][0], root)) {
        for (size_t s = 0; s < p; s++) {
            vector_copy(cross + p - s, count, innovations->cross_covariances + s * count);
            whiten_noise(innovations, count, innovations->cross_covariances + s * count);
        }
        Matrix precision;
        matrix_invert(order, root, &precision);
        if (find_gains(innovations, &precision)) {
            return ARF_OK;
        }
    }
    return innovations_singular(error);
}

static ArfStatus prepare_kalman(Innovations *innovations, bool coarse) {
    const Process *process = &innovations->process;
    innovations->covariance_work = covariance_new(process);
    innovations->kalman = kalman_new(process, (KalmanLimits){.columns = 1});
    if (!innovations->covariance_work || !innovations->kalman) {
        return ARF_NO_MEMORY;
    }
    const unsigned rounding = denormals_flush();
    innovations->covariances = covariance_compute(
        innovations->covariance_work, process, 1, innovations_differencing(innovations),
        innovations->rows, (CovarianceForm){true, coarse});
    denormals_restore(rounding);
    return ARF_OK;
}

int innovations_fewest_differences(const Process *process) {
    /* Below -0.75 running sums take over, but those of added noise would not be stationary. */
    const bool summed = process->d < -0.75 && process->noise == 0;
    return summed ? (int)ceil(process->d - 0.25) : least_differences(process->d);
}

static void lay_out(Innovations *innovations, const Process *process, int k, size_t n,
                    size_t starts, size_t ahead) {
    const size_t past = (size_t)((long)n - process->seasonal_lag - k) + starts;
    *innovations = (Innovations){.process = *process,
                                 .k = k,
                                 .starts = starts,
                                 .delta = process->d - k,
                                 .past = past,
                                 .rows = past + ahead};
}

ArfStatus innovations_init_coarse(Innovations *innovations, const Process *process, int k,
                                  size_t n) {
    lay_out(innovations, process, k, n, 0, 0);
    return prepare_kalman(innovations, true);
}

ArfStatus innovations_init(Innovations *innovations, const Process *process, int k, size_t n,
                           size_t gaps, size_t ahead, ArfError *error) {
    const bool plain = process_is_plain(process) && gaps <= SCHUR_MAX_GAPS;
    lay_out(innovations, process, k, n, plain ? (size_t)process->q : 0, ahead);
    if (!plain) {
        return prepare_kalman(innovations, false);
    }
    innovations->filter = filter_new(innovations->rows);
    if (!innovations->filter || !fractional_noise_init(&innovations->noise, innovations->rows)) {
        return ARF_NO_MEMORY;
    }
    fractional_noise_set(&innovations->noise, innovations->delta, 0, innovations->rows);
    return process->p > 0 ? prepare_autoregression(innovations, error) : ARF_OK;
}

void innovations_free(Innovations *innovations) {
    free(innovations->covariance_work);
    free(innovations->kalman);
    free(innovations->filter);
    fractional_noise_free(&innovations->noise);
    free(innovations->cross_covariances);
    free(innovations->gains);
    free(innovations->scales);
    *innovations = (Innovations){0};
}

size_t innovations_room(const Innovations *innovations) {
    return (innovations->rows + (size_t)(innovations->process.seasonal_lag + abs(innovations->k)) +
            7) /
           8 * 8;
}

double *innovations_levels(const Innovations *innovations, double *column) {
    return column + innovations->starts;
}

void innovations_difference(const Innovations *innovations, double *column) {
    const Differencing differencing = innovations_differencing(innovations);
    const long n =
        (long)(innovations->rows - innovations->starts) + differencing_offset(differencing);
    vector_fill(column, innovations->starts, 0);
    differencing_apply(differencing, (size_t)n, column + innovations->starts);
}

/* Takes the initial values' share out of the noise errors from `first` on, or with `back` puts it
 * in. */
INLINED void condition_for_order(const Innovations *innovations, size_t p, double *restrict initial,
                                 size_t first, bool back, double *restrict errors) {
    const size_t count = innovations->rows - p;
    for (size_t t = first; p > 0 && t < count; t++) {
        double expected = 0;
        for (size_t i = 0; i < p; i++) {
            expected += innovations->gains[t * p + i] * initial[i];
        }
        const double given = errors[t - first];
        const double scale = innovations->scales[t];
        const double plain = back ? expected + scale * given : given;
        errors[t - first] = back ? plain : (given - expected) / scale;
        for (size_t i = 0; i < p; i++) {
            initial[i] -= innovations->cross_covariances[i * count + t] * plain;
        }
    }
}

static void condition_on_initial(const Innovations *innovations, double *initial, size_t first,
                                 bool back, double *errors) {
    if (innovations->process.p == 1 && !back) {
        condition_for_order(innovations, 1, initial, first, false, errors);
    } else {
        condition_for_order(innovations, (size_t)innovations->process.p, initial, first, back,
                            errors);
    }
}

void innovations_whiten(Innovations *innovations, double *column) {
    const Process *process = &innovations->process;
    const size_t p = (size_t)process->p;
    double inverse[ARF_MAX_ORDER];
    polynomial_negate(process->q, process->ma, inverse);
    polynomial_divide(process->q, inverse, 0, innovations->rows, column);
    polynomial_multiply(process->p, process->ar, p, innovations->rows, column);
    whiten_noise(innovations, innovations->rows - p, column + p);
    double initial[ARF_MAX_ORDER];
    vector_copy(column, p, initial);
    condition_on_initial(innovations, initial, 0, false, column + p);
    matrix_forward(process->p, &innovations->initial_root, column);
}

VECTORIZED void innovations_scales(const Innovations *innovations, size_t first, size_t count,
                                   double *restrict scales) {
    const size_t p = (size_t)innovations->process.p;
    const FractionalNoise *noise = &innovations->noise;
    const size_t end = first + count;
    size_t row = first;
    for (; row < size_min(p, end); row++) {
        scales[row - first] = innovations->initial_root.at[row][row];
    }
    for (; row < end; row++) {
        scales[row - first] = (p > 0 ? innovations->scales[row - p] : 1) /
                              (noise->before[row - p] * noise->after[row - p]);
    }
}

double *innovations_series(const Innovations *innovations, double *errors) {
    return errors + innovations->starts + (innovations->k < 0 ? -innovations->k : 0);
}

void innovations_colour_noise(Innovations *innovations, size_t first, double *errors) {
    const Process *process = &innovations->process;
    const size_t count = innovations->rows - first;
    const size_t initial = first == 0 ? (size_t)process->p : 0;
    const size_t offset = first + initial - (size_t)process->p;
    double *u = errors + initial;
    for (size_t t = 0; t < count - initial; t++) {
        u[t] /= innovations->noise.after[offset + t];
    }
    filter_set(innovations->filter, -innovations->delta);
    filter_column(innovations->filter, count - initial, u);
    for (size_t t = 0; t < count - initial; t++) {
        u[t] /= innovations->noise.before[offset + t];
    }
    polynomial_divide(process->p, process->ar, initial, count, errors);
    double negated[ARF_MAX_ORDER];
    polynomial_negate(process->q, process->ma, negated);
    polynomial_multiply(process->q, negated, 0, count, errors);
    const size_t start = first == 0 ? (size_t)process->q : 0;
    differencing_undo(innovations_differencing(innovations), count - start, errors + start);
}

static void colour_by_kalman(Innovations *innovations, double *errors) {
    const Differencing differencing = innovations_differencing(innovations);
    const unsigned rounding = denormals_flush();
    kalman_start(innovations->kalman, innovations->covariances,
                 (KalmanInput){differencing, 1, .past = innovations->rows});
    kalman_colour(innovations->kalman, innovations->rows, errors);
    denormals_restore(rounding);
    differencing_undo(differencing, innovations->rows, errors);
}

void innovations_colour(Innovations *innovations, size_t first, double *errors) {
    if (innovations->covariances) {
        colour_by_kalman(innovations, errors);
        return;
    }
    const size_t p = (size_t)innovations->process.p;
    double initial[ARF_MAX_ORDER] = {0};
    if (first == 0) {
        for (size_t i = p; i-- > 0;) {
            initial[i] = errors[i] = vector_dot(innovations->initial_root.at[i], errors, i + 1);
        }
        condition_on_initial(innovations, initial, 0, true, errors + p);
    } else {
        condition_on_initial(innovations, initial, first - p, true, errors);
    }
    innovations_colour_noise(innovations, first, errors);
}
