/* The coefficients of harmonic j are normal, with a deviation of scale / j^decay. Their estimates
 * are nearly independent, so each is kept in the share tau^2 / (tau^2 + its variance). That share
 * is averaged over the posterior of the scale and the decay, on a grid. */
#include "core/auto/shrinkage.h"

#include <math.h>

#include "core/math/vector.h"
#include "core/postestimation/coefficients.h"

enum { DECAYS = 3, SCALES = 20 };

/* Each scale's square is this share of the one before. */
static const double SCALE_STEP = 0.5;

/* A coefficient's estimate. */
typedef struct {
    size_t column; /* The data's. */
    double harmonic, square, variance;
} Coefficient;

static size_t list_coefficients(Regression *regression, double period, double sigma2,
                                Coefficient *list) {
    size_t count = 0;
    for (size_t j = regression->first_column; j + 1 < regression->size; j++) {
        const size_t column = regression->sources[j - regression->first_column];
        const ArfTerm term = regression->data->terms[column];
        if ((term.kind == ARF_COSINE || term.kind == ARF_SINE) && term.period == period) {
            vector_fill(regression->weights, regression->size, 0);
            regression->weights[j] = 1;
            const double estimate = regression->coefficients[j];
            list[count++] =
                (Coefficient){column, (double)term.index, estimate * estimate,
                              sigma2 * factor_variance(&regression->factor, regression->weights)};
        }
    }
    return count;
}

/* Sets each coefficient's share at one prior, and returns the logarithm of their density. */
static double shares_at(const Coefficient *list, size_t count, int decay, double scale_square,
                        double *shares) {
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        const double prior = scale_square / pow(list[i].harmonic, 2 * decay);
        const double variance = prior + list[i].variance;
        shares[i] = prior / variance;
        total -= (log(variance) + list[i].square / variance) / 2;
    }
    return total;
}

static void shrink_period(const Coefficient *list, size_t count, double sigma2, double *penalties) {
    double kept[ARF_MAX_SEASON_TERMS] = {0};
    double total = 0;
    double highest = -INFINITY;
    for (int decay = 0; decay < DECAYS; decay++) {
        double scale_square = 0;
        for (size_t i = 0; i < count; i++) {
            scale_square = fmax(scale_square, (list[i].square + list[i].variance) *
                                                  pow(list[i].harmonic, 2 * decay));
        }
        for (int i = 0; i < SCALES && scale_square > 0; i++, scale_square *= SCALE_STEP) {
            double shares[ARF_MAX_SEASON_TERMS];
            /* The prior of the scale is uniform, which its root's place on the grid allows for. */
            const double value =
                shares_at(list, count, decay, scale_square, shares) + log(scale_square) / 2;
            const double fade = exp(fmin(highest - value, 0));
            highest = fmax(highest, value);
            vector_scale(fade, count, kept);
            vector_add(exp(value - highest), shares, count, kept);
            total = fade * total + exp(value - highest);
        }
    }
    for (size_t i = 0; i < count; i++) {
        const double penalty = sqrt(sigma2 / list[i].variance * fmax(total / kept[i] - 1, 0));
        penalties[list[i].column] = isfinite(penalty) ? penalty : 0;
    }
}

ArfStatus shrinkage_find(const Data *data, const ArfModel *model, const ArfControl *control,
                         double *penalties, ArfError *error) {
    vector_fill(penalties, data->column_count, 0);
    if (data->column_count == 0 || data->terms[0].kind != ARF_COSINE) {
        return ARF_OK;
    }
    Process process;
    process_expand(model, &process);
    Regression regression;
    const ArfStatus status =
        regression_init(&regression, data, &process, (Ahead){0}, control, error);
    for (size_t j = 0; status == ARF_OK && j < data->column_count; j++) {
        const ArfTerm term = data->terms[j];
        if (term.kind == ARF_COSINE && (j == 0 || term.period != data->terms[j - 1].period)) {
            const double sigma2 =
                residual_variance(&regression).sigma2 / (data->units.scale * data->units.scale);
            Coefficient list[ARF_MAX_SEASON_TERMS];
            const size_t count = list_coefficients(&regression, term.period, sigma2, list);
            shrink_period(list, count, sigma2, penalties);
        }
    }
    regression_free(&regression);
    return status;
}
