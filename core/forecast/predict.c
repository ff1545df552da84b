/* Whitening is causal, so the future rows of the whitened series are its future one-step errors.
 * For the best forecast they are zero. The series is therefore extended by any values, and what
 * their errors colour to is taken away again. The other columns, treated alike, carry the error in
 * the coefficients. */
#include "core/forecast/predict.h"

#include <math.h>
#include <stdlib.h>

#include "core/forecast/forecast_variance.h"
#include "core/math/vector.h"
#include "core/postestimation/coefficients.h"

/* The variance that the future's own innovations cause. The first p values tell a little about
 * the future noise, which takes a term of rank p away. */
static ArfStatus add_innovation_variance(Innovations *innovations, size_t steps, double *variance) {
    const size_t p = (size_t)innovations->process.p;
    const size_t count = innovations->rows - p;
    if (!forecast_variance_add(innovations, variance)) {
        return ARF_NO_MEMORY;
    }
    double *paths[ARF_MAX_ORDER];
    for (size_t i = 0; i < p; i++) {
        paths[i] = innovations->cross_covariances + (i + 1) * count - steps;
        innovations_colour_noise(innovations, innovations->past, paths[i]);
        for (size_t j = 0; j <= i; j++) {
            const double weight = (i == j ? 1 : 2) * innovations->final_precision.at[i][j];
            for (size_t t = 0; t < steps; t++) {
                variance[t] -= weight * paths[i][t] * paths[j][t];
            }
        }
    }
    return ARF_OK;
}

static ArfStatus extrapolate(Regression *regression, size_t steps, Prediction prediction) {
    Innovations *innovations = &regression->innovations;
    const size_t past = innovations->past;
    const size_t last = regression->size - 1;
    double *errors = regression_column(regression, last) + past;
    for (size_t j = 0; j < regression->first_trend; j++) {
        vector_add(-regression->coefficients[j], regression_column(regression, j) + past, steps,
                   errors);
    }
    /* The Kalman filter has left the future rows as forecast errors already. */
    if (!regression->variances) {
        innovations_colour(innovations, past, errors);
    }
    vector_fill(prediction.mean, steps, regression->data->y[regression->data->n - 1]);
    vector_add(-1, errors, steps, prediction.mean);

    vector_fill(prediction.variance, steps, 0);
    factor_divide(&regression->factor,
                  (Rows){regression->white + past, regression->stride, steps, .first_column = 0});
    for (size_t j = 0; j < last; j++) {
        if (arf_should_stop(regression->control)) {
            return ARF_STOPPED;
        }
        double *path = regression_column(regression, j) + past;
        if (!regression->variances) {
            innovations_colour(innovations, past, path);
        }
        if (prediction.loadings) {
            vector_copy(path, steps, *prediction.loadings + j * steps);
        }
        vector_multiply(path, path, steps, path);
        vector_add(1, path, steps, prediction.variance);
    }
    if (regression->variances) {
        vector_add(1, regression->variances + past, steps, prediction.variance);
        return ARF_OK;
    }
    /* This spends the cross-covariances, so it comes last. */
    return add_innovation_variance(innovations, steps, prediction.variance);
}

/* The trend's columns are powers of t / n. */
static PredictionFit summarize(const Regression *regression) {
    const Data *data = regression->data;
    const size_t last = regression->size - 1;
    const double root = factor_at(&regression->factor, last, last);
    const double n = (double)data->n;
    const double degrees = residual_variance(regression).degrees;
    double powers[ARF_TREND_QUADRATIC] = {0};
    for (int degree = 1; degree < data->trend; degree++) {
        const int column = degree - regression->first_degree;
        powers[degree] =
            column < 0 ? NAN : regression->coefficients[regression->first_trend + (size_t)column];
    }
    PredictionFit fit = {root * root / degrees, degrees, (powers[1] + 2 * powers[2]) / n,
                         powers[2] / (n * n), .loading_count = last};
    double shifts = 0;
    for (size_t j = regression->first_column; j < last; j++) {
        if (data->terms[regression->sources[j - regression->first_column]].kind == ARF_SHIFT) {
            fit.last_shift = regression->coefficients[j];
            fit.shift_square += (fit.last_shift * fit.last_shift - fit.shift_square) / ++shifts;
        }
    }
    return fit;
}

ArfStatus predict(const Data *data, const Process *process, Ahead ahead, const ArfControl *control,
                  Prediction prediction, ArfError *error) {
    Regression regression;
    ArfStatus status = regression_init(&regression, data, process, ahead, control, error);
    if (status == ARF_OK && prediction.fit) {
        *prediction.fit = summarize(&regression);
    }
    if (status == ARF_OK && prediction.loadings) {
        *prediction.loadings = vector_new((regression.size - 1) * ahead.steps);
        status = *prediction.loadings ? ARF_OK : ARF_NO_MEMORY;
    }
    if (status == ARF_OK) {
        status = extrapolate(&regression, ahead.steps, prediction);
    }
    regression_free(&regression);
    return status;
}
