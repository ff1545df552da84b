#include "core/estimate/binned.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/estimate/moments.h"
#include "core/estimate/prior.h"
#include "core/math/elementary.h"

/* Keeps the spectrum finite where a root on the unit circle meets a frequency. */
static const double LEAST_GAIN = 1e-30;
/* Cancelling roots make the information singular. This is that of a prior as wide as the box. */
static const double RIDGE = 0.5;

static ArfStatus add_member(BinnedWhittle *binned, Objective *objective, size_t i,
                            const ArfModel *model) {
    Member *member = &objective->members[i];
    const Data *data = &member->data;
    Design *design = &member->designs[0];
    if (arf_should_stop(objective->control) ||
        !design_set(design, data, 0, 0, objective->control)) {
        return ARF_STOPPED;
    }
    binned->guess += moments_guess(design_series(design), design->rows) *
                     (double)(data->n - data->gap_count) / binned->size;
    if (binned->count == 0) {
        return ARF_OK;
    }
    const int k = moments_differences(design_series(design), design->rows);
    design = &member->designs[k % 2];
    if (!design_set(design, data, k, k, objective->control)) {
        return ARF_STOPPED;
    }
    const bool ready = bins_init(&binned->members[i], design, model);
    binned->stride = size_max(binned->stride, binned->members[i].count);
    return ready ? ARF_OK : ARF_NO_MEMORY;
}

ArfStatus binned_init(BinnedWhittle *binned, Objective *objective, const ArfModel *model) {
    const size_t parameters = (size_t)arf_parameter_count(model);
    *binned = (BinnedWhittle){.size = (double)objective->observed, .last_d = NAN};
    if (parameters > 1) {
        binned->members = calloc(objective->count, sizeof(Bins));
        if (!binned->members) {
            return ARF_NO_MEMORY;
        }
        binned->count = objective->count;
    }
    ArfStatus status = ARF_OK;
    for (size_t i = 0; status == ARF_OK && i < objective->count; i++) {
        status = add_member(binned, objective, i, model);
    }
    binned->work = status == ARF_OK ? lanes_new(binned->stride) : NULL;
    if (status == ARF_OK && !binned->work) {
        return ARF_NO_MEMORY;
    }
    return status;
}

void binned_free(BinnedWhittle *binned) {
    for (size_t i = 0; i < binned->count; i++) {
        bins_free(&binned->members[i]);
    }
    free(binned->members);
    free(binned->work);
    *binned = (BinnedWhittle){0};
}

/* A model as the loops over the bins take it. Where its orders are constants, they unroll. */
typedef struct {
    int p, q;
    bool plain; /* It has no other block. */
} Shape;

/* One polynomial's gain. Its scores are to be divided by that, and are the same for AR and MA. */
INLINED void set_gain(const Bins *bins, size_t b, const double *values, int order, bool seasonal,
                      double sign, Lanes *gain, Lanes *scores) {
    const Lanes cosine = bins->cosines[seasonal][b];
    const Lanes sine = bins->sines[seasonal][b];
    Lanes cosines[ARF_MAX_ORDER];
    Lanes sines[ARF_MAX_ORDER];
    Lanes real = ONES;
    Lanes imaginary = {0};
    for (int j = 0; j < order; j++) {
        cosines[j] = cosine;
        sines[j] = sine;
        if (j > 0) {
            cosines[j] = cosines[j - 1] * cosine - sines[j - 1] * sine;
            sines[j] = sines[j - 1] * cosine + cosines[j - 1] * sine;
        }
        real += sign * values[j] * cosines[j];
        imaginary += sign * values[j] * sines[j];
    }
    *gain = real * real + imaginary * imaginary + LEAST_GAIN;
    for (int j = 0; j < order; j++) {
        scores[j] = 2 * (real * cosines[j] + imaginary * sines[j]);
    }
}

/* Takes an AR and an MA polynomial into one over the spectrum. */
INLINED void apply_pair(const Bins *bins, size_t b, const ArfModel *model, bool seasonal, int p,
                        int q, Lanes *inverse, Lanes *scores) {
    Lanes ar;
    Lanes ma;
    set_gain(bins, b, model->values + (seasonal ? ARF_FIRST_SAR : ARF_FIRST_AR), p, seasonal, -1,
             &ar, scores);
    set_gain(bins, b, model->values + (seasonal ? ARF_FIRST_SMA : ARF_FIRST_MA), q, seasonal, 1,
             &ma, scores + p);
    const Lanes reciprocal = 1 / (ar * ma);
    const Lanes over_ar = reciprocal * ma;
    const Lanes over_ma = reciprocal * ar;
    *inverse *= ar * over_ma;
    for (int j = 0; j < p; j++) {
        scores[j] *= over_ar;
    }
    for (int j = 0; j < q; j++) {
        scores[p + j] *= over_ma;
    }
}

/* One over the spectrum at some bins, and the scores, which are the derivatives of its logarithm.
 */
INLINED void set_spectrum(const Bins *bins, size_t b, const Lanes *fractional,
                          const ArfModel *model, Shape shape, Lanes *inverse, Lanes *scores) {
    *inverse = fractional[b];
    scores[0] = -bins->log_gains[b];
    apply_pair(bins, b, model, false, shape.p, shape.q, inverse, scores + 1);
    if (shape.plain) {
        return;
    }
    const int *orders = model->orders;
    const int own = 1 + shape.p + shape.q + orders[ARF_SAR] + orders[ARF_SMA];
    apply_pair(bins, b, model, true, orders[ARF_SAR], orders[ARF_SMA], inverse,
               scores + 1 + shape.p + shape.q);
    if (orders[ARF_NOISE] > 0) {
        const Lanes share =
            1 / (1 + model->values[ARF_FIRST_NOISE] * bins->noise_gains[b] * *inverse);
        *inverse *= share;
        for (int number = 0; number < own; number++) {
            scores[number] *= share;
        }
        scores[own] = bins->noise_gains[b] * *inverse;
    }
}

INLINED const Lanes *fractional_part(BinnedWhittle *binned, const Bins *bins, double d) {
    double *powers = (double *)binned->work;
    const double *log_gains = (const double *)bins->log_gains;
    const double delta = d - bins->k;
    if (binned->count > 1 || d != binned->last_d) {
        binned->last_d = d;
        for (size_t i = 0, end = bins->count * LANE_COUNT; i < end; i++) {
            powers[i] = elementary_exp(delta * log_gains[i]);
        }
    }
    return binned->work;
}

INLINED Shape shape_of(const ArfModel *model) {
    const int *orders = model->orders;
    return (Shape){orders[ARF_AR], orders[ARF_MA],
                   orders[ARF_SAR] + orders[ARF_SMA] + orders[ARF_NOISE] == 0};
}

INLINED double add_likelihood(BinnedWhittle *binned, const Bins *bins, const ArfModel *model,
                              Shape shape, double *gradient) {
    const int count = shape.plain ? 1 + shape.p + shape.q : arf_parameter_count(model);
    const Lanes *fractional = fractional_part(binned, bins, model->d);
    Lanes observed[ARF_MAX_PARAMETERS];
    Lanes expected[ARF_MAX_PARAMETERS];
    for (int i = 0; i < count; i++) {
        observed[i] = expected[i] = (Lanes){0};
    }
    Lanes squares = {0};
    Lanes logs = {0};
    Lanes held = ONES; /* Bins of one weight share a logarithm. */
    for (size_t b = 0, end = bins->count; b < end; b++) {
        Lanes inverse;
        Lanes scores[ARF_MAX_PARAMETERS];
        set_spectrum(bins, b, fractional, model, shape, &inverse, scores);
        const Lanes whitened = bins->power[b] * inverse;
        squares += whitened;
        for (int i = 0; i < count; i++) {
            observed[i] += scores[i] * whitened;
            expected[i] += scores[i] * bins->weights[b];
        }
        if (b % 2 == 0 && b < bins->paired) {
            held = inverse;
            continue;
        }
        inverse *= held;
        held = ONES;
        lanes_log(&inverse);
        logs += bins->weights[b] * inverse;
    }
    const double precision = bins->weight / lanes_sum(&squares);
    for (int i = 0; gradient && i < count; i++) {
        const Lanes excess = precision * observed[i] - expected[i];
        gradient[i] = lanes_sum(&excess) + (bins == binned->members ? 0 : gradient[i]);
    }
    return lanes_sum(&logs) + bins->weight * log(precision);
}

VECTORIZED double binned_likelihood(void *context, const ArfModel *model, double *gradient) {
    BinnedWhittle *binned = context;
    const Shape shape = shape_of(model);
    double total = 0;
    for (const Bins *bins = binned->members; bins < binned->members + binned->count; bins++) {
#define ADD_IF_ORDER(own_p, own_q)                                                                 \
    if (shape.plain && shape.p == (own_p) && shape.q == (own_q)) {                                 \
        total += add_likelihood(binned, bins, model, (Shape){own_p, own_q, true}, gradient);       \
        continue;                                                                                  \
    }
        USUAL_ORDERS(ADD_IF_ORDER)
        total += add_likelihood(binned, bins, model, shape, gradient);
    }
    return isfinite(total) ? total : -INFINITY;
}

double binned_d_information(double n) {
    return n * M_PI * M_PI / 6;
}

/* The information, by number, is the covariance of the scores over the frequencies. */
VECTORIZED static void add_information(BinnedWhittle *binned, const Bins *bins,
                                       const ArfModel *model, int count, Matrix *information) {
    const Lanes *fractional = fractional_part(binned, bins, model->d);
    Lanes sums[ARF_MAX_PARAMETERS * (ARF_MAX_PARAMETERS + 3) / 2];
    Lanes *products = sums + count;
    memset(sums, 0, (size_t)(count * (count + 3) / 2) * sizeof *sums);
    for (size_t b = 0; b < bins->count; b++) {
        Lanes inverse;
        Lanes scores[ARF_MAX_PARAMETERS];
        set_spectrum(bins, b, fractional, model, shape_of(model), &inverse, scores);
        for (int i = 0, at = 0; i < count; i++) {
            const Lanes weighted = scores[i] * bins->weights[b];
            sums[i] += weighted;
            for (int j = 0; j <= i; j++) {
                products[at++] += weighted * scores[j];
            }
        }
    }
    Point totals;
    for (int i = 0; i < count; i++) {
        totals[i] = lanes_sum(&sums[i]);
        for (int j = 0; j <= i; j++) {
            const double sum = lanes_sum(products++) - totals[i] * totals[j] / bins->weight;
            information->at[j][i] = information->at[i][j] += isfinite(sum) ? sum : 0;
        }
    }
}

void binned_information(BinnedWhittle *binned, const Reparam *reparam, const double *x,
                        Matrix *information) {
    if (binned->count == 0) {
        information->at[0][0] = binned_d_information(binned->size);
        return;
    }
    ArfModel model;
    Matrix jacobian;
    Matrix by_number;
    reparam_linearize(reparam, x, &model, &jacobian);
    const int count = arf_parameter_count(&model);
    for (int i = 0; i < count; i++) {
        vector_fill(by_number.at[i], (size_t)count, 0);
    }
    for (const Bins *bins = binned->members; bins < binned->members + binned->count; bins++) {
        add_information(binned, bins, &model, count, &by_number);
    }
    for (int i = 0; i < reparam->dimension; i++) {
        Point half = {0};
        for (int a = 0; a < count; a++) {
            for (int b = 0; jacobian.at[a][i] != 0 && b < count; b++) {
                half[b] += jacobian.at[a][i] * by_number.at[a][b];
            }
        }
        for (int j = 0; j <= i; j++) {
            double sum = i != j ? 0 : reparam->with_prior ? prior_curvature(reparam, x, i) : RIDGE;
            for (int b = 0; b < count; b++) {
                sum += half[b] * jacobian.at[b][j];
            }
            information->at[i][j] = information->at[j][i] = sum;
        }
    }
}
