#include "core/auto/work.h"

#include <math.h>

#include "core/likelihood/schur.h"
#include "core/math/vector.h"
#include "core/model/mean.h"
#include "core/results/automatic.h"

enum { FEWEST_HARMONICS = 12, MOST_HARMONICS = 30 };

/* The cost of one value in a pass of eight models: its fixed part, and that for each seasonal lag,
 * each column and each pair of columns. */
static const double BASE = 60;
static const double BY_LAG = 1.2;
static const double BY_COLUMN = 6;
static const double BY_PAIR = 0.35;
/* The Kalman filter takes the eight one at a time, and each gap adds to its rank. */
static const double KALMAN_FACTOR = 4;
/* A fit takes about so many passes for each parameter, and its profile twice as many. */
static const double PASSES = 25;
/* Each pair of an AR and an MA term can cancel, and adds modes to search. */
static const double BY_PAIRING = 0.75;
static const double LEAST_ALLOWED = 1.2e9;
static const double ALLOWED_BY_VALUE = 6e4;

static double columns_cost(double columns) {
    return BY_COLUMN * columns + BY_PAIR * columns * columns;
}

/* A column that is not a sinusoid has its own pass over the seasonal lags, which then cannot be
 * taken in blocks. */
static double pass_cost(const ArfModel *model, size_t n, size_t columns, size_t others,
                        size_t gaps) {
    const double lags = model->period * fmax(model->seasonal_differences,
                                             fmax(model->orders[ARF_SAR], model->orders[ARF_SMA]));
    if (gaps > SCHUR_MAX_GAPS) {
        return (double)n * KALMAN_FACTOR *
               (BASE + BY_LAG * lags * (1 + fmin((double)gaps, lags) / 2) +
                columns_cost((double)columns));
    }
    return (double)n *
           (BASE + BY_LAG * lags * (others + gaps > 0 ? 2 + (double)(others + gaps) : 1) +
            columns_cost((double)(columns + gaps)));
}

double work_of_fit(const ArfSeries *series, const ArfSettings *settings, size_t gaps) {
    const ArfModel *model = &settings->model;
    /* No season may leave too little room for two short-run terms. */
    const int reserved = 3 + model->orders[ARF_SAR] + model->orders[ARF_SMA];
    return pass_cost(model, series->n, arf_mean_terms(settings, series, NULL),
                     series->regressor_count + series->shift_count, gaps) *
           PASSES * fmax(arf_parameter_count(model), reserved) *
           (1 + BY_PAIRING * model->orders[ARF_AR] * model->orders[ARF_MA]);
}

double work_of_estimation(const Estimation *estimation) {
    enum { SET_UP = 2, USED_LANES = 5 };
    const Data *data = &estimation->objective.members->data;
    size_t others = 0;
    for (size_t j = 0; j < data->column_count; j++) {
        others += data->terms[j].period == 0;
    }
    const double passes = SET_UP + (double)estimation->objective.evaluations / USED_LANES;
    return passes * pass_cost(&estimation->settings.model, data->n, data->column_count, others,
                              data->gap_count);
}

double work_allowed(size_t n) {
    return fmax(LEAST_ALLOWED, ALLOWED_BY_VALUE * (double)n);
}

size_t work_outliers(size_t n) {
    enum { FEWEST = 4, CELLS = 4000000 };
    return size_min(size_max(CELLS / size_max(n, 1), FEWEST), ARF_MAX_AUTO_OUTLIERS);
}

/* They may take up a tenth of the allowance of a model with five parameters. */
int work_harmonics(size_t n) {
    int harmonics = MOST_HARMONICS;
    while (harmonics > FEWEST_HARMONICS &&
           (double)n * columns_cost(2 * harmonics) * PASSES * 5 > work_allowed(n) / 10) {
        harmonics--;
    }
    return (int)size_min((size_t)harmonics, ARF_MAX_MEAN_CELLS / 4 / size_max(n, 1));
}
