/* m differences wipe out exactly the polynomials of degree below m. So one QR factor of
 * [polynomials | columns | series], over the observed rows, answers every question of rank: without
 * its first m rows, it describes the columns with those polynomials taken out. With
 * a seasonal difference, each row has the last observed one of its season subtracted. */
#include "core/likelihood/rank.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "core/math/detrend.h"
#include "core/math/factor.h"
#include "core/math/vector.h"

enum { TERMS = MAX_DIFFERENCES + 1, PIECE = 256 };

/* The error of a value that was printed with 15 digits, relative to the largest. */
static const double ROUNDING = 16 * DBL_EPSILON;
/* A column that keeps less than this share of its norm adds nothing. */
static const double LEAST_SHARE = 1e-9;

typedef struct {
    Data *data;
    Factor factor;
    double *work; /* PIECE rows of every column; later, an orthonormal basis. */
    double *loadings;
    double root_count; /* The square root of the number of observed rows. */
    size_t next_gap;
    size_t last_seen[ARF_MAX_WHOLE_PERIOD]; /* The position from 1 of each season's last value. */
} Rank;

/* A quick proof that a series is no polynomial, which nearly always succeeds at the first try. */
static bool has_rough_stretch(const Data *data, const ArfSeries *series) {
    const double noise = (1 << TERMS) * 8 * ROUNDING * data->units.magnitude;
    size_t run = 0;
    for (size_t t = 0; t < data->n; t++) {
        run = isnan(series->values[t]) ? 0 : run + 1;
        if (run > TERMS) {
            double window[TERMS + 1];
            vector_copy(data->y + t - TERMS, TERMS + 1, window);
            vector_difference(TERMS, TERMS + 1, window);
            if (fabs(window[0]) > noise) {
                return true;
            }
        }
    }
    return false;
}

static double value_at(const Data *data, size_t j, size_t t) {
    if (j >= TERMS) {
        return j - TERMS < data->column_count ? data->columns[(j - TERMS) * data->n + t]
                                              : data->y[t];
    }
    const double time = 2 * (double)t / (double)data->n - 1;
    double power = time * (double)data->n / data->seasonal_lag;
    for (size_t i = 0; i < j; i++) {
        power *= time;
    }
    return power;
}

static void read_seasonal_differences(Rank *rank, size_t first, size_t count) {
    const Data *data = rank->data;
    for (size_t t = first; t < first + count; t++) {
        size_t *last = &rank->last_seen[t % (size_t)data->seasonal_lag];
        for (size_t j = 0; j < rank->factor.size; j++) {
            rank->work[j * PIECE + t - first] =
                *last > 0 ? value_at(data, j, t) - value_at(data, j, *last - 1) : 0;
        }
        const bool gap = rank->next_gap < data->gap_count && data->gaps[rank->next_gap] == t;
        rank->next_gap += gap;
        *last = gap ? *last : t + 1;
    }
}

static void read_levels(Rank *rank, size_t first, size_t count) {
    const Data *data = rank->data;
    detrend_basis(data->n, TERMS, first, count, PIECE, rank->work);
    for (size_t j = 0; j <= data->column_count; j++) {
        const double *column = j < data->column_count ? data->columns + j * data->n : data->y;
        vector_copy(column + first, count, rank->work + (TERMS + j) * PIECE);
    }
}

static ArfStatus refuse_unseen_season(const Rank *rank, ArfError *error) {
    for (int i = 0; i < rank->data->seasonal_lag; i++) {
        if (rank->last_seen[i] == 0) {
            return arf_invalid(error, "inapplicable_option", "season/d",
                               "Value %d is missing in every season, so there is no seasonal "
                               "difference for it. Use season.p or harmonics in place of season.d.",
                               i + 1);
        }
    }
    return ARF_OK;
}

static ArfStatus factorize(Rank *rank, const ArfControl *control) {
    const Data *data = rank->data;
    const size_t size = TERMS + data->column_count + 1;
    factor_start(&rank->factor, size, true);
    size_t gap = 0;
    for (size_t first = 0; first < data->n; first += PIECE) {
        if (arf_should_stop(control)) {
            return ARF_STOPPED;
        }
        const size_t count = size_min(PIECE, data->n - first);
        (data->seasonal_lag > 0 ? read_seasonal_differences : read_levels)(rank, first, count);
        for (; gap < data->gap_count && data->gaps[gap] < first + count; gap++) {
            for (size_t j = 0; j < size; j++) {
                rank->work[j * PIECE + data->gaps[gap] - first] = 0;
            }
        }
        factor_add(&rank->factor, (Rows){rank->work, PIECE, count, .first_column = 0});
    }
    return ARF_OK;
}

/* Takes out of column j (the series, past the last) the first `terms` polynomials and the earlier
 * columns that were kept. Returns the norm of the rest, and leaves its direction in the basis. */
static double orthogonalize(Rank *rank, int terms, const unsigned char *fates, size_t j) {
    const size_t size = rank->factor.size;
    double *rest = rank->work + j * size;
    double *loadings = rank->loadings + j * size;
    vector_fill(rest, size, 0);
    vector_fill(loadings, size, 0);
    vector_copy(rank->factor.r + (TERMS + j) * size, TERMS + j + 1, rest);
    vector_fill(rest, (size_t)terms, 0);
    for (size_t i = 0; i < j; i++) {
        if (fates[i] != COLUMN_DROPPED) {
            loadings[i] = vector_dot(rank->work + i * size, rest, size);
            vector_add(-loadings[i], rank->work + i * size, size, rest);
        }
    }
    loadings[j] = sqrt(vector_dot(rest, rest, size));
    vector_scale(loadings[j] > 0 ? 1 / loadings[j] : 0, size, rest);
    return loadings[j];
}

/* Writes the dropped column j as a sum of kept ones, and marks those that take part. */
static void mark_entangled(Rank *rank, size_t j, double noise, unsigned char *fates) {
    const size_t size = rank->factor.size;
    double *loadings = rank->loadings + j * size;
    for (size_t i = j; i-- > 0;) {
        const double *own = rank->loadings + i * size;
        if (fates[i] != COLUMN_DROPPED && fabs(loadings[i]) > noise) {
            vector_add(-loadings[i] / own[i], own, i, loadings);
            fates[i] = COLUMN_ENTANGLED;
        }
    }
}

static void decide_fates(Rank *rank, int terms, unsigned char *fates) {
    const Data *data = rank->data;
    for (size_t j = 0; j < data->column_count; j++) {
        const double *whole = rank->factor.r + (TERMS + j) * rank->factor.size;
        const double noise = fmax(LEAST_SHARE * sqrt(vector_dot(whole, whole, TERMS + j + 1)),
                                  ROUNDING * data->column_units[j].magnitude * rank->root_count);
        fates[j] = COLUMN_IDENTIFIED;
        if (orthogonalize(rank, terms, fates, j) <= noise) {
            fates[j] = COLUMN_DROPPED;
            mark_entangled(rank, j, noise, fates);
        }
    }
}

static ArfStatus refuse_collinear(const Data *data, const ArfSeries *series, ArfError *error) {
    for (size_t j = 0; j < data->column_count; j++) {
        if (data->fates[0][j] != COLUMN_DROPPED) {
            continue;
        }
        const ArfTerm term = data->terms[j];
        if (term.kind == ARF_SHIFT) {
            return arf_invalid(error, "collinear_regressors", "shifts",
                               "The shift at position %zu cannot be told from the rest of the "
                               "mean. It needs observed values of its own before and after it, and "
                               "no regressor that steps there. Move it, or leave it out.",
                               term.index + 1);
        }
        if (term.kind == ARF_WEEKDAY) {
            return arf_invalid(
                error, "collinear_regressors", "weekdays",
                "The days of the week cannot all be told apart: one has no observed value, or the "
                "season has their levels already. Leave out weekdays.");
        }
        if (term.kind != ARF_REGRESSOR) {
            return arf_invalid(error, "collinear_regressors", "season",
                               "Harmonic %zu of the season is collinear with the terms before it "
                               "at the observed times. Use fewer harmonics.",
                               term.index);
        }
        return arf_invalid(error, "collinear_regressors", "regressors",
                           "The regressor \"%.80s\" is collinear: it is zero, or a combination of "
                           "the trend, the season and the regressors before it. Remove it.",
                           series->regressor_names[term.index]);
    }
    return ARF_OK;
}

static ArfStatus refuse_exact_fit(Rank *rank, ArfError *error) {
    const Data *data = rank->data;
    const size_t last = data->column_count;
    /* The data's own rounding, and the factor's. */
    const double noise = ROUNDING * (data->units.magnitude + 4) * rank->root_count;
    unsigned char fates[MAX_MEAN_COLUMNS];
    for (size_t j = 0; j < last; j++) {
        fates[j] = COLUMN_DROPPED;
    }
    for (int terms = 1; terms <= TERMS; terms++) {
        if (orthogonalize(rank, terms, fates, last) > noise) {
            continue;
        }
        if (data->seasonal_lag > 0) {
            return arf_invalid(error, "perfect_fit", "series",
                               "The series repeats exactly every %d values, apart from a "
                               "polynomial in time, so there is no noise to model.",
                               data->seasonal_lag);
        }
        if (terms == 1) {
            return arf_invalid(error, "constant_series", "series",
                               "The series is constant, apart from rounding in its last digits. "
                               "There is no variation to model.");
        }
        return arf_invalid(error, "polynomial_series", "series",
                           "The series is exactly a polynomial of degree %d in time, so there is "
                           "no noise to model. Check that it is not a counter or a time column.",
                           terms - 1);
    }
    decide_fates(rank, TERMS, fates);
    if (orthogonalize(rank, TERMS, fates, last) <= noise) {
        return arf_invalid(error, "perfect_fit", "series",
                           "The regressors and the season, with a polynomial in time, give the "
                           "series exactly, so there is no noise to model. Check that the series "
                           "is not among its own regressors.");
    }
    return ARF_OK;
}

ArfStatus rank_check(Data *data, const ArfSeries *series, const ArfControl *control,
                     ArfError *error) {
    if (data->column_count == 0 && data->seasonal_lag == 0 && has_rough_stretch(data, series)) {
        return ARF_OK;
    }
    const size_t size = TERMS + data->column_count + 1;
    Rank rank = {.data = data,
                 .work = vector_new(size * size_max(size, PIECE)),
                 .loadings = vector_new(size * size),
                 .root_count = sqrt((double)(data->n - data->gap_count))};
    ArfStatus status = ARF_NO_MEMORY;
    if (factor_init(&rank.factor, size) && rank.work && rank.loadings) {
        status = factorize(&rank, control);
    }
    if (status == ARF_OK) {
        status = refuse_unseen_season(&rank, error);
    }
    if (status == ARF_OK) {
        for (int m = 0; m <= MAX_DIFFERENCES; m++) {
            decide_fates(&rank, m > data_trend_terms(data) ? m : data_trend_terms(data),
                         data->fates[m]);
        }
        status = refuse_collinear(data, series, error);
    }
    if (status == ARF_OK) {
        status = refuse_exact_fit(&rank, error);
    }
    factor_free(&rank.factor);
    free(rank.work);
    free(rank.loadings);
    return status;
}
