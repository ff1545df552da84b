#include "core/postestimation/coefficients.h"

#include <math.h>

#include "core/inference/report.h"
#include "core/math/vector.h"
#include "core/postestimation/robust_mean.h"

static const ArfEstimate UNDEFINED = {NAN, NAN, NAN, NAN};

long coefficient_column(const Regression *regression, size_t index) {
    const Data *data = regression->data;
    if (index < (size_t)data->trend) {
        const long place = (long)index - regression->first_degree;
        return place < 0 ? -1 : (long)regression->first_trend + place;
    }
    const size_t source = index - (size_t)data->trend;
    for (size_t j = regression->first_column; j + 1 < regression->size; j++) {
        if (regression->sources[j - regression->first_column] == source) {
            return data->fates[regression->differences][source] == COLUMN_IDENTIFIED ? (long)j : -1;
        }
    }
    return -1;
}

/* offset plus the combination of coefficients in regression->weights, in the series' units. */
static ArfEstimate combine(Regression *regression, double offset, double sigma2, double level) {
    const double sum =
        vector_dot(regression->weights, regression->coefficients, regression->size - 1);
    double variance = factor_variance(&regression->factor, regression->weights);
    variance *= regression->robust ? robust_mean_ratio(regression) : 1;
    return report_wald(offset + regression->data->units.scale * sum, sqrt(sigma2) * sqrt(variance),
                       level);
}

ArfEstimate coefficient_estimate(Regression *regression, size_t index, double sigma2,
                                 double level) {
    const Data *data = regression->data;
    const size_t trend = (size_t)data->trend;
    const long column = coefficient_column(regression, index);
    if (column < 0) {
        return UNDEFINED;
    }
    vector_fill(regression->weights, regression->size, 0);
    regression->weights[column] = index < trend ? pow((double)data->n, -(double)index)
                                                : 1 / data->column_units[index - trend].scale;
    const bool intercept = index == 0 && trend > 0;
    for (size_t j = regression->first_column; intercept && j + 1 < regression->size; j++) {
        const Units units = data->column_units[regression->sources[j - regression->first_column]];
        regression->weights[j] = -units.centre / units.scale;
    }
    return combine(regression, intercept ? data->units.centre : 0, sigma2, level);
}

/* The trend's columns are powers of t / n, for t from 1 to n. */
ArfEstimate coefficients_mean_slope(Regression *regression, double sigma2, double level) {
    const double n = (double)regression->data->n;
    const long column = regression->data->trend > 1 ? coefficient_column(regression, 1) : -1;
    if (column < 0) {
        return UNDEFINED;
    }
    vector_fill(regression->weights, regression->size, 0);
    regression->weights[column] = 1 / n;
    if (regression->data->trend > 2) {
        regression->weights[column + 1] = (n + 1) / (n * n);
    }
    return combine(regression, 0, sigma2, level);
}

ResidualVariance residual_variance(const Regression *regression) {
    const Data *data = regression->data;
    const size_t last = regression->size - 1;
    const double root = data->units.scale * factor_at(&regression->factor, last, last);
    const double degrees =
        (double)(data_used(data, regression->differences) - (last - regression->first_trend));
    return (ResidualVariance){root / degrees * root, degrees};
}

double restricted_likelihood(const Regression *regression) {
    enum { PIECE = 256 };
    const size_t last = regression->size - 1;
    const size_t rows = regression->innovations.past;
    double total = residual_variance(regression).degrees *
                   log(fabs(factor_at(&regression->factor, last, last)));
    for (size_t j = 0; j < last; j++) {
        total += log(fabs(factor_at(&regression->factor, j, j)));
    }
    for (size_t first = 0; first < rows; first += PIECE) {
        double scales[PIECE];
        const size_t count = size_min(PIECE, rows - first);
        regression_scales(regression, first, count, scales);
        for (size_t i = 0; i < count; i++) {
            scales[i] = scales[i] > 0 ? scales[i] : 1;
        }
        vector_log(count, scales);
        total += vector_sum(scales, count);
    }
    return -total;
}
